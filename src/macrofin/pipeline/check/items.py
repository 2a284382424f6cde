"""The items that the check compares: a build's exhibits and estimates, with their dependencies."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from macrofin.exhibits.files import exhibit_files
from macrofin.exhibits.records import FigureRecord, Record, TableRecord
from macrofin.pipeline.archive import load_references
from macrofin.pipeline.plan import RECORD, Plan
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

SEEDS = 10  # the number of runs, each with its own seed, from which margins are measured


@dataclass(frozen=True, kw_only=True)
class Dependency:
    """An estimate or a data panel that an item is computed from."""

    file: str  # the file that this build uses
    archived: str | None  # the archived copy, if any; equal to `file` if the build uses that copy
    is_time_series: bool  # if so, the archive may hold only summary statistics of it
    open_ended: bool  # its sample runs to the end of the available data
    monte_carlo: bool  # it comes from MCMC or a particle filter

    @property
    def is_fresh(self) -> bool:
        """Whether this build computed it from data, instead of taking it from the archive."""
        return self.file != self.archived


@dataclass(frozen=True, kw_only=True)
class CheckItem:
    """An exhibit (a table or a figure), or an estimate that this build computed from data."""

    scenario: str
    name: str  # such as table_2 or estimates/var
    file: str
    dependencies: tuple[Dependency, ...]  # an estimate has one: itself
    shows_estimates_only: bool = False  # it shows its dependencies directly, with no model output
    may_jump: tuple[str, ...] = ()  # patterns for numbers that an optimiser picks; see `Scenario`
    printed: tuple[str, ...] = ()  # the finished LaTeX and CSV files that show its numbers
    macros: tuple[tuple[str, str], ...] = ()  # a table's macros, each with the key of its cell
    results: tuple[str, ...] = ()  # the stored results that it is made from

    @property
    def is_estimate(self) -> bool:
        return self.name.startswith("estimates/")

    @property
    def can_be_rebuilt(self) -> bool:
        """Whether it is an exhibit that can be built from archived estimates alone."""
        return not self.is_estimate and all(dependency.archived for dependency in self.dependencies)

    @property
    def is_monte_carlo(self) -> bool:
        """Whether this build ran MCMC or a particle filter for it."""
        return any(
            dependency.monte_carlo and dependency.is_fresh for dependency in self.dependencies
        )

    @property
    def title(self) -> str:
        return f"{self.scenario}/{self.name}"

    def record(self) -> Record:
        """Load the record of an exhibit."""
        values = Result.load(self.file).values
        if self.name.startswith("table_"):
            return as_type(TableRecord, values, self.file)
        return as_type(FigureRecord, values, self.file)


def items_to_check(plan: Plan, scenarios: Iterable[str]) -> list[CheckItem]:
    """Return the scenarios' fresh estimates and the exhibits whose inputs are available.

    An estimate that several scenarios share is listed once.
    """
    plan.prepare(scenarios := list(scenarios))
    found = [s for name in scenarios for s in (*_estimates(plan, name), *_exhibits(plan, name))]
    first = {item.file: item for item in reversed(found)}
    return [item for item in found if first[item.file] is item]


def unarchived(items: Iterable[CheckItem]) -> list[CheckItem]:
    """Return the items that are missing from the archive, those of a new scenario included."""
    archived = {f"{s}/{name}" for s, stored in load_references().items() for name in stored.values}
    return [
        item
        for item in items
        if item.title not in archived and not (item.is_estimate and item.dependencies[0].archived)
    ]


def _estimates(plan: Plan, scenario: str) -> Iterator[CheckItem]:
    for name, estimate in plan.scenarios[scenario].estimates().items():
        if estimate.archive and not estimate.long_run and plan.has_data(scenario, *estimate.panels):
            dependency = _dependency(plan, scenario, f"estimates/{name}")
            owner = dependency.file.split("/")[-3]
            yield CheckItem(
                scenario=owner,
                name=f"estimates/{name}",
                file=dependency.file,
                dependencies=(dependency,),
            )


def _exhibits(plan: Plan, scenario: str) -> Iterator[CheckItem]:
    headlines = plan.scenarios[scenario].headlines()
    for name in plan.drawable(scenario):
        exhibit = plan.exhibit(scenario, name)
        data = plan.data_behind(scenario, *exhibit.results)
        sources = {x.split("/")[1] if x.startswith("../") else scenario for x in exhibit.results}
        macros = tuple((macro, key) for macro, (table, key) in headlines.items() if table == name)
        printed = [x for x in exhibit_files(scenario, name) if x.endswith((".tex", ".csv"))]
        if macros:
            printed.append(f"tables/{scenario}/macros.tex")
        inputs = (plan.file(scenario, result) for result in exhibit.results)
        is_own = name in plan.scenarios[scenario].exhibits  # its script may compute anything
        yield CheckItem(
            scenario=scenario,
            name=name,
            file=RECORD.format(scenario=scenario, name=name),
            dependencies=tuple(
                _dependency(plan, scenario, result, exhibit.open_ended) for result in data
            ),
            shows_estimates_only=not is_own and set(exhibit.results) <= set(data),
            may_jump=tuple(sorted({x for s in sources for x in plan.scenarios[s].may_jump()})),
            printed=tuple(printed),
            macros=macros,
            results=tuple(file for file in inputs if file.endswith(".json")),
        )


def _dependency(plan: Plan, scenario: str, result: str, open_ended: bool = False) -> Dependency:
    """Describe the estimate or panel `result`, such as estimates/var or ../OTHER/estimates/var."""
    folder, _, name = result.partition("/")
    if folder == "..":
        other, result = name.split("/", 1)
        return _dependency(plan, other, result)
    if folder == "panels":
        file = plan.file(scenario, result).removesuffix(".csv") + ".json"
        return Dependency(
            file=file, archived=None, is_time_series=True, open_ended=open_ended, monte_carlo=False
        )
    estimate = plan.scenarios[scenario].estimates()[name]
    return Dependency(
        file=plan.file(scenario, result),
        archived=plan.archived(scenario, name) if estimate.archive else None,
        is_time_series=not estimate.archive,
        open_ended=estimate.open_ended,
        monte_carlo=plan.is_monte_carlo(scenario, result),
    )
