"""The table and the figure of the models side by side."""
