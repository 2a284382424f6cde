"""Write docs/api.md and docs/keys.md from the code. Run it as `make reference`."""

import ast
import inspect
import itertools
import json
import re
import textwrap
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import macrofin
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.papers.registry import PAPERS
from macrofin.pipeline.scenario import Sample, Scenario
from macrofin.pipeline.settings import Settings

DOCS = Path(__file__).parent
GENERATED = "<!-- Written by `make reference` from the code's docstrings. Edit those. -->"
# Other attributes of these classes may change between releases.
METHODS = {
    "Calibration": ("with_values", "implied", "economy", "save"),
    "Solution": ("price", "with_leverage"),
    "EstimationResult": ("save", "to_dict", "plot"),
}
NEVER_CONSTRUCTED = ("Calibration", "EstimationResult", "Solution")
API_OPENING = """# The public names

Only these names, imported from `macrofin`, keep working from release to release; submodules may
change. Calibrations and pandas results use the papers' units; matrices and `Preferences` use
quarterly decimals. [python.md](python.md) has examples."""
KEYS_OPENING = """# Scenario keys

These are the keys of a file in `config/scenarios/`; [scenarios.md](scenarios.md) has examples.
A key that is left out, or has no value, takes its default. `format: 1` may open the file; any
other format is refused.

A sample has a `start` and an `end`, both included, written as `2001`, `2001Q2`, `2001-04` or
`2001-04-01`. With no `start` it takes the paper's, and with no `end` it runs as far as the data
do."""


def call(name: str, function: Any) -> str:
    """Return a signature without its annotations."""
    signature = inspect.signature(function)
    bare = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    return f"{name}{signature.replace(parameters=bare, return_annotation=signature.empty)}"


def as_markdown(docstring: str) -> str:
    """Turn the sections of a NumPy docstring into lists."""
    text, *sections = re.split(r"^(\w+)\n-{3,}\n", docstring, flags=re.MULTILINE)
    parts = [text.strip()]
    for heading, body in zip(sections[::2], sections[1::2], strict=True):
        entries = re.findall(r"^(\S.*)\n((?: .*\n?)+)", body, re.MULTILINE)
        items = [f"- `{name}`: {' '.join(words.split())}" for name, words in entries]
        parts += [f"{heading}:", "\n".join(items) or body.strip()]
    return "\n\n".join(parts)


def api_page() -> str:
    parts = [GENERATED, API_OPENING]
    for name in sorted(macrofin.__all__, key=lambda name: (name[0].isupper(), name)):
        member = getattr(macrofin, name)
        is_error = inspect.isclass(member) and issubclass(member, Exception)
        parts.append(f"## `{name}`")
        if not is_error and name not in NEVER_CONSTRUCTED:
            parts.append(f"`{call(name, member)}`")
        parts.append(as_markdown(inspect.getdoc(member)))
        for method in METHODS.get(name, ()):
            function = getattr(member, method)
            parts += [f"### `{call(f'{name}.{method}', function)}`"]
            parts += [as_markdown(inspect.getdoc(function))]
    return "\n\n".join(parts) + "\n"


def meanings(settings: type[Settings]) -> dict[str, str]:
    """Return the docstring under each of a class's own fields that has one."""
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(settings))).body
    return {
        field.target.id: " ".join(text.value.value.split())
        for field, text in itertools.pairwise(definition.body)
        if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr)
    }


def shown(value: Any) -> str:
    if isinstance(value, Sample):
        return f"{value.start} to {value.end}" if value.end else f"from {value.start}"
    if value in (None, "", (), {}):
        return "none"
    return f"`{value if isinstance(value, str) else json.dumps(value)}`"


def key_rows(
    settings: type[Settings], instances: dict[str, Settings], prefix: str = ""
) -> list[str]:
    """Return a row for each key that the class documents, with its defaults in `instances`."""
    rows = []
    for key, meaning in meanings(settings).items():
        values = {name: getattr(instance, key) for name, instance in instances.items()}
        first, kind = next(iter(values.values())), settings.model_fields[key].annotation
        if get_origin(kind) is Literal:
            meaning += f" One of {', '.join(map(shown, get_args(kind)))}."
        if isinstance(first, Settings) and not isinstance(first, Sample):
            rows.append(f"| `{prefix}{key}` | | {meaning} |")
            rows += key_rows(type(first), values, f"{prefix}{key}: ")
            continue
        usual = max(texts := list(map(shown, values.values())), key=texts.count)
        others = [f"{shown(x)} for `{name}`" for name, x in values.items() if shown(x) != usual]
        default = "; ".join([usual] if key == "paper" else [usual, *others])
        rows.append(f"| `{prefix}{key}` | {default} | {meaning} |")
    return rows


def keys_page() -> str:
    defaults = {name: paper.model_validate({"paper": name}) for name, paper in PAPERS.items()}
    groups = {"Every paper": Scenario, "The habit papers": HabitScenario}
    groups |= {f"{paper.title}: `{name}`": paper for name, paper in PAPERS.items()}
    parts = [GENERATED, KEYS_OPENING]
    for heading, settings in groups.items():
        instances = {name: one for name, one in defaults.items() if isinstance(one, settings)}
        rows = ["| Key | Default | Meaning |", "|---|---|---|", *key_rows(settings, instances)]
        parts += [f"## {heading}", "\n".join(rows)]
    return "\n\n".join(parts) + "\n"


PAGES = {"api.md": api_page, "keys.md": keys_page}

if __name__ == "__main__":
    for file, page in PAGES.items():
        (DOCS / file).write_text(page(), encoding="utf-8")
