"""Compare a build with the archive.

Each result is first compared as it was built, with room for chains and for revised data. That room
would also hide a fault in the model. So an exhibit that has moved is then replayed: made again from
the archived estimates, and compared tightly.
"""

import fnmatch
import functools
import math
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from macrofin.arrays import Array
from macrofin.nested import flatten
from macrofin.pipeline.archive import load_references, margins_file
from macrofin.pipeline.check import margins
from macrofin.pipeline.check.quantities import Quantity, estimate_quantities, quantities
from macrofin.pipeline.check.subjects import Basis, Subject
from macrofin.pipeline.check.verdict import Count, Move, Verdict
from macrofin.pipeline.plan import RECORD
from macrofin.pipeline.repeats import Repeat
from macrofin.pipeline.results import Result

UNITS = (1, 4, 100, 400)  # an exhibit prints an estimate as it is, or as an annual rate or percent
FORMAT_1_ERRORS = 6  # the margin, in the Monte Carlo errors that an archive of format 1 states


class Check:
    """A comparison of `subjects` with the archive. If `strict`, changed data get no room."""

    def __init__(self, subjects: Sequence[Subject], strict: bool = False) -> None:
        self.references, self.strict = load_references(), strict
        self.subjects = subjects
        self._load = functools.cache(Result.load)

    def to_replay(self) -> list[Subject]:
        """Return the exhibits that have moved, or whose estimates have, for a reason with room."""
        return [
            subject
            for subject in self.subjects
            if subject.can_be_replayed
            and self._stored(subject) is not None
            and (self._changed_files(subject) or subject.has_chains)
            and (self._tight_moves(subject, subject.file) or any(map(self._moved, subject.bases)))
        ]

    def verdict(
        self, replays: Iterable[str], scenarios: Collection[str], undrawn: Collection[str]
    ) -> Verdict:
        """Judge the build.

        `replays` are the records of `to_replay()`, made from the archived estimates. Only the
        `scenarios` are expected, and of their exhibits all but those `undrawn` for want of data.
        """
        verdict, replayed = Verdict(strict=self.strict), set(replays)
        for subject in self.subjects:
            self._judge(subject, verdict)
            replay = RECORD.format(scenario=Repeat(subject.scenario).name, name=subject.name)
            if replay in replayed:
                verdict.moves += self._tight_moves(subject, replay)
        verdict.no_reference = [name for name in scenarios if name not in self.references]
        made = {subject.title for subject in self.subjects}
        for scenario, reference in self.references.items():
            exhibits = {n: x for n, x in reference.values.items() if n != "monte_carlo_errors"}
            if scenario not in scenarios:
                verdict.not_built.append(scenario)
            for name, numbers in exhibits.items():
                if (title := f"{scenario}/{name}") in made:
                    continue
                verdict.counts[Count.NOT_MADE] += len(list(flatten(numbers)))
                if scenario in scenarios:
                    (verdict.undrawn if title in undrawn else verdict.vanished).append(title)
        return verdict

    def _judge(self, subject: Subject, verdict: Verdict) -> None:
        """Count the subject's numbers, and note those that moved as it was built."""
        fresh, stored = self._fresh(subject, subject.file), self._stored(subject)
        if stored is None:
            verdict.counts[Count.NO_REFERENCE] += sum(len(q.values) for q in fresh.values())
            if subject.scenario in self.references:
                verdict.new.append(subject.title)
            return
        changed = self._changed_files(subject)
        verdict.changed_files.update(changed)
        allowance = self._allowance(subject)
        if allowance is Count.NEWER_DATA and not subject.is_estimate:
            verdict.newer.append(subject.title)
        chains = self._chain_margins(subject)
        if subject.has_chains and chains is None:
            verdict.unmeasured.add(subject.title)

        for name, old in stored.items():
            quantity, noise = fresh.get(name), (chains or {}).get(name, 0.0)
            verdict.counts.update(self._counts(subject, quantity, old, allowance, noise))
            if allowance in (Count.NEWER_DATA, Count.SEEN_IN_EXHIBITS) or math.isinf(noise):
                continue
            if quantity is None or len(quantity.values) != len(old):
                # Revised data can put an estimate on a bound, which takes away its standard error.
                if not (allowance and subject.can_be_replayed):
                    verdict.moves.append(Move(subject.title, name, files=changed))
                continue
            room = margins.revision(quantity, old) if allowance else 0.0
            if move := _move(subject, name, quantity, old, noise, room, changed):
                if move.share > 1 and allowance and self._may_jump(subject, name, quantity):
                    verdict.jumped.add(subject.title)
                else:
                    verdict.moves.append(move)
        new = [quantity for name, quantity in fresh.items() if name not in stored]
        verdict.counts[Count.NO_REFERENCE] += sum(len(quantity.values) for quantity in new)

    def _may_jump(self, subject: Subject, name: str, quantity: Quantity) -> bool:
        """Does the quantity follow from a search, so that only its replay can judge it?"""
        return (
            subject.can_be_replayed
            and not (subject.shows_estimates_only or quantity.given)
            and any(fnmatch.fnmatchcase(f"{subject.name}/{name}", x) for x in subject.may_jump)
            and not all(self._is_among(value, subject.bases) for value in quantity.values)
        )

    def _allowance(self, subject: Subject) -> Count | None:
        """Say what changed data mean for a subject, or None if they give it no room."""
        if self.strict or not self._changed_files(subject):
            return None
        if self._changed_files(subject, only_open_ended=True):
            return Count.NEWER_DATA
        return Count.SEEN_IN_EXHIBITS if subject.is_estimate else Count.REVISION

    def _counts(
        self,
        subject: Subject,
        quantity: Quantity | None,
        stored: Array,
        allowance: Count | None,
        noise: float,
    ) -> list[Count]:
        """Classify each stored number by the narrowest margin that a fault in it would meet."""
        if quantity is None or len(quantity.values) != len(stored):
            return [Count.NOT_MADE] * len(stored)
        as_built = allowance or (Count.MONTE_CARLO if noise else Count.TIGHT)
        if as_built is Count.MONTE_CARLO and noise >= margins.size(stored):
            as_built = Count.TOO_NOISY
        archived = [basis for basis in subject.bases if not basis.is_fresh]
        only_archived = subject.shows_estimates_only and len(archived) == len(subject.bases)
        counts = []
        for value, old in zip(quantity.values, stored, strict=True):
            if quantity.given or old == 1 or (abs(old) < margins.ABSOLUTE and not noise):
                counts.append(Count.CONSTANT)
            elif only_archived or self._is_among(value, archived):
                counts.append(Count.ITSELF)
            elif (
                subject.can_be_replayed
                and not subject.shows_estimates_only
                and not self._is_among(value, subject.bases)
            ):
                counts.append(Count.TIGHT)
            else:
                counts.append(as_built)
        return counts

    def _is_among(self, value: float, bases: Iterable[Basis]) -> bool:
        """Is the value merely one of these estimates' numbers?"""
        return any(f"{value:.10g}" in self._printed(basis.file) for basis in bases)

    @functools.cache  # noqa: B019 (a check lives as long as its job)
    def _printed(self, file: str) -> set[str]:
        return {f"{unit * x:.10g}" for _, x in flatten(self._load(file).values) for unit in UNITS}

    def _tight_moves(self, subject: Subject, file: str) -> list[Move]:
        """Compare `file` with the subject's stored numbers, with room for rounding alone."""
        fresh, moves = self._fresh(subject, file), []
        for name, old in (self._stored(subject) or {}).items():
            if name not in fresh or len(fresh[name].values) != len(old):
                moves.append(Move(subject.title, name))
            elif move := _move(subject, name, fresh[name], old):
                moves.append(move)
        return moves

    @functools.cache  # noqa: B019
    def _moved(self, basis: Basis) -> bool:
        """Does a fresh estimate differ from the archive's copy by more than rounding?"""
        ours, theirs = (
            estimate_quantities(self._load(file).values) for file in (basis.file, basis.archived)
        )
        return any(
            name not in ours or not np.allclose(ours[name].values, old.values, 1e-6, 1e-12)
            for name, old in theirs.items()
        )

    def _fresh(self, subject: Subject, file: str) -> dict[str, Quantity]:
        reference = self.references.get(subject.scenario)
        return (
            quantities(subject, file, reference.format) if reference else quantities(subject, file)
        )

    def _stored(self, subject: Subject) -> dict[str, Array] | None:
        """Return the archive's numbers for a subject, if it has any."""
        if subject.is_estimate:
            if not (file := subject.bases[0].archived):
                return None
            return {n: q.values for n, q in estimate_quantities(self._load(file).values).items()}
        reference = self.references.get(subject.scenario)
        if reference is None or subject.name not in reference.values:
            return None
        stored = {n: np.array(x, float, ndmin=1) for n, x in reference.values[subject.name].items()}
        if reference.format == 1 and subject.name.startswith("table_"):
            # That format goes by labels. If no number is lost, a missing label was reworded.
            fresh = self._fresh(subject, subject.file)
            if len(fresh) >= len(stored):
                return {name: values for name, values in stored.items() if name in fresh}
        return stored

    def _changed_files(self, subject: Subject, only_open_ended: bool = False) -> tuple[str, ...]:
        """Name the data files behind a subject whose checksums are not the archive's."""
        if subject.is_estimate:
            stored = self._load(subject.bases[0].archived).inputs
        else:
            stored = self.references[subject.scenario].inputs
        changed = {
            file
            for basis in subject.bases
            if basis.is_fresh and (basis.open_ended or not only_open_ended)
            for file, checksum in self._load(basis.file).inputs.items()
            if stored.get(file) != checksum
        }
        return tuple(sorted(changed))

    def _chain_margins(self, subject: Subject) -> dict[str, float] | None:
        """Return the subject's Monte Carlo margins by quantity, or None if it has none."""
        if not subject.has_chains:
            return None
        reference = self.references.get(subject.scenario)
        if reference and reference.format == 1:
            stored = self._load(subject.bases[0].archived) if subject.is_estimate else reference
            errors = stored.values.get("monte_carlo_errors", {})
            prefix = f"{subject.name}/"
            return {n.removeprefix(prefix): FORMAT_1_ERRORS * x for n, x in errors.items()}
        if not (file := margins_file(subject.scenario)).exists():
            return None
        measured = self._load(file).values.get(subject.name)
        return measured and {n: math.inf if x is None else x for n, x in measured.items()}


def _move(
    subject: Subject,
    name: str,
    quantity: Quantity,
    old: Array,
    noise: float = 0.0,
    revision: float = 0.0,
    files: tuple[str, ...] = (),
) -> Move | None:
    """Return the largest move among a quantity's values, if it is more than rounding."""
    gaps, tight = np.abs(quantity.values - old), margins.tight(quantity, old, noise)
    if gaps[worst := gaps.argmax()] <= tight:
        return None
    return Move(
        subject.title,
        name,
        old=float(old[worst]),
        new=float(quantity.values[worst]),
        allowed=tight + noise + revision,
        standard_error=quantity.standard_error,
        files=files,
    )
