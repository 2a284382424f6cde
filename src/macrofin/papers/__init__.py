"""One folder a paper: its scenario, estimates from data, exhibits and printed numbers."""
