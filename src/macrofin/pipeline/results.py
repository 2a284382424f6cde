"""Stored results: JSON files that name the data, settings and warnings behind their numbers."""

import json
import math
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any

from macrofin.errors import NumericsError, SettingsError
from macrofin.formats import FORMAT, check_format
from macrofin.nested import flatten


@dataclass(frozen=True, kw_only=True)
class Result:
    """Numbers, in nested dictionaries and lists, and their provenance."""

    format: int = FORMAT
    values: dict[str, Any]
    settings: dict[str, Any] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)  # SHA-256 of each data file behind it
    archived: bool = False  # whether it is, or depends on, an archived estimate
    long_run: bool = False  # likewise, for the archived summary of a long MCMC run
    warnings: list[str] = field(default_factory=list)

    def save(self, path: str | Path) -> None:
        """Write the result as JSON. A NaN or an infinity raises, so that none reaches a table."""
        content = json.loads(json.dumps(vars(self), default=_to_builtin))
        undefined = [name for name, x in flatten(content["values"]) if not math.isfinite(x)]
        if undefined:
            raise NumericsError(f"{path} would hold undefined numbers: {', '.join(undefined[:5])}.")
        Path(path).write_text(_format_json(content) + "\n", encoding="utf-8")

    @classmethod
    def load(cls, path: str | Path, newest_format: int = FORMAT) -> "Result":
        """Read a result whose format version is at most `newest_format`."""
        try:
            content = json.loads(Path(path).read_bytes())
            check_format(content["format"], Path(path), newest_format)
            return cls(**content)
        except (ValueError, KeyError, TypeError, AttributeError):
            raise SettingsError(
                f"{path} is not a result that macrofin wrote. Delete it, or restore it from git."
            ) from None


def _to_builtin(value: Any) -> Any:
    """Turn dataclasses, and pandas and NumPy objects, into dictionaries, lists and numbers."""
    if is_dataclass(value):
        return {entry.name: getattr(value, entry.name) for entry in fields(value)}
    return value.to_dict() if hasattr(value, "to_dict") else value.tolist()


def _format_json(content: object, indent: str = "") -> str:
    """Format JSON with one line for each key and each list on one line, so diffs are readable."""
    if not isinstance(content, dict) or not content:
        return json.dumps(content, ensure_ascii=False)
    inner = indent + " "
    entries = [
        f"{inner}{_format_json(key)}: {_format_json(value, inner)}"
        for key, value in content.items()
    ]
    return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
