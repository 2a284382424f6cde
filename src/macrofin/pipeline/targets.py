"""A plain message for a target that is no rule and no file of the workflow."""

import difflib
from collections.abc import Iterable


def unknown_target(target: str, known: Iterable[str]) -> str:
    """Return a message with the nearest of the `known` rules and files."""
    by_lower_case, typed = {name.lower(): name for name in known}, target.lower()
    # A file may be given without its extension or its folder, as table_2 is.
    completed = [name for name in by_lower_case if f"/{typed}." in f"/{name}."]
    nearest = completed or difflib.get_close_matches(typed, by_lower_case, n=1)
    hint = f"Did you mean '{by_lower_case[nearest[0]]}'?" if nearest else "See docs/workflow.md."
    return f"Unknown target '{target}'. {hint}"
