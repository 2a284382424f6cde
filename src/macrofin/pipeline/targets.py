"""The message for a target that is neither a rule nor an output of one."""

from collections.abc import Iterable

from macrofin.validation import nearest_name


def unknown_target(target: str, known: Iterable[str]) -> str:
    """Return a message that suggests the most similar of the `known` rules and files."""
    by_lower_case, typed = {name.lower(): name for name in known}, target.lower()
    # A file may be given without its extension or its folder, as table_2 is.
    completed = [name for name in by_lower_case if f"/{typed}." in f"/{name}."]
    nearest = completed[0] if completed else nearest_name(typed, by_lower_case)
    hint = f"Did you mean '{by_lower_case[nearest]}'?" if nearest else "See docs/workflow.md."
    return f"Unknown target '{target}'. {hint}"
