"""Methods of estimation, for any paper."""
