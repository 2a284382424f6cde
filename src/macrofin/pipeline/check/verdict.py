"""What the check found, and how it is told."""

import enum
import math
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

LISTED = 3  # names, or moved numbers of one kind, that the message gives
MOST_EXHIBITS = 12


class Count(enum.Enum):
    """How a number was checked, or why it was not."""

    TIGHT = "checked tightly"
    MONTE_CARLO = "within Monte Carlo error"
    REVISION = "within a routine revision"
    CONSTANT = "constants"
    ITSELF = "archived estimates standing in for themselves"
    TOO_NOISY = "with a Monte Carlo margin as large as the number"
    NEWER_DATA = "from newer data"
    SEEN_IN_EXHIBITS = "estimates from revised data, which are judged in their exhibits"
    NOT_MADE = "not made in this build"
    NO_REFERENCE = "not in the archive"


CHECKED = (Count.TIGHT, Count.MONTE_CARLO, Count.REVISION)


@dataclass(frozen=True)
class Move:
    """A number that differs from the archive's by more than rounding, or that is gone."""

    subject: str
    quantity: str
    old: float = math.nan
    new: float = math.nan
    allowed: float = 0.0
    standard_error: float = 0.0
    files: tuple[str, ...] = ()  # the changed data files behind it

    @property
    def share(self) -> float:
        """The move over the margin."""
        return math.inf if math.isnan(self.new) else abs(self.new - self.old) / self.allowed

    def __str__(self) -> str:
        if math.isnan(self.new):
            return f"{self.subject}/{self.quantity}: gone"
        errors = ""
        if self.standard_error:
            errors = f"{abs(self.new - self.old) / self.standard_error:.2g} s.e.; "
        return (
            f"{self.subject}/{self.quantity}: {self.old:.6g} -> {self.new:.6g} "
            f"({errors}allowed ±{self.allowed:.2g})"
        )


