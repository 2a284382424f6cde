"""Compare a build with the archive.

Each result is first compared as it was built, with tolerances for Monte Carlo error and for revised
data. Those tolerances are wide enough to hide a bug in a model. So an exhibit that differs is then
rebuilt from the archived estimates, which removes both sources of variation, and the rebuilt copy
must agree up to rounding error (the tight tolerance).

Each exhibit's finished files are also compared with its numbers, and its labels with the archive.
"""

import fnmatch
import functools
import math
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from macrofin.arrays import Array
from macrofin.nested import flatten
from macrofin.pipeline.archive import load_references, margins_file
from macrofin.pipeline.check import tolerances
from macrofin.pipeline.check.items import CheckItem, Dependency
from macrofin.pipeline.check.labels import archived_labels, built_labels, label_changes
from macrofin.pipeline.check.printed import misprints
from macrofin.pipeline.check.quantities import Quantity, estimate_quantities, quantities
from macrofin.pipeline.check.report import Category, CheckReport, Difference
from macrofin.pipeline.plan import RECORD
from macrofin.pipeline.repeats import Repeat
from macrofin.pipeline.results import Result

# An exhibit prints an estimate unchanged, annualised, in percent, or in annual percent.
UNIT_FACTORS = (1, 4, 100, 400)
# An archive of format 1 stores Monte Carlo standard errors. Its margins are this many of them.
FORMAT_1_STANDARD_ERRORS = 6


