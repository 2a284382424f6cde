"""Decide, before any job runs, which results come from data and which from the archive.

Sources are located only when a target needs them, so a figure that uses no data needs no network.
Sources that must be downloaded are fetched and validated during planning, because an invalid file
counts as missing and changes which jobs run.
"""

import fnmatch
import functools
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from macrofin.data.catalogue import EVENT_RETURNS, OWN_COLUMNS, SOURCES, Source, panel_sources
from macrofin.data.download import Downloader
from macrofin.data.locate import Location, benchmarks_at_hand, download_location, locate
from macrofin.data.unused import unused_files
from macrofin.errors import DataError, SettingsError
from macrofin.pipeline.archive import ARCHIVE
from macrofin.pipeline.graph import Exhibit, Graph
from macrofin.pipeline.own_data import REPLACES
from macrofin.pipeline.own_exhibit import with_own_exhibits
from macrofin.pipeline.repeats import Repeat, WithRepeats
from macrofin.pipeline.results import Result
from macrofin.pipeline.scenario import Scenario
from macrofin.pipeline.settings import Config
from macrofin.validation import unknown_name

DATA_RAW = Path("data_raw")
PANEL = "data_processed/panels/{vintage}-{surprises}-{stocks}/{panel}"  # shared by scenarios
OWN_PANEL = "data_processed/{scenario}/own_data/{kind}"  # built from the files of `own_data`
# The record of an exhibit holds its title, note and numbers, for later rules to read.
RECORD = "data_processed/{scenario}/exhibits/{name}.json"
# A run has one plan, which many jobs query, so methods are cached. Do not modify their results.
_cached = functools.cache


