"""Read users' YAML files, check settings, and word the errors and warnings about them."""

import contextlib
import difflib
import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import yaml

from macrofin.encoding import decode_text
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.formats import FORMAT, check_format

MAX_YAML_BYTES = 1_000_000
MAX_YAML_VALUES = 1_000_000  # with aliases expanded; no file within the size limit has more without


class _Loader(yaml.SafeLoader):
    """A safe YAML loader that refuses duplicate keys, where PyYAML would keep the last value."""

    def construct_document(self, node: yaml.Node) -> Any:
        """Refuse aliases that expand a small file to a huge or endless value."""
        waiting = [node]
        for _ in range(MAX_YAML_VALUES):
            if not waiting or len(waiting) > MAX_YAML_VALUES:
                break
            if isinstance(inner := waiting.pop(), yaml.SequenceNode):
                waiting += inner.value
            elif isinstance(inner, yaml.MappingNode):
                waiting += [part for entry in inner.value for part in entry]
        if waiting:
            problem = f"its aliases expand to more than the limit of {MAX_YAML_VALUES:,} values"
            raise yaml.MarkedYAMLError(problem=problem)
        return super().construct_document(node)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"'{key.value}' is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)

    def construct_decimal(self, node: yaml.ScalarNode) -> int | str:
        """Read integers in base 10 only. YAML 1.1 would read 010 as 8, and 1:30 as 90."""
        return int(node.value) if node.value.lstrip("+-").isdecimal() else node.value


_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_decimal)


def read_yaml(path: Path) -> dict[str, Any]:
    """Return the mapping in a YAML file, after checking and removing its `format` version.

    Any problem raises SettingsError, with the file's name and, where known, the line.
    """
    try:
        if path.stat().st_size > MAX_YAML_BYTES:
            raise SettingsError(f"{path} is over 1 MB, too large for a settings file.")
        content = yaml.load(_read_text(path), _Loader)
    except OSError as error:
        raise SettingsError(f"Cannot read {path}: {error.strerror}.") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise SettingsError(f"{path}{line}: {error.problem}.") from None
    except yaml.YAMLError:
        raise SettingsError(f"{path} is not a text file. Save it again as UTF-8.") from None
    except RecursionError:
        raise SettingsError(f"{path} is nested too deeply for a settings file.") from None
    except ValueError as error:
        raise SettingsError(f"{path} has an impossible date or number: {error}.") from None
    if not isinstance(content, dict):
        raise SettingsError(f"{path} must hold lines of the form 'name: value'.")
    check_format(content.pop("format", FORMAT), path)
    return {str(key): value for key, value in content.items()}


def _read_text(path: Path) -> str:
    """Read a YAML file, replacing no-break spaces and tabs within a line by ordinary spaces."""
    text = decode_text(path.read_bytes())
    if tab := re.search(r"^ *\t[ \t]*[^\s#]", text, re.MULTILINE):
        line = text.count("\n", 0, tab.start()) + 1
        raise SettingsError(f"{path}, line {line}: indent with spaces, not with a tab.")
    return text.rstrip("\x1a").replace("\xa0", " ").expandtabs(4)


@contextlib.contextmanager
def plain_warnings() -> Iterator[None]:
    """Collect warnings, and on exit print each one once, without a file name or source code."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MacrofinWarning)  # whatever other libraries have set
        try:
            yield
        finally:
            for message in dict.fromkeys(str(warning.message) for warning in caught):
                print(f"Warning: {message}", file=sys.stderr)


def in_interval(interval: str, value: float) -> bool:
    """Tell whether a value lies in an interval written like "[0, 1)" or "(0, inf)"."""
    low, high = map(float, interval[1:-1].split(","))
    ends = {"[": low, "]": high}
    return low < value < high or value in [ends.get(interval[i]) for i in (0, -1)]


def nearest_name(typed: str, known: Iterable[str]) -> str | None:
    """Return the most similar known name, or None if none is close. Ties go alphabetically."""
    close = sorted(difflib.get_close_matches(typed, list(known), n=20))
    return max(close, key=lambda x: difflib.SequenceMatcher(None, x, typed).ratio(), default=None)


def unknown_name(kind: str, name: object, known: Iterable[str]) -> str:
    """Return an error message that suggests the nearest known name, or else lists them all."""
    known = list(known)
    nearest = nearest_name(str(name).lower(), known)
    hint = f"Did you mean '{nearest}'?" if nearest else f"Choose from: {', '.join(known)}."
    return f"Unknown {kind} '{name}'. {hint}"
