"""One folder a paper: its scenario, its estimates from data, its exhibits and its printed numbers."""