@dataclass(kw_only=True)
class Verdict:
    """Exhibits and estimates are named as scenario/name."""

    strict: bool
    counts: Counter[Count] = field(default_factory=Counter)
    moves: list[Move] = field(default_factory=list)
    changed_files: set[str] = field(default_factory=set)
    vanished: list[str] = field(default_factory=list)  # in the archive, but no longer made
    undrawn: list[str] = field(default_factory=list)  # likewise, for want of data
    new: list[str] = field(default_factory=list)
    newer: list[str] = field(default_factory=list)  # on open-ended samples whose data changed
    jumped: set[str] = field(default_factory=set)  # moved by a search that chose another optimum
    unmeasured: set[str] = field(default_factory=set)  # from chains, but with no margins
    no_reference: list[str] = field(default_factory=list)  # scenarios
    not_built: list[str] = field(default_factory=list)  # scenarios

    @property
    def failures(self) -> list[Move]:
        """The moves beyond their margins, the largest first."""
        return sorted((move for move in self.moves if move.share > 1), key=lambda m: -m.share)

    @property
    def failed(self) -> bool:
        return bool(self.failures or self.vanished or not self._checked)

    @property
    def _checked(self) -> int:
        return sum(self.counts[kind] for kind in CHECKED)

    def message(self) -> str:
        """Say in a few lines what failed, what moved and why, and what was left out."""
        faults = list(self._faults())
        opening = ["The reproducibility check failed.", *faults] if self.failed else []
        return "\n".join([*opening, *self._remarks(), *self._tally()])

    def details(self) -> str:
        """List every failure, and then every move within its margin."""
        within = sorted((move for move in self.moves if move.share <= 1), key=lambda m: -m.share)
        lines = [f"FAILED {title}: no longer made" for title in self.vanished]
        lines += [f"FAILED {move}" for move in self.failures]
        return "".join(f"{line}\n" for line in [*lines, *(f"passed {move}" for move in within)])

    def _faults(self) -> Iterator[str]:
        by_code = [move for move in self.failures if not move.files]
        by_data = [move for move in self.failures if move.files]
        if not self._checked:
            yield "No number has a reference value, so nothing was checked."
        if self.vanished:
            yield f"In the archive, but no longer made: {', '.join(self.vanished)}."
        if by_code:
            yield (
                f"{_numbers(by_code)} moved, and the code or settings changed (the data are the "
                "same, or the archived estimates stood in):"
            )
            yield from _worst_of_each(by_code)
        if by_data:
            files = _some(sorted({file for move in by_data for file in move.files}))
            limit = "rounding (strict=true)" if self.strict else "a routine revision would"
            yield (
                f"{_numbers(by_data)} moved by more than {limit}, and the data changed (other "
                f"checksums: {files}):"
            )
            yield from _worst_of_each(by_data)
            yield "Look at those files with `macrofin read`. A change in the code may add to this."
        if unmeasured := sorted(self.unmeasured & {move.subject for move in self.failures}):
            yield (
                f"From chains, which differ between processors, but with no measured margins: "
                f"{_some(unmeasured)}. The target refresh_margins measures them."
            )
        if by_code or self.vanished:
            yield "If you meant the change in the code, run `snakemake --cores 8 refresh_archive`."

    def _remarks(self) -> Iterator[str]:
        if self.changed_files and not any(move.files for move in self.failures):
            revised = sorted((move for move in self.moves if move.files), key=lambda m: -m.share)
            outcome = "These moved most:" if revised else "No number on a fixed sample moved."
            files = _some(sorted(self.changed_files))
            yield f"The data differ from the archive's in {files}. {outcome}"
            yield from (f"    {move}, by {_some(move.files)}" for move in revised[:LISTED])
        if self.jumped:
            yield (
                "A search may have picked another of its nearly equal optima, so these are judged "
                f"from the archived estimates alone: {_some(sorted(self.jumped))}."
            )
        if self.newer:
            yield f"Not compared, for newer data on samples with an open end: {_some(self.newer)}."
        if self.undrawn:
            yield f"Not checked, for want of data: {', '.join(self.undrawn)}."
        if self.new:
            yield f"Not in the archive: {_some(self.new)}. The target extend_archive adds them."
        if self.no_reference:
            yield f"Not checked, as they have no reference values: {', '.join(self.no_reference)}."
        if self.not_built:
            yield f"Not checked, as a scenario that they need is gone: {', '.join(self.not_built)}."

    def _tally(self) -> Iterator[str]:
        skipped = {k: self.counts[k] for k in Count if k not in CHECKED and self.counts[k]}
        if skipped:
            yield f"Not checked: {'; '.join(f'{n:,} {kind.value}' for kind, n in skipped.items())}."
        shown = [kind for kind in CHECKED if self.counts[kind] or kind is not Count.REVISION]
        outcome = "were compared with" if self.failed else "agree with"
        yield (
            f"{self._checked:,} numbers {outcome} the archive: "
            f"{', '.join(f'{self.counts[kind]:,} {kind.value}' for kind in shown)}; "
            f"{sum(skipped.values()):,} not checked."
        )


def _numbers(moves: Collection[Move]) -> str:
    return f"{len(moves):,} {'quantity' if len(moves) == 1 else 'quantities'}"


def _some(names: Collection[str]) -> str:
    listed, more = ", ".join(list(names)[:LISTED]), len(names) - LISTED
    return f"{listed} and {more} more" if more > 0 else listed


def _worst_of_each(moves: Collection[Move]) -> Iterator[str]:
    """Yield the first move of each exhibit or estimate."""
    first: dict[str, Move] = {}
    for move in moves:
        first.setdefault(move.subject, move)
    yield from (f"    {move}" for move in list(first.values())[:MOST_EXHIBITS])
    if len(moves) > min(len(first), MOST_EXHIBITS):
        yield "    logs/check/moves.txt lists them all."