class Plan:
    """Maps each result that a scenario needs to the file that supplies it.

    Rules call it from their input functions. Results are named as in graph.py, and paths are
    relative to the project's folder.
    """

    def __init__(
        self,
        config: Config,
        scenarios: dict[str, Scenario],
        *,
        may_download: Callable[[], bool] = lambda: True,
    ) -> None:
        self.may_download = may_download  # a function: Snakemake reads the rules before its flags
        self.config, self.scenarios = config, WithRepeats(scenarios)
        self.downloader = Downloader(
            DATA_RAW,
            mirror=config.mirror,
            offline=config.offline,
            allow_shorter=config.allow_shorter,
        )
        self.graphs: dict[str, Graph] = {}  # by paper; each rule file adds its own
        self.locations: dict[str, Location] = {}  # of the sources looked for so far
        self.undrawn: set[str] = set()  # exhibits skipped because data are missing
        self.used: set[str] = set()  # sources of the panels that can be built
        self.unused: set[str] = set()  # the user's files for panels that cannot be built
        self.named_files: list[Path] = []  # in data_raw/, read by the user's exhibits and rules
        self._incomplete: dict[str, str] = {}  # messages on downloads that lack some columns
        self._lacking: dict[str, None] = {}  # messages on what the files of `own_data` lack
        self._notes: list[str] = []  # on failed downloads, even if another copy was found

    @_cached
    def exhibits(self, scenario: str) -> Mapping[str, Exhibit]:
        """Return a scenario's exhibits by name: those of its paper's rule file, then its own."""
        settings = self.scenarios[scenario]
        shipped = self.graphs[settings.paper].exhibits(settings)
        return with_own_exhibits(scenario, shipped, settings.exhibits)

    def exhibit(self, scenario: str, name: str) -> Exhibit:
        """Return one exhibit, or raise a SettingsError if the scenario has none of that name."""
        if name not in (exhibits := self.exhibits(scenario)):
            raise SettingsError(unknown_name("exhibit", name, exhibits))
        return exhibits[name]

    def data_behind(self, scenario: str, *results: str) -> list[str]:
        """Return the estimates and panels that these results depend on, or are themselves."""
        needed = (data for result in results for data in self._data_needed(scenario, result))
        return list(dict.fromkeys(needed))

    @_cached
    def _data_needed(self, scenario: str, result: str) -> list[str]:
        if result.startswith("../"):
            _, other, name = result.split("/", 2)
            return [f"../{other}/{data}" for data in self.data_behind(other, name)]
        found = [result] if result.startswith(("estimates/", "panels/")) else []
        for pattern, data in self._rests_on(scenario).items():
            if fnmatch.fnmatchcase(result, pattern):
                found += data
        return found

    @_cached
    def _rests_on(self, scenario: str) -> Mapping[str, Sequence[str]]:
        settings = self.scenarios[scenario]
        return self.graphs[settings.paper].rests_on(settings)

    @_cached
    def panel_options(self, scenario: str) -> dict[str, str]:
        """Return the scenario's settings that select the sources of its panels."""
        return self.scenarios[scenario].model_dump(include={"vintage", "surprises", "stocks"})

    def sources(self, panel: str, **options: str) -> dict[str, Location]:
        """Locate a panel's sources, and return them keyed by their role in the panel.

        The user's surprises may need USMPD's stock returns. The user's stock returns are compared
        with French's, if those are at hand.
        """
        sources = panel_sources(panel, **options)
        self._locate(sources.values())
        if (own := SOURCES["own_surprises"]) in sources.values() and (
            self.downloader.validation.needs_event_returns(own, self.locations[own.key].path)
        ):
            sources = sources | EVENT_RETURNS
            self._locate(sources.values())
        found = {role: self.locations[source.key] for role, source in sources.items()}
        return (found | benchmarks_at_hand(self.downloader)) if "own_stocks" in sources else found

    def own_surprises(self, scenario: str) -> Path | None:
        """Return the user's file of FOMC surprises, if the scenario uses it."""
        settings = self.scenarios[scenario]
        if settings.surprises != "own" or settings.own_files():
            return None
        return self.sources("fomc", **self.panel_options(scenario))["surprises"].path

    @_cached
    def panels(self, scenario: str) -> list[str]:
        """Return the names of all the panels that a scenario uses."""
        settings = self.scenarios[scenario]
        results = [name for e in self.exhibits(scenario).values() for name in e.results]
        inputs = self.data_behind(scenario, *results)
        direct = {
            result.removeprefix("panels/") for result in inputs if result.startswith("panels/")
        }
        return sorted(direct.union(*(e.panels for e in settings.estimates().values())))

    @_cached
    def has_data(self, scenario: str, *panels: str) -> bool:
        """Return whether all the sources of these panels are available.

        If some are not, the user's files among the others are validated here, since no job will
        read them. An invalid one raises a DataError.
        """
        if own := self.scenarios[scenario].own_files():
            reasons = [reason for reason in map(own.why_unusable, panels) if reason]
            self._lacking |= dict.fromkeys(reasons)
            return not reasons
        options = self.panel_options(scenario)
        needs = [(p, location) for p in panels for location in self.sources(p, **options).values()]
        unusable = [location for panel, location in needs if not self._is_usable(location, panel)]
        if not unusable:
            self.used.update(location.source.key for _, location in needs)
            return True
        self._require_data()
        for _, location in needs:
            if location.origin == "user" and location.source.key not in self.unused:
                if message := self.downloader.validation.read_error(location.source, location.path):
                    raise DataError(message)
                self.unused.add(location.source.key)
        return False

    def _is_usable(self, location: Location, panel: str) -> bool:
        """Return whether a source is available, with all the columns that this panel reads."""
        if location.found is None:
            return location.origin != "missing"
        file = (
            location.found if location.found.exists() else location.path
        )  # a job may have installed it by now
        if error := self.downloader.validation.download_error(location.source, file, panel):
            self._incomplete[location.source.key] = (
                f"{location.source.title} is incomplete ({location.origin}: {error}). "
                f"Save a complete file as {DATA_RAW / location.source.name}."
            )
        return not error

    def replacement(self, source: Source) -> str | None:
        """Return the checksum of a valid file that differs from the local copy of a source.

        Such a file is in a mirror folder or already staged; no server is contacted. Return None if
        there is none.
        """
        supply = self.downloader.find([source], dry_run=True)[source.key]
        if supply.file is None:
            return None
        if source.key not in self.locations:  # the download itself is the target
            self._notes += download_location(supply, self.downloader).notes
        new, old = map(
            self.downloader.validation.checksum, (supply.file, self.downloader.copy(source))
        )
        return new if new != old else None

    @_cached
    def find(self, scenario: str, result: str) -> str | None:
        """Return the path of a result, or None if its data are missing and it is not archived.

        The path may be in the archive, or in the folder of another scenario that computes the same
        result.
        """
        folder, _, name = result.partition("/")
        repeat = Repeat.named(scenario)
        if folder == "..":
            other, result = name.split("/", 1)
            return self.find(self._repeated_with(other, repeat), result)
        if folder == "panels":
            built = PANEL.format(panel=name, **self.panel_options(scenario))
            if self.scenarios[scenario].own_files():
                owner = repeat.scenario if repeat else scenario
                built = OWN_PANEL.format(scenario=owner, kind=REPLACES[name][0])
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
            if repeat and repeat.seed is None:  # the result depends on no estimate
                scenario = repeat.scenario
            scenario = self._solved_by(scenario, result)
        return f"data_processed/{scenario}/{result}.json"

    def _long_run(self, scenario: str, name: str) -> str | None:
        """Return the archived long MCMC run used for an estimate at standard effort, if any."""
        has_long_run = self.scenarios[scenario].estimates()[name].long_run
        return (
            self.archived(scenario, name)
            if has_long_run and self.config.effort == "standard"
            else None
        )

    def is_monte_carlo(self, scenario: str, *results: str) -> bool:
        """Return whether any of these results needs an MCMC run, when the data are available."""
        estimates = self.scenarios[scenario].estimates()
        names = [data.removeprefix("estimates/") for data in self.data_behind(scenario, *results)]
        return any(
            estimates[name].monte_carlo and not self._long_run(scenario, name)
            for name in names
            if name in estimates
        )

    def _repeated_with(self, scenario: str, repeat: Repeat | None) -> str:
        """Return the scenario that a repeat of the comparison reads a model's results from.

        A repeat under another seed affects only the scenarios whose results come from MCMC.
        """
        if repeat is None:
            return scenario
        models = self.scenarios[scenario].compared()
        results = [result for model in models for result in model.results.values()]
        if repeat.seed is None or self.is_monte_carlo(scenario, *results):
            return Repeat(scenario, repeat.seed).name
        return scenario

    def _solved_by(self, scenario: str, result: str) -> str:
        """Return the scenario that computes a result which uses no data.

        Scenarios with the same model settings share one computation, preferably the paper's own.
        """
        if (own := self.scenarios[scenario].model_settings(result)) is None:
            return scenario
        equivalent = [name for name, s in self.scenarios.items() if s.model_settings(result) == own]
        return min(equivalent, key=lambda name: not name.startswith(own["paper"]), default=scenario)

    def _estimated_by(self, scenario: str, name: str) -> str:
        """Return the scenario that computes an estimate: the paper's own, if it is identical."""
        paper = self.scenarios[scenario].paper
        own = self.scenarios[scenario].estimates()[name]
        shared = (
            paper in self.scenarios
            and not self.is_monte_carlo(scenario, f"estimates/{name}")  # its own chains are needed
            and self.scenarios[paper].estimates().get(name) == own
            and self.estimate_settings(paper, name) == self.estimate_settings(scenario, name)
        )
        return paper if shared else scenario

    def file(self, scenario: str, result: str) -> str:
        """Like `find`, but raise a DataError if the result is not available."""
        if path := self.find(scenario, result):
            return path
        if self.scenarios[scenario].own_files():
            raise DataError(f"{scenario} needs {result}, but {' '.join(self._lacking)}")
        raise DataError(
            f"{scenario} needs {result}, which cannot be computed and is not archived for these "
            f"settings.\n{self.missing()}"
        )

    @_cached
    def archived(self, scenario: str, name: str) -> str | None:
        """Return an archived estimate of the same paper, name and settings, if there is one."""
        wanted = json.loads(json.dumps(self.estimate_settings(scenario, name)))
        for path in sorted(ARCHIVE.glob(f"*/estimates/{name}.json")):
            if self.scenarios[scenario].migrate_settings(Result.load(path).settings) == wanted:
                return path.as_posix()
        return None

    @_cached
    def estimate_settings(self, scenario: str, name: str) -> dict[str, object]:
        """Return all that defines an estimate, apart from the code and the data files' contents."""
        settings, options = self.scenarios[scenario], self.panel_options(scenario)
        estimate = settings.estimates()[name]
        if own := settings.own_files():
            return {"paper": settings.paper, "own_data": own.file_settings(), **estimate.settings}
        keys = {s.key for p in estimate.panels for s in panel_sources(p, **options).values()}
        has_meetings = {"fomc", "events"}.intersection(estimate.panels)
        window = {"surprises": settings.surprises} if has_meetings else {}
        return {"paper": settings.paper, "sources": sorted(keys), **window, **estimate.settings}

    def prepare(self, scenarios: Iterable[str]) -> None:
        """Locate these scenarios' sources in one batch, so that they are downloaded in parallel."""
        self._locate(source for scenario in scenarios for source in self._sources_of(scenario))

    @_cached
    def _sources_of(self, scenario: str) -> list[Source]:
        if self.scenarios[scenario].own_files():
            return []
        options = self.panel_options(scenario)
        return [s for p in self.panels(scenario) for s in panel_sources(p, **options).values()]

    @_cached
    def drawable(self, scenario: str) -> list[str]:
        """Return the names of the exhibits that the available data and the archive allow."""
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
        """Return the closing message: the user's files, missing sources and skipped exhibits."""
        lines = []
        for key, location in self.locations.items():
            if key in self.unused - self.used:
                lines.append(
                    f"Your file {location.path} is not used, as the sources below are missing."
                )
            elif location.origin == "user":
                lines.append(f"Using your file {location.path}. {location.reason}".rstrip())
        lines = list(dict.fromkeys(lines))
        if missing := self.missing():
            lines += [
                missing,
                "Archived estimates are used where possible, and those exhibits are marked.",
            ]
        else:
            lines += dict.fromkeys(self._notes)
        if self.undrawn:
            lines.append(f"Not drawn, because data are missing: {', '.join(sorted(self.undrawn))}.")
            lines += self._lacking
        own = filter(None, (scenario.own_files() for scenario in self.scenarios.values()))
        named = (path for files in own for kind in OWN_COLUMNS if (path := files.path(kind)))
        located = (at.path for at in self.locations.values())
        lines += unused_files(DATA_RAW, [*named, *self.named_files, *located])
        return "\n".join(lines)

    def _locate(self, sources: Iterable[Source]) -> None:
        new = {source.key: source for source in sources if source.key not in self.locations}
        if not new:
            return
        found = locate(new.values(), self.downloader, dry_run=not self.may_download())
        self.locations |= found
        self._notes += [note for location in found.values() for note in location.notes]
        self._require_data()

    def _require_data(self) -> None:
        """Raise a DataError if a source is missing and the setting `data` is "required"."""
        if self.config.data == "required" and (missing := self.missing()):
            raise DataError(f"{missing}\nThe build stops because of the setting data=required.")

    def missing(self) -> str:
        """Return a message that lists the missing sources with advice, or an empty string."""
        reasons = [
            location.reason
            for _, location in sorted(self.locations.items())
            if location.origin == "missing"
        ]
        reasons += self._incomplete.values()
        if not reasons:
            return ""
        remedy = "To supply them all at once, set --config mirror=FOLDER. See docs/downloads.md."
        notes = dict.fromkeys(self._notes)
        return "\n  ".join(["These sources are missing:", *reasons, *notes, remedy])


def source_at(path: str) -> Source:
    """Return the source that is downloaded to data_raw/downloaded/`path`."""
    return next(source for source in SOURCES.values() if source.path == path)
