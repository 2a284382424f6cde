"""The models and the data side by side, in common units."""
