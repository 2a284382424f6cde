"""Parse a Dynare file's declarations, equations and steady_state_model block."""

import functools
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from macrofin.dynare import keywords
from macrofin.dynare.loaded_files import Load, LoadedFile, read_loaded_files
from macrofin.dynare.macros import Expansion
from macrofin.dynare.source import MAX_VARIABLES, Line, Place
from macrofin.dynare.statements import Scanner, Statement
from macrofin.dynare.syntax import Node
from macrofin.errors import SettingsError


@dataclass(frozen=True)
class Equation:
    """The equation left = right, or left = 0."""

    sides: tuple[Node, ...]
    tags: dict[str, str]
    place: Place

    def __str__(self) -> str:
        name = f" '{self.tags['name']}'" if "name" in self.tags else ""
        return f"the equation{name} ({self.place})"


@dataclass
class ModelFile:
    """A parsed Dynare file.

    `variables`, `shocks` and `parameters` map each name to its `long_name`, which may be empty.
    `tex_names` has the LaTeX names of those that are declared with one, without the dollar signs.
    """

    path: Path
    checksum: str  # of the text with its macros expanded, and of the files that it loads
    variables: dict[str, str] = field(default_factory=dict)
    shocks: dict[str, str] = field(default_factory=dict)
    parameters: dict[str, str] = field(default_factory=dict)
    tex_names: dict[str, str] = field(default_factory=dict)
    predetermined: set[str] = field(default_factory=set)
    local_variables: dict[str, Node] = field(default_factory=dict)
    equations: list[Equation] = field(default_factory=list)
    linear: bool = False  # declared with model(linear)
    steady_state_model: list[Node] = field(default_factory=list)  # assignments
    program: list[Statement] = field(default_factory=list)  # the other statements, in their order
    loaded: dict[Load, LoadedFile] = field(default_factory=dict)
    other_files: tuple[Path, ...] = ()  # those that it includes or loads

    def equations_of(self, model: str) -> list[Equation]:
        """Return the equations of the "static" or the "dynamic" model.

        An equation belongs to both, unless it is tagged [static] or [dynamic].
        """
        other = "dynamic" if model == "static" else "static"
        return [equation for equation in self.equations if other not in equation.tags]

    def is_declared(self, name: str) -> bool:
        return name in self.variables or name in self.shocks or name in self.parameters

    @functools.cached_property
    def calibrated(self) -> dict[str, Place]:
        """The parameters that steady_state_model sets, each with the line that sets it."""
        targets = (assignment.parts[0] for assignment in self.steady_state_model)
        return {name.text: name.place for name in targets if name.text in self.parameters}


def read_model_file(path: Path, root: Path | None = None) -> ModelFile:
    """Read and parse a Dynare file. An unsupported statement raises an error with its line.

    The files that it includes or loads must lie within its own folder, or within the folder `root`.
    """
    roots = (path.parent.resolve(), (root or path.parent).resolve())
    expansion = Expansion(path, roots)
    model = _parse_model(path, tuple(expansion.lines))
    if (code := path.with_name(f"{path.stem}_steadystate.m")).exists():
        raise model.equations[0].place.unsupported(
            f"this model's steady state is in {code.name}, and MATLAB code is not run. Move its "
            "formulas into a steady_state_model block, or its results into initval, and remove it."
        )
    loaded = read_loaded_files(model.program, path.parent, roots)
    files = [*expansion.files, *(path.parent / load.file for load in loaded)]
    model = replace(model, other_files=tuple(x for x in files if x.resolve() != path.resolve()))
    if not loaded:
        return model
    checksums = model.checksum + "".join(file.checksum for file in loaded.values())
    return replace(model, loaded=loaded, checksum=hashlib.sha256(checksums.encode()).hexdigest())