class Check:
    """A comparison of `items` with the archive.

    If `strict`, the tolerances are not widened for data files that have changed.
    """

    def __init__(self, items: Sequence[CheckItem], strict: bool = False) -> None:
        self.references, self.strict = load_references(), strict
        self.items = items
        self._load = functools.cache(Result.load)
        self._archived_labels = functools.cache(archived_labels)

    def to_rebuild(self) -> list[CheckItem]:
        """Return the exhibits that must be rebuilt from the archived estimates.

        These depend on changed data or on Monte Carlo draws, and either they or their estimates
        differ from the archive by more than rounding error.
        """
        return [
            item
            for item in self.items
            if item.can_be_rebuilt
            and self._archived_values(item) is not None
            and (self._changed_files(item) or item.is_monte_carlo)
            and (
                self._tight_differences(item, item.file)
                or any(map(self._estimate_differs, item.dependencies))
            )
        ]

    def report(
        self, rebuilds: Iterable[str], scenarios: Collection[str], undrawn: Collection[str]
    ) -> CheckReport:
        """Compare every item with the archive, and return the findings.

        `rebuilds` are the record files of the exhibits in `to_rebuild()`, built from the archived
        estimates. Every archived exhibit of `scenarios` must have been built, except those in
        `undrawn`, whose data are missing.
        """
        report, rebuilt = CheckReport(strict=self.strict), set(rebuilds)
        for item in self.items:
            self._compare(item, report)
            if not item.is_estimate:
                report.misprints += misprints(item)
                self._compare_labels(item, report)
            rebuild = RECORD.format(scenario=Repeat(item.scenario).name, name=item.name)
            if rebuild in rebuilt:
                report.differences += self._tight_differences(item, rebuild)
        report.no_reference = [name for name in scenarios if name not in self.references]
        report.has_reference = any(name in self.references for name in scenarios)
        built = {item.title for item in self.items}
        for scenario, reference in self.references.items():
            exhibits = {n: x for n, x in reference.values.items() if n != "monte_carlo_errors"}
            if scenario not in scenarios:
                report.not_built.append(scenario)
            for name, numbers in exhibits.items():
                if (title := f"{scenario}/{name}") in built:
                    continue
                report.counts[Category.NOT_BUILT] += len(list(flatten(numbers)))
                if scenario in scenarios:
                    (report.undrawn if title in undrawn else report.missing).append(title)
        return report

    def _compare(self, item: CheckItem, report: CheckReport) -> None:
        """Compare one item as it was built, and add its counts and differences to `report`."""
        fresh, stored = self._built_quantities(item, item.file), self._archived_values(item)
        if stored is None:
            report.counts[Category.NO_REFERENCE] += sum(len(q.values) for q in fresh.values())
            if item.scenario in self.references:
                report.new.append(item.title)
            return
        changed = self._changed_files(item)
        report.changed_files.update(changed)
        data_change = self._data_change(item)
        if data_change is Category.NEWER_DATA and not item.is_estimate:
            report.newer.append(item.title)
        margins = self._monte_carlo_margins(item)
        if item.is_monte_carlo and margins is None:
            report.without_margins.add(item.title)

        for name, old in stored.items():
            quantity, margin = fresh.get(name), (margins or {}).get(name, 0.0)
            report.counts.update(self._categories(item, quantity, old, data_change, margin))
            if data_change in (Category.NEWER_DATA, Category.REVISED_ESTIMATE) or math.isinf(
                margin
            ):
                continue
            if quantity is None or len(quantity.values) != len(old):
                # Revised data can put an estimate on a bound, where it has no standard error.
                if not (data_change and item.can_be_rebuilt):
                    report.differences.append(Difference(item.title, name, files=changed))
                continue
            revision = tolerances.revision(quantity, old) if data_change else 0.0
            if difference := _largest_difference(
                item, name, quantity, old, margin, revision, changed
            ):
                if (
                    difference.severity > 1
                    and data_change
                    and self._depends_on_optimiser(item, name, quantity)
                ):
                    report.other_optimum.add(item.title)
                else:
                    report.differences.append(difference)
        new = [quantity for name, quantity in fresh.items() if name not in stored]
        report.counts[Category.NO_REFERENCE] += sum(len(quantity.values) for quantity in new)

    def _compare_labels(self, item: CheckItem, report: CheckReport) -> None:
        if archived := self._archived_labels(item.scenario).get(item.name):
            report.label_changes += label_changes(item, archived, built_labels(item))
        elif self._archived_values(item) is not None:
            report.without_labels.append(item.title)

    def _depends_on_optimiser(self, item: CheckItem, name: str, quantity: Quantity) -> bool:
        """Whether an optimiser picks this number, so that it is checked only once rebuilt.

        A tiny revision of the data can move an optimiser to another, almost equally good optimum.
        """
        return (
            item.can_be_rebuilt
            and not (item.shows_estimates_only or quantity.given)
            and any(fnmatch.fnmatchcase(f"{item.name}/{name}", x) for x in item.may_jump)
            and not all(self._is_copied_from(value, item.dependencies) for value in quantity.values)
        )

    def _data_change(self, item: CheckItem) -> Category | None:
        """Return the category that changed data put the item in, which sets its tolerance.

        The result is None if the data are unchanged or the check is strict.
        """
        if self.strict or not self._changed_files(item):
            return None
        if self._changed_files(item, only_open_ended=True):
            return Category.NEWER_DATA
        return Category.REVISED_ESTIMATE if item.is_estimate else Category.REVISION

    def _categories(
        self,
        item: CheckItem,
        quantity: Quantity | None,
        stored: Array,
        data_change: Category | None,
        margin: float,
    ) -> list[Category]:
        """Classify each archived number of a quantity by the tightest tolerance applied to it.

        A model's output counts as tightly checked if its exhibit can be rebuilt from the archived
        estimates. `margin` is the quantity's Monte Carlo margin, or 0 if it has none.
        """
        if quantity is None or len(quantity.values) != len(stored):
            return [Category.NOT_BUILT] * len(stored)
        category = data_change or (Category.MONTE_CARLO if margin else Category.TIGHT)
        if category is Category.MONTE_CARLO and margin >= tolerances.root_mean_square(stored):
            category = Category.TOO_NOISY
        archived = [dependency for dependency in item.dependencies if not dependency.is_fresh]
        only_archived = item.shows_estimates_only and len(archived) == len(item.dependencies)
        counts = []
        for value, old in zip(quantity.values, stored, strict=True):
            if quantity.given or old == 1 or (abs(old) < tolerances.ABSOLUTE and not margin):
                counts.append(Category.CONSTANT)
            elif only_archived or self._is_copied_from(value, archived):
                counts.append(Category.FROM_ARCHIVE)
            elif (
                item.can_be_rebuilt
                and not item.shows_estimates_only
                and not self._is_copied_from(value, item.dependencies)
            ):
                counts.append(Category.TIGHT)
            else:
                counts.append(category)
        return counts

    def _is_copied_from(self, value: float, dependencies: Iterable[Dependency]) -> bool:
        """Whether `value` is a number of one of these estimates, up to a change of units."""
        return any(
            f"{value:.10g}" in self._printable_values(dependency.file)
            for dependency in dependencies
        )

    @functools.cache  # noqa: B019 (no memory leaks, as a Check lives as long as its job)
    def _printable_values(self, file: str) -> set[str]:
        """Return each number of an estimate, times each unit factor, to ten significant digits."""
        return {
            f"{unit * x:.10g}" for _, x in flatten(self._load(file).values) for unit in UNIT_FACTORS
        }

    def _tight_differences(self, item: CheckItem, file: str) -> list[Difference]:
        """Compare `file` with the item's archived numbers, allowing only for rounding error."""
        fresh, differences = self._built_quantities(item, file), []
        for name, old in (self._archived_values(item) or {}).items():
            if name not in fresh or len(fresh[name].values) != len(old):
                differences.append(Difference(item.title, name))
            elif difference := _largest_difference(item, name, fresh[name], old):
                differences.append(difference)
        return differences

    @functools.cache  # noqa: B019
    def _estimate_differs(self, dependency: Dependency) -> bool:
        """Whether a fresh estimate differs from the archived one by more than rounding error."""
        built, archived = (
            estimate_quantities(self._load(file).values)
            for file in (dependency.file, dependency.archived)
        )
        return any(
            name not in built or not np.allclose(built[name].values, old.values, 1e-6, 1e-12)
            for name, old in archived.items()
        )

    def _built_quantities(self, item: CheckItem, file: str) -> dict[str, Quantity]:
        """Read the quantities in `file`, in the format of the scenario's archive."""
        reference = self.references.get(item.scenario)
        return quantities(item, file, reference.format) if reference else quantities(item, file)

    def _archived_values(self, item: CheckItem) -> dict[str, Array] | None:
        """Return the item's archived numbers by quantity, or None if it is not in the archive."""
        if item.is_estimate:
            if not (file := item.dependencies[0].archived):
                return None
            return {n: q.values for n, q in estimate_quantities(self._load(file).values).items()}
        reference = self.references.get(item.scenario)
        if reference is None or item.name not in reference.values:
            return None
        stored = {n: np.array(x, float, ndmin=1) for n, x in reference.values[item.name].items()}
        if reference.format == 1 and item.name.startswith("table_"):
            # Format 1 identifies numbers by their labels. If the table has as many numbers as
            # before, a missing label was only reworded.
            fresh = self._built_quantities(item, item.file)
            if len(fresh) >= len(stored):
                return {name: values for name, values in stored.items() if name in fresh}
        return stored

    def _changed_files(self, item: CheckItem, only_open_ended: bool = False) -> tuple[str, ...]:
        """Return the item's data files whose checksums differ from those in the archive.

        With `only_open_ended`, consider only samples that run to the end of the available data.
        """
        if item.is_estimate:
            stored = self._load(item.dependencies[0].archived).inputs
        else:
            stored = self.references[item.scenario].inputs
        changed = {
            file
            for dependency in item.dependencies
            if dependency.is_fresh and (dependency.open_ended or not only_open_ended)
            for file, checksum in self._load(dependency.file).inputs.items()
            if stored.get(file) != checksum
        }
        return tuple(sorted(changed))

    def _monte_carlo_margins(self, item: CheckItem) -> dict[str, float] | None:
        """Return the subject's Monte Carlo margins by quantity, or None if it has none."""
        if not item.is_monte_carlo:
            return None
        reference = self.references.get(item.scenario)
        if reference and reference.format == 1:
            stored = self._load(item.dependencies[0].archived) if item.is_estimate else reference
            errors = stored.values.get("monte_carlo_errors", {})
            prefix = f"{item.name}/"
            return {n.removeprefix(prefix): FORMAT_1_STANDARD_ERRORS * x for n, x in errors.items()}
        if not (file := margins_file(item.scenario)).exists():
            return None
        measured = self._load(file).values.get(item.name)
        return measured and {n: math.inf if x is None else x for n, x in measured.items()}


def _largest_difference(
    item: CheckItem,
    name: str,
    quantity: Quantity,
    old: Array,
    margin: float = 0.0,
    revision: float = 0.0,
    files: tuple[str, ...] = (),
) -> Difference | None:
    """Return a quantity's largest difference from `old`, or None if it is only rounding error.

    Its tolerance is the sum of those for rounding, for Monte Carlo error (`margin`) and for revised
    data (`revision`). `files` are the data files that have changed.
    """
    gaps, tight = np.abs(quantity.values - old), tolerances.tight(quantity, old, margin)
    if gaps[worst := gaps.argmax()] <= tight:
        return None
    return Difference(
        item.title,
        name,
        old=float(old[worst]),
        new=float(quantity.values[worst]),
        tolerance=tight + margin + revision,
        standard_error=quantity.standard_error,
        files=files,
    )
