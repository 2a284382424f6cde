"""What the check compares: each exhibit and estimate of a build, with the data behind it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from macrofin.pipeline.archive import load_references
from macrofin.pipeline.plan import RECORD, Plan

SEEDS = 10  # under which the margins of numbers from chains are measured


@dataclass(frozen=True, kw_only=True)
class Basis:
    """An estimate or a panel on which a result rests."""

    file: str  # that this build uses
    archived: str | None  # the archive's copy, which may be that very file
    by_date: bool  # a series, of which the archive may hold no row
    open_ended: bool
    monte_carlo: bool

    @property
    def is_fresh(self) -> bool:
        return self.file != self.archived


@dataclass(frozen=True, kw_only=True)
class Subject:
    """An exhibit, or an estimate that this build computed from data."""

    scenario: str
    name: str  # such as table_2 or estimates/var
    file: str
    bases: tuple[Basis, ...]  # an estimate is its own basis
    shows_estimates_only: bool = False  # no model stands between its bases and its numbers
    may_jump: tuple[str, ...] = ()  # as in `Scenario.may_jump`

    @property
    def is_estimate(self) -> bool:
        return self.name.startswith("estimates/")

    @property
    def can_be_replayed(self) -> bool:
        """Whether the archived estimates are enough to make it."""
        return not self.is_estimate and all(basis.archived for basis in self.bases)

    @property
    def has_chains(self) -> bool:
        """Whether this build drew chains or particles for it."""
        return any(basis.monte_carlo and basis.is_fresh for basis in self.bases)

    @property
    def title(self) -> str:
        return f"{self.scenario}/{self.name}"


def subjects(plan: Plan, scenarios: Iterable[str]) -> list[Subject]:
    """Return these scenarios' fresh estimates, each once, and the exhibits that can be drawn."""
    plan.prepare(scenarios := list(scenarios))
    found = [s for name in scenarios for s in (*_estimates(plan, name), *_exhibits(plan, name))]
    first = {subject.file: subject for subject in reversed(found)}
    return [subject for subject in found if first[subject.file] is subject]


def unarchived(subjects: Iterable[Subject]) -> list[Subject]:
    """Return the exhibits and estimates that the archive lacks, in scenarios that it has."""
    references = load_references()
    return [
        subject
        for subject in subjects
        if subject.scenario in references
        and subject.name not in references[subject.scenario].values
        and not (subject.is_estimate and subject.bases[0].archived)
    ]


def _estimates(plan: Plan, scenario: str) -> Iterator[Subject]:
    for name, estimate in plan.scenarios[scenario].estimates().items():
        if estimate.archive and not estimate.long_run and plan.has_data(scenario, *estimate.panels):
            basis = _basis(plan, scenario, f"estimates/{name}")
            owner = basis.file.split("/")[-3]
            yield Subject(scenario=owner, name=f"estimates/{name}", file=basis.file, bases=(basis,))


def _exhibits(plan: Plan, scenario: str) -> Iterator[Subject]:
    for name in plan.drawable(scenario):
        exhibit = plan.exhibit(scenario, name)
        data = plan.data_behind(scenario, *exhibit.results)
        sources = {x.split("/")[1] if x.startswith("../") else scenario for x in exhibit.results}
        yield Subject(
            scenario=scenario,
            name=name,
            file=RECORD.format(scenario=scenario, name=name),
            bases=tuple(_basis(plan, scenario, result, exhibit.open_ended) for result in data),
            shows_estimates_only=set(exhibit.results) <= set(data),
            may_jump=tuple(sorted({x for s in sources for x in plan.scenarios[s].may_jump()})),
        )


def _basis(plan: Plan, scenario: str, result: str, open_ended: bool = False) -> Basis:
    """Describe an estimate or a panel."""
    folder, _, name = result.partition("/")
    if folder == "..":
        other, result = name.split("/", 1)
        return _basis(plan, other, result)
    if folder == "panels":
        file = plan.file(scenario, result).removesuffix(".csv") + ".json"
        return Basis(
            file=file, archived=None, by_date=True, open_ended=open_ended, monte_carlo=False
        )
    estimate = plan.scenarios[scenario].estimates()[name]
    return Basis(
        file=plan.file(scenario, result),
        archived=plan.archived(scenario, name) if estimate.archive else None,
        by_date=not estimate.archive,
        open_ended=estimate.open_ended,
        monte_carlo=plan.is_monte_carlo(scenario, result),
    )
