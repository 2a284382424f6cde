"""The reproducibility check: what is compared with the archive, how closely, and the verdict."""
