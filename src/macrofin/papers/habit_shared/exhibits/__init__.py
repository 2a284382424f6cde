"""The exhibits that either habit paper can have."""
