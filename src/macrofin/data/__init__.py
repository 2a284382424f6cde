"""Public US data: where it comes from, how it is read, and the panels built from it."""
