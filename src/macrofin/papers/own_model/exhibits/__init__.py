"""The tables and figures of a user's own model."""
