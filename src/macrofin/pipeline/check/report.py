"""The findings of the check, and the message that reports them."""

import enum
import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

MAX_LISTED = 3  # names or differences that the message lists before it cuts a list short
MAX_EXHIBITS = 12  # failed exhibits that it lists


class Category(enum.Enum):
    """How a number was checked, or why it was not."""

    TIGHT = "checked tightly"
    MONTE_CARLO = "within Monte Carlo error"
    REVISION = "within a routine revision"
    CONSTANT = "constants"
    FROM_ARCHIVE = "copied from the archived estimates"
    TOO_NOISY = "with a Monte Carlo margin as large as the number"
    NEWER_DATA = "from newer data"
    REVISED_ESTIMATE = "estimates from revised data, which are checked in their exhibits"
    NOT_BUILT = "not made in this build"
    NO_REFERENCE = "not in the archive"


CHECKED = (Category.TIGHT, Category.MONTE_CARLO, Category.REVISION)


@dataclass(frozen=True)
class Difference:
    """A number that differs from its archived value by more than rounding error.

    `new` is NaN if the build no longer has the number.
    """

    item: str  # scenario/name
    quantity: str
    old: float = math.nan
    new: float = math.nan
    tolerance: float = 0.0  # the largest absolute difference that passes
    standard_error: float = 0.0
    files: tuple[str, ...] = ()  # its data files that have changed

    @property
    def severity(self) -> float:
        """The absolute difference divided by the tolerance. The check fails if it exceeds 1."""
        return math.inf if math.isnan(self.new) else abs(self.new - self.old) / self.tolerance

    def __str__(self) -> str:
        if math.isnan(self.new):
            return f"{self.item}/{self.quantity}: gone"
        errors = ""
        if self.standard_error:
            errors = f"{abs(self.new - self.old) / self.standard_error:.2g} s.e.; "
        return (
            f"{self.item}/{self.quantity}: {self.old:.6g} -> {self.new:.6g} "
            f"({errors}allowed ±{self.tolerance:.2g})"
        )


@dataclass(frozen=True)
class Misprint:
    """A place where a finished file does not show the number or the text behind it."""

    item: str  # scenario/name
    file: str
    fault: str

    def __str__(self) -> str:
        return f"{self.item}: in {self.file}, {self.fault}"


@dataclass(frozen=True)
class LabelChange:
    """A label that differs from the archived one. `new` is empty if it is gone."""

    item: str  # scenario/name
    place: str
    old: str
    new: str
    archived_place: str  # where the archive has the new label, if anywhere

    def __str__(self) -> str:
        new = f"'{self.new}'" if self.new else "gone"
        origin = f" (which the archive has at {self.archived_place})" if self.archived_place else ""
        return f"{self.item}: {self.place}: '{self.old}' -> {new}{origin}"