@functools.lru_cache(maxsize=8)  # a sweep reads the same file again for each parameter value
def _parse_model(path: Path, lines: Sequence[Line]) -> ModelFile:
    text = "\n".join(line.text for line in lines)
    model = ModelFile(path, hashlib.sha256(text.encode()).hexdigest())
    for statement in Scanner(lines).statements(model.parameters):
        kind = statement.kind
        if kind in keywords.UNSUPPORTED:
            raise statement.place.unsupported(f"{kind}: {keywords.UNSUPPORTED[kind]}")
        if kind in keywords.DECLARATIONS:
            _declare(model, statement)
        elif kind == "model":
            model.linear |= statement.has_option("linear")
            for entry in statement.entries:
                _add_equation(model, entry)
        elif kind == "steady_state_model":
            model.steady_state_model += map(_steady_state_assignment, statement.entries)
        else:
            model.linear |= kind == "model_options" and statement.has_option("linear")
            model.program.append(statement)
    _check_counts(model)
    return model


def _declare(model: ModelFile, statement: Statement) -> None:
    if statement.options and statement.options.strip("() \n").lower() != "log":
        raise statement.place.unsupported(
            f"the options of this {statement.kind} are not supported. Write a detrended model."
        )
    names = {"var": model.variables, "parameters": model.parameters}.get(
        statement.kind, model.shocks
    )
    for declared in statement.parsed("declaration").parts:
        name = declared.parts[0].text
        if statement.kind == "predetermined_variables":
            if name not in model.variables:
                raise declared.place.error(f"'{name}' is not declared in var.")
            model.predetermined.add(name)
        elif name.lower() in keywords.DECLARATIONS:
            raise declared.place.error(f"a ';' is missing before '{name}'.")
        elif model.is_declared(name) and name not in names:
            raise declared.place.error(f"'{name}' is already declared as something else.")
        else:
            tags = [part for part in declared.parts if part.kind == "tag"]
            names[name] = _tags(tags).get("long_name", "")
            for part in declared.parts:
                if part.kind == "TEX":
                    model.tex_names[name] = part.text[1:-1]
    if max(len(model.variables), len(model.shocks)) > MAX_VARIABLES:
        raise statement.place.error(
            f"this declares more than the limit of {MAX_VARIABLES:,} names."
        )


def _add_equation(model: ModelFile, entry: Statement) -> None:
    if "⟂" in entry.text or "_|_" in entry.text:
        raise entry.place.unsupported(keywords.NO_CONSTRAINTS)
    tree = entry.parsed("equation")
    first, *sides = tree.parts
    if tree.kind == "local":
        if model.is_declared(first.text) or first.text in model.local_variables:
            raise entry.place.error(f"the local variable '{first.text}' needs a name of its own.")
        model.local_variables[first.text] = sides[0]
        return
    tags = _tags(first.parts)
    if tags.keys() & {"mcp", "bind", "relax"}:
        raise entry.place.unsupported(keywords.NO_CONSTRAINTS)
    model.equations.append(Equation(tuple(sides), tags, sides[0].place))


def _steady_state_assignment(entry: Statement) -> Node:
    if entry.text.lstrip().startswith("["):
        raise entry.place.unsupported(
            "MATLAB functions are not run. Write formulas, or use initval."
        )
    return entry.parsed("assignment")


def _tags(tags: Sequence[Node]) -> dict[str, str]:
    return {tag.parts[0].text.lower(): tag.parts[-1].text[1:-1] for tag in tags}


def _check_counts(model: ModelFile) -> None:
    """Require as many equations as variables, and that every variable appears in some equation."""
    if not model.equations:
        raise SettingsError(f"{model.path} has no model block with equations.")
    trees = [side for equation in model.equations for side in equation.sides]
    used = {node.text for tree in (*trees, *model.local_variables.values()) for node in tree.walk()}
    unused = [name for name in model.variables if name not in used]
    hint = f" No equation has {', '.join(unused[:10])}." if unused else ""
    for count in (len(model.equations_of(kind)) for kind in ("dynamic", "static")):
        if unused or count != len(model.variables):
            raise model.equations[0].place.error(
                f"the model has {count} equations for {len(model.variables)} variables.{hint}"
            )
