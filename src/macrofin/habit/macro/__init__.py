"""Where the linear macro dynamics come from."""
