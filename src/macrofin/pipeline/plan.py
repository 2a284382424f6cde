"""Decide, before any job runs, which results come from data and which from the archive.

Sources are looked for only when a target needs them, so a figure of the model touches no network.
Those that must be downloaded are fetched and read now, since a faulty one counts as missing.
"""

import fnmatch
import functools
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from macrofin.data.catalogue import SOURCES, Source, panel_sources
from macrofin.data.download import Downloader
from macrofin.data.locate import Location, download_location, locate
from macrofin.data.unused import unused_files
from macrofin.errors import DataError, SettingsError
from macrofin.pipeline.archive import ARCHIVE
from macrofin.pipeline.graph import Exhibit, Graph
from macrofin.pipeline.repeats import Repeat, WithRepeats
from macrofin.pipeline.results import Result
from macrofin.pipeline.scenario import Scenario
from macrofin.pipeline.settings import Config
from macrofin.validation import unknown_name

DATA_RAW = Path("data_raw")
PANEL = "data_processed/panels/{vintage}-{surprises}-{stocks}/{panel}"  # shared by scenarios
# Beside each exhibit lies a record of its title, note and numbers, which later rules read.
RECORD = "data_processed/{scenario}/exhibits/{name}.json"
# Many jobs ask the same question, and a run has one plan. Callers must not change the answers.
_once = functools.cache


