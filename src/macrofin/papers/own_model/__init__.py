"""A user's own model, from a Dynare file, with the standard set of exhibits."""