@dataclass(kw_only=True)
class CheckReport:
    """The findings of one check. Exhibits and estimates are named as scenario/name."""

    strict: bool
    counts: Counter[Category] = field(default_factory=Counter)
    differences: list[Difference] = field(default_factory=list)
    misprints: list[Misprint] = field(default_factory=list)
    label_changes: list[LabelChange] = field(default_factory=list)
    changed_files: set[str] = field(default_factory=set)
    missing: list[str] = field(default_factory=list)  # in the archive, but no longer made
    undrawn: list[str] = field(default_factory=list)  # not made because their data are missing
    new: list[str] = field(default_factory=list)  # made, but not in the archive
    newer: list[str] = field(default_factory=list)  # on open-ended samples whose data changed
    other_optimum: set[str] = field(default_factory=set)  # checked only once rebuilt
    without_margins: set[str] = field(default_factory=set)  # Monte Carlo, but never measured
    without_labels: list[str] = field(default_factory=list)  # only their numbers are archived
    has_reference: bool = True  # whether any of the scenarios is in the archive
    no_reference: list[str] = field(default_factory=list)  # scenarios that are not in the archive
    not_built: list[str] = field(default_factory=list)  # archived scenarios that were not built

    @property
    def failures(self) -> list[Difference]:
        """The differences that exceed their tolerances, the largest relative to it first."""
        return sorted(
            (diff for diff in self.differences if diff.severity > 1), key=lambda d: -d.severity
        )

    @property
    def failed(self) -> bool:
        faults = self.failures or self.missing or self.misprints or self.label_changes
        return bool(faults or not self._checked or not self.has_reference)

    @property
    def _checked(self) -> int:
        return sum(self.counts[kind] for kind in CHECKED)

    def message(self) -> str:
        """Return a summary: what failed, what differs and why, and what was not checked."""
        failure_lines = list(self._failure_lines())
        opening = ["The reproducibility check failed.", *failure_lines] if self.failed else []
        return "\n".join([*opening, *self._note_lines(), *self._count_lines()])

    def details(self) -> str:
        """Return one line for each failure, then one for each difference within its tolerance."""
        within = sorted(
            (diff for diff in self.differences if diff.severity <= 1), key=lambda d: -d.severity
        )
        lines = [f"FAILED {title}: no longer made" for title in self.missing]
        lines += [
            f"FAILED {diff}" for diff in (*self.failures, *self.misprints, *self.label_changes)
        ]
        return "".join(f"{line}\n" for line in [*lines, *(f"passed {diff}" for diff in within)])

    def _failure_lines(self) -> Iterator[str]:
        by_code = [diff for diff in self.failures if not diff.files]
        by_data = [diff for diff in self.failures if diff.files]
        if not self.has_reference:
            yield "None of this project's scenarios is in the archive."
        elif not self._checked:
            yield "No number has a reference value, so nothing was checked."
        if self.missing:
            yield f"In the archive, but no longer made: {', '.join(self.missing)}."
        if by_code:
            yield (
                f"{_count_quantities(by_code)} moved, and the code or settings changed (the data "
                "are the same, or the archived estimates were used):"
            )
            yield from _first_per_item(by_code)
        if by_data:
            files = _abbreviated(sorted({file for diff in by_data for file in diff.files}))
            limit = "rounding (strict=true)" if self.strict else "a routine revision would"
            yield (
                f"{_count_quantities(by_data)} moved by more than {limit}, and the data changed "
                f"(other checksums: {files}):"
            )
            yield from _first_per_item(by_data)
            yield "Look at those files with `macrofin read`. A change in the code may add to this."
        if without_margins := sorted(self.without_margins & {diff.item for diff in self.failures}):
            yield (
                "These come from Monte Carlo draws, which differ between processors, but have no "
                f"measured margins: {_abbreviated(without_margins)}. The target refresh_margins "
                "measures them."
            )
        if by_code or self.missing:
            yield "If you meant the change in the code, run `snakemake --cores 8 refresh_archive`."
        if self.misprints:
            yield "These do not show the numbers and the text behind them:"
            yield from _first_per_item(self.misprints)
            yield (
                "If you edited such a file, delete it, and it is made again. Otherwise the code "
                "that writes it is at fault."
            )
        if self.label_changes:
            yield "These numbers stand under other labels than in the archive:"
            yield from _first_per_item(self.label_changes)
            yield (
                "If you meant that, run `snakemake --cores 8 accept_labels`, which changes no "
                "archived number."
            )

    def _note_lines(self) -> Iterator[str]:
        if self.changed_files and not any(diff.files for diff in self.failures):
            revised = sorted(
                (diff for diff in self.differences if diff.files), key=lambda d: -d.severity
            )
            outcome = "These moved most:" if revised else "No number on a fixed sample moved."
            files = _abbreviated(sorted(self.changed_files))
            yield f"The data differ from the archive's in {files}. {outcome}"
            yield from (
                f"    {diff}, by {_abbreviated(diff.files)}" for diff in revised[:MAX_LISTED]
            )
        if self.other_optimum:
            yield (
                "The optimiser may have picked another of its nearly equal optima, so these are "
                "checked only as rebuilt from the archived estimates: "
                f"{_abbreviated(sorted(self.other_optimum))}."
            )
        if self.newer:
            newer = _abbreviated(self.newer)
            yield f"Not compared, as their open-ended samples include newer data: {newer}."
        if self.undrawn:
            yield f"Not checked, as their data are missing: {', '.join(self.undrawn)}."
        if self.new:
            new = _abbreviated(self.new)
            yield f"Not in the archive: {new}. The target extend_archive adds them."
        if self.without_labels:
            yield (
                f"The archive has no labels for {_abbreviated(self.without_labels)}, so a swapped "
                "header, legend or macro would pass. The target accept_labels adds them."
            )
        if self.not_built:
            yield f"Not checked, as a scenario that they need is gone: {', '.join(self.not_built)}."

    def _count_lines(self) -> Iterator[str]:
        skipped = {k: self.counts[k] for k in Category if k not in CHECKED and self.counts[k]}
        if skipped:
            yield f"Not checked: {'; '.join(f'{n:,} {kind.value}' for kind, n in skipped.items())}."
        shown = [kind for kind in CHECKED if self.counts[kind] or kind is not Category.REVISION]
        outcome = "were compared with" if self.failed else "agree with"
        yield (
            f"{self._checked:,} numbers {outcome} the archive: "
            f"{', '.join(f'{self.counts[kind]:,} {kind.value}' for kind in shown)}; "
            f"{sum(skipped.values()):,} not checked."
        )
        if self.no_reference:
            yield (
                "THE CHECK IS INCOMPLETE. These scenarios have no reference values, and were not "
                f"compared: {', '.join(self.no_reference)}. To add them, run "
                "`snakemake --cores 8 extend_archive`."
            )


def _count_quantities(differences: Collection[Difference]) -> str:
    return f"{len(differences):,} {'quantity' if len(differences) == 1 else 'quantities'}"


def _abbreviated(names: Collection[str]) -> str:
    """Join the first few names, and say how many more there are."""
    listed, more = ", ".join(list(names)[:MAX_LISTED]), len(names) - MAX_LISTED
    return f"{listed} and {more} more" if more > 0 else listed


def _first_per_item(differences: Sequence[Difference | Misprint | LabelChange]) -> Iterator[str]:
    """Yield a line for each item's first difference, which for numbers is the largest."""
    first: dict[str, Difference | Misprint | LabelChange] = {}
    for diff in differences:
        first.setdefault(diff.item, diff)
    yield from (f"    {diff}" for diff in list(first.values())[:MAX_EXHIBITS])
    if len(differences) > min(len(first), MAX_EXHIBITS):
        yield "    logs/check/moves.txt lists them all."