class Plan:
    """The files behind each scenario's exhibits. Paths are relative to the project's folder."""

    def __init__(
        self, config: Config, scenarios: dict[str, Scenario], *, dry_run: bool = False
    ) -> None:
        self.dry_run = dry_run  # then nothing may be downloaded
        self.config, self.scenarios = config, WithRepeats(scenarios)
        self.downloader = Downloader(
            DATA_RAW,
            mirror=config.mirror,
            offline=config.offline,
            allow_shorter=config.allow_shorter,
        )
        self.graphs: dict[str, Graph] = {}  # by paper; each rule file adds its own
        self.locations: dict[str, Location] = {}  # of the sources looked for so far
        self.undrawn: set[str] = set()  # exhibits left out for want of data
        self.used: set[str] = set()  # sources of the panels that can be built
        self.unused: set[str] = set()  # the user's files among the sources of those that cannot
        self._partial: dict[str, str] = {}  # why a download serves some panels and not others
        self._notes: list[str] = []  # on the places that failed, whether or not another stood in

    @_once
    def exhibits(self, scenario: str) -> Mapping[str, Exhibit]:
        """Return a scenario's exhibits by name, as its paper's rule file lists them."""
        settings = self.scenarios[scenario]
        return self.graphs[settings.paper].exhibits(settings)

    def exhibit(self, scenario: str, name: str) -> Exhibit:
        if name not in (exhibits := self.exhibits(scenario)):
            raise SettingsError(unknown_name("exhibit", name, exhibits))
        return exhibits[name]

    def data_behind(self, scenario: str, *results: str) -> list[str]:
        """Return the estimates and panels that these results are, or that they rest on."""
        behind = (data for result in results for data in self._behind(scenario, result))
        return list(dict.fromkeys(behind))

    @_once
    def _behind(self, scenario: str, result: str) -> list[str]:
        if result.startswith("../"):
            _, other, name = result.split("/", 2)
            return [f"../{other}/{data}" for data in self.data_behind(other, name)]
        found = [result] if result.startswith(("estimates/", "panels/")) else []
        for pattern, data in self._rests_on(scenario).items():
            if fnmatch.fnmatchcase(result, pattern):
                found += data
        return found

    @_once
    def _rests_on(self, scenario: str) -> Mapping[str, Sequence[str]]:
        settings = self.scenarios[scenario]
        return self.graphs[settings.paper].rests_on(settings)

    @_once
    def panel_options(self, scenario: str) -> dict[str, str]:
        return self.scenarios[scenario].model_dump(include={"vintage", "surprises", "stocks"})

    def sources(self, panel: str, **options: str) -> dict[str, Location]:
        """Return where each of a panel's sources is, by its role."""
        sources = panel_sources(panel, **options)
        self._look_for(sources.values())
        return {role: self.locations[source.key] for role, source in sources.items()}

    @_once
    def panels(self, scenario: str) -> list[str]:
        """Return the names of all the panels that a scenario uses."""
        settings = self.scenarios[scenario]
        results = [name for e in self.exhibits(scenario).values() for name in e.results]
        inputs = self.data_behind(scenario, *results)
        direct = {
            result.removeprefix("panels/") for result in inputs if result.startswith("panels/")
        }
        return sorted(direct.union(*(e.panels for e in settings.estimates().values())))

    @_once
    def has_data(self, scenario: str, *panels: str) -> bool:
        """Return whether these panels' sources are all there. A user's faulty file raises."""
        options = self.panel_options(scenario)
        needs = [(p, at) for p in panels for at in self.sources(p, **options).values()]
        unmet = [at for panel, at in needs if not self._serves(at, panel)]
        if not unmet:
            self.used.update(at.source.key for _, at in needs)
            return True
        self._require_data()
        for _, at in needs:
            if at.origin == "user" and at.source.key not in self.unused:
                if refusal := self.downloader.verdicts.refusal(at.source, at.path):
                    raise DataError(refusal)
                self.unused.add(at.source.key)
        return False

    def _serves(self, at: Location, panel: str) -> bool:
        """A download may lack a column that only some panels read. It is missing for those."""
        if at.found is None:
            return at.origin != "missing"
        file = at.found if at.found.exists() else at.path  # a job may have installed it by now
        if fault := self.downloader.verdicts.fault(at.source, file, panel):
            self._partial[at.source.key] = (
                f"{at.source.title} cannot be had in full ({at.origin}: {fault}). Save a complete "
                f"file as {DATA_RAW / at.source.name}."
            )
        return not fault

    def replacement(self, source: Source) -> str | None:
        """Return the checksum of a good file that is at hand to replace our copy, if one is."""
        supply = self.downloader.find([source], dry_run=True)[source.key]
        if supply.file is None:
            return None
        if source.key not in self.locations:  # the download itself is the target
            self._notes += download_location(supply, self.downloader).notes
        new, old = map(
            self.downloader.verdicts.checksum, (supply.file, self.downloader.copy(source))
        )
        return new if new != old else None

    @_once
    def find(self, scenario: str, result: str) -> str | None:
        """Return the file of a result, named as in graph.py, or None if its data are missing."""
        folder, _, name = result.partition("/")
        repeat = Repeat.named(scenario)
        if folder == "..":
            other, result = name.split("/", 1)
            return self.find(self._repeated_with(other, repeat), result)
        if folder == "panels":
            built = PANEL.format(panel=name, **self.panel_options(scenario))
            return f"{built}.csv" if self.has_data(scenario, name) else None
        if folder == "estimates":
            estimate = self.scenarios[scenario].estimates()[name]
            if repeat and repeat.seed is None:
                return self.archived(repeat.scenario, name)
            if repeat and not self.is_monte_carlo(repeat.scenario, result):
                return self.find(repeat.scenario, result)
            if stored := self._long_run(scenario, name):
                return stored
            if not self.has_data(scenario, *estimate.panels):
                return self.archived(scenario, name)
            scenario = self._estimated_by(scenario, name)
        elif not self.data_behind(scenario, result):
            if repeat and repeat.seed is None:  # no estimate can have moved it
                scenario = repeat.scenario
            scenario = self._solved_by(scenario, result)
        return f"data_processed/{scenario}/{result}.json"

    def _long_run(self, scenario: str, name: str) -> str | None:
        """Return the archived long run that stands in for an estimate at this effort, if any."""
        too_slow = self.scenarios[scenario].estimates()[name].long_run
        return (
            self.archived(scenario, name) if too_slow and self.config.effort == "standard" else None
        )

    def is_monte_carlo(self, scenario: str, *results: str) -> bool:
        """Return whether the build, given data, runs chains for any of a paper's own results."""
        estimates = self.scenarios[scenario].estimates()
        names = [data.removeprefix("estimates/") for data in self.data_behind(scenario, *results)]
        return any(
            estimates[name].monte_carlo and not self._long_run(scenario, name)
            for name in names
            if name in estimates
        )

    def _repeated_with(self, scenario: str, repeat: Repeat | None) -> str:
        """Name the scenario that a repeat of the comparison reads. Only chains take its seed."""
        if repeat is None:
            return scenario
        models = self.scenarios[scenario].compared()
        results = [result for model in models for result in model.results.values()]
        if repeat.seed is None or self.is_monte_carlo(scenario, *results):
            return Repeat(scenario, repeat.seed).name
        return scenario

    def _solved_by(self, scenario: str, result: str) -> str:
        """Scenarios that differ only in their data compute a model's result only once."""
        if (ours := self.scenarios[scenario].model_settings(result)) is None:
            return scenario
        alike = [name for name, s in self.scenarios.items() if s.model_settings(result) == ours]
        return min(alike, key=lambda name: not name.startswith(ours["paper"]), default=scenario)

    def _estimated_by(self, scenario: str, name: str) -> str:
        """An estimate that the paper's own scenario has too is computed once, in its folder."""
        paper = self.scenarios[scenario].paper
        ours = self.scenarios[scenario].estimates()[name]
        shared = (
            paper in self.scenarios
            and not self.is_monte_carlo(scenario, f"estimates/{name}")  # its own chains are needed
            and self.scenarios[paper].estimates().get(name) == ours
            and self.estimate_settings(paper, name) == self.estimate_settings(scenario, name)
        )
        return paper if shared else scenario

    def file(self, scenario: str, result: str) -> str:
        """Like `find`, for a file that cannot be done without."""
        if path := self.find(scenario, result):
            return path
        raise DataError(
            f"{scenario} needs {result}, which cannot be computed and is not archived for these "
            f"settings.\n{self.missing()}"
        )

    @_once
    def archived(self, scenario: str, name: str) -> str | None:
        """Return an archived estimate of the same paper, name and settings, if there is one."""
        wanted = json.loads(json.dumps(self.estimate_settings(scenario, name)))
        for path in sorted(ARCHIVE.glob(f"*/estimates/{name}.json")):
            if self.scenarios[scenario].migrate_settings(Result.load(path).settings) == wanted:
                return path.as_posix()
        return None

    @_once
    def estimate_settings(self, scenario: str, name: str) -> dict[str, object]:
        """Everything that defines an estimate, apart from the code and the files' contents."""
        settings, options = self.scenarios[scenario], self.panel_options(scenario)
        estimate = settings.estimates()[name]
        keys = {s.key for p in estimate.panels for s in panel_sources(p, **options).values()}
        window = {"surprises": settings.surprises} if "fomc" in estimate.panels else {}
        return {"paper": settings.paper, "sources": sorted(keys), **window, **estimate.settings}

    def prepare(self, scenarios: Iterable[str]) -> None:
        """Locate all these scenarios' sources at once, so that a time-out is not repeated."""
        self._look_for(source for scenario in scenarios for source in self._sources_of(scenario))

    @_once
    def _sources_of(self, scenario: str) -> list[Source]:
        options = self.panel_options(scenario)
        return [s for p in self.panels(scenario) for s in panel_sources(p, **options).values()]

    @_once
    def drawable(self, scenario: str) -> list[str]:
        """Return the names of the exhibits that can be made from what there is."""
        self.prepare([scenario])
        names = []
        for name, exhibit in self.exhibits(scenario).items():
            if all(
                self.find(scenario, result)
                for result in self.data_behind(scenario, *exhibit.results)
            ):
                names.append(name)
            else:
                self.undrawn.add(f"{scenario}/{name}")
        return names

    def summary(self) -> str:
        """Say what the user should know about the sources that were looked for."""
        lines = []
        for key, at in self.locations.items():
            if key in self.unused - self.used:
                lines.append(f"Your file {at.path} is not used, for want of the sources below.")
            elif at.origin == "user":
                lines.append(f"Using your file {at.path}. {at.reason}".rstrip())
        lines = list(dict.fromkeys(lines))
        if missing := self.missing():
            lines += [
                missing,
                "Archived estimates stand in where they can; the exhibits concerned say so.",
            ]
        else:
            lines += dict.fromkeys(self._notes)
        if self.undrawn:
            lines.append(f"Not drawn, for want of data: {', '.join(sorted(self.undrawn))}.")
        lines += unused_files(DATA_RAW, (at.path for at in self.locations.values()))
        return "\n".join(lines)

    def _look_for(self, sources: Iterable[Source]) -> None:
        new = {source.key: source for source in sources if source.key not in self.locations}
        if not new:
            return
        found = locate(new.values(), self.downloader, dry_run=self.dry_run)
        self.locations |= found
        self._notes += [note for at in found.values() for note in at.notes]
        self._require_data()

    def _require_data(self) -> None:
        if self.config.data == "required" and (missing := self.missing()):
            raise DataError(f"{missing}\nThe build stops because of the setting data=required.")

    def missing(self) -> str:
        """Name the sources that cannot be had, each with its remedy."""
        reasons = [at.reason for _, at in sorted(self.locations.items()) if at.origin == "missing"]
        reasons += self._partial.values()
        if not reasons:
            return ""
        remedy = "To supply them all at once, set --config mirror=FOLDER. See docs/downloads.md."
        notes = dict.fromkeys(self._notes)
        return "\n  ".join(["These sources are missing:", *reasons, *notes, remedy])


def source_at(path: str) -> Source:
    """Return the source that is downloaded to data_raw/downloaded/`path`."""
    return next(source for source in SOURCES.values() if source.path == path)
