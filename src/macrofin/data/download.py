"""Bring sources into data_raw/downloaded/, without ever putting a good copy at risk.

Whether a source is usable must be known while the build is planned, and only reading it tells.
`find` therefore fetches into a staging folder under .snakemake/, from which a job later installs.
"""

import json
import shutil
import time
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

from macrofin.data import fred_api
from macrofin.data.catalogue import Source
from macrofin.data.faults import Fault, Place, advice, causes, remedy, without_secrets
from macrofin.data.files import origin_file
from macrofin.data.transfers import Client, Transfer, fetch_all
from macrofin.data.verdicts import Verdicts, digest, write_whole
from macrofin.errors import DataError, DownloadError, SettingsError

STATE = Path(".snakemake/downloads")


@dataclass
class Supply:
    """What the search for one source has found."""

    source: Source
    origin: Literal["mirror", "downloaded", "publisher", "missing"] = "missing"
    file: Path | None = None  # read and found good; None if missing, or left to a real run
    faults: list[Fault] = field(default_factory=list)  # of the places that came before


class Downloader:
    """Finds each source in the mirror, else in an earlier download, else at its publisher.

    A failed request is on record, and is not repeated if it was made after `started`, the time at
    which the build began. That spares the jobs what the plan has already found out.
    """

    def __init__(
        self,
        data_raw: Path,
        *,
        mirror: str | None,
        offline: bool,
        allow_shorter: bool = False,
        state: Path | None = None,
        started: float | None = None,
    ) -> None:
        self.data_raw, self.state = data_raw, state or data_raw.parent / STATE
        self.mirror, self.offline, self.allow_shorter = mirror, offline, allow_shorter
        self.started = time.time() if started is None else started
        self.verdicts = Verdicts(self.state / "verdicts")
        self.has_fetched = False  # whether any server has been contacted
        self._client = Client()

    def copy(self, source: Source) -> Path:
        """Return where the workflow keeps a source."""
        return self.data_raw / "downloaded" / source.path

    def find(
        self,
        sources: Iterable[Source],
        *,
        dry_run: bool = False,
        renew: Literal["never", "from mirror", "always"] = "never",
    ) -> dict[str, Supply]:
        """Find a good file for each source, by its key. Nothing in data_raw/ is changed.

        `renew` says whom to ask over the network although there is a good earlier download. A dry
        run asks no one, and expects a server to have a file unless its last request failed.
        """
        supplies = {source.key: Supply(source) for source in sources}

        def wanting() -> list[Supply]:
            return [supply for supply in supplies.values() if supply.origin == "missing"]

        if (mirror := self.mirror) and supplies:
            if _is_url(mirror):
                asked = [s for s in wanting() if renew != "never" or not self._has_copy(s.source)]
                urls = {s.source.key: f"{mirror.rstrip('/')}/{s.source.path}" for s in asked}
                self._from_server("mirror", asked, urls, dry_run)
            else:
                self._from_folder(Path(mirror).expanduser(), wanting())
        if renew != "always":
            self._from_earlier_downloads(wanting())
        if not self.offline:
            urls = {key: url for key, s in supplies.items() if (url := fred_api.address(s.source))}
            self._from_server("FRED's API", wanting(), urls, dry_run)
            urls = {key: s.source.url for key, s in supplies.items() if s.source.url}
            self._from_server("publisher", wanting(), urls, dry_run)
        for supply in wanting():
            if self.offline or not supply.source.url:
                cause = "offline" if supply.source.url else "no public address"
                supply.faults.append(Fault("publisher", "absent", cause))
        return supplies

    def install(self, supply: Supply) -> None:
        """Move what was found into place, or raise a DownloadError with the causes and a remedy."""
        source, target = supply.source, self.copy(supply.source)
        kept = " The earlier copy is unchanged." if target.exists() else ""
        if supply.file is None:
            lines = [self.why_missing(supply, kept), *dict.fromkeys(advice(source, supply.faults))]
            raise DownloadError(" ".join(lines))
        if supply.file == target:
            return
        part = target.with_name(f"{target.name}.part")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(supply.file, part)
            if fault := self.verdicts.fault(source, part):  # it has changed since it was read
                raise DownloadError(f"{source.title} cannot be had: {fault}.{kept} Run again.")
            part.replace(target)
            origin_file(target).write_text(f"{supply.origin}\n", encoding="utf-8")
        except OSError as error:
            raise DownloadError(f"{target} cannot be written: {error.strerror}.{kept}") from None
        finally:
            if part.exists():
                part.unlink()
        if supply.file.is_relative_to(self.state):
            supply.file.unlink()

    def refresh(self, sources: Iterable[Source]) -> dict[str, Supply]:
        """Like `find`, but take nothing that an earlier run fetched."""
        shutil.rmtree(self.state / "staged", ignore_errors=True)
        return self.find(sources, renew="always")

    def why_missing(self, supply: Supply, kept: str = "") -> str:
        """Give each place's fault, and the file to supply by hand."""
        source, faults = supply.source, supply.faults
        by_hand = remedy(source, self.data_raw, faults)
        return f"{source.title} cannot be had ({causes(faults)}).{kept} {by_hand}"

    def _has_copy(self, source: Source) -> bool:
        return not self.verdicts.fault(source, self.copy(source))

    def _from_folder(self, folder: Path, supplies: list[Supply]) -> None:
        if not folder.is_dir():
            raise SettingsError(
                f"The mirror '{without_secrets(str(self.mirror))}' is neither a folder nor an "
                "http(s) address. Correct or remove the setting `mirror` or the variable "
                "MACROFIN_MIRROR."
            )
        for supply in supplies:
            if (file := folder / supply.source.path).is_file():
                self._consider(supply, "mirror", file)
            else:
                supply.faults.append(Fault("mirror", "absent", "no such file"))

    def _from_earlier_downloads(self, supplies: list[Supply]) -> None:
        for supply in supplies:
            if not (copy := self.copy(supply.source)).is_file():
                continue
            if cause := self.verdicts.fault(supply.source, copy):
                supply.faults.append(Fault("earlier download", "invalid", cause))
            else:
                supply.origin, supply.file = "downloaded", copy

    def _from_server(
        self, place: Place, supplies: list[Supply], urls: Mapping[str, str], dry_run: bool
    ) -> None:
        to_fetch = {}
        for supply in supplies:
            if (url := urls.get(supply.source.key)) is None:
                continue
            staged = self.state / "staged" / digest(without_secrets(url), supply.source.key)
            if staged.is_file() and not self._fault(supply.source, place, staged):
                supply.origin, supply.file = _origin(place), staged
            elif fault := self._recorded(staged, since=0 if dry_run else self.started):
                supply.faults.append(fault)
            elif dry_run:
                supply.origin = _origin(place)
            else:
                to_fetch[staged] = supply
        if to_fetch:
            self._fetch(place, to_fetch, urls)

    def _fetch(self, place: Place, wanted: Mapping[Path, Supply], urls: Mapping[str, str]) -> None:
        self.has_fetched = True
        transfers = [Transfer(s.source.path, urls[s.source.key], to) for to, s in wanted.items()]
        whom = {"mirror": "the mirror", "publisher": "the publishers"}.get(place, place)
        try:
            for transfer, error in fetch_all(self._client, transfers, whom):
                supply, staged = wanted[transfer.target], transfer.target
                if error:
                    supply.faults.append(Fault(place, error.kind, str(error)))
                elif self._consider(supply, place, transfer.part):
                    supply.file = transfer.part.replace(staged)
                if supply.file:
                    self._record(staged).unlink(missing_ok=True)
                else:
                    record = [time.time(), *astuple(supply.faults[-1])]
                    write_whole(self._record(staged), json.dumps(record))
        except OSError as error:
            raise DownloadError(
                f"Downloads cannot be written to {self.state}: {error.strerror}."
            ) from None

    def _consider(self, supply: Supply, place: Place, file: Path) -> bool:
        """Take a file that has just come if it is good, and note its fault if not."""
        try:
            if place == "FRED's API":
                fred_api.rewrite_as_csv(supply.source, file)
            fault = self._fault(supply.source, place, file)
        except DataError as error:
            fault = Fault(place, "invalid", str(error))
        if fault:
            supply.faults.append(fault)
        else:
            supply.origin, supply.file = _origin(place), file
        return not fault

    def _fault(self, source: Source, place: Place, file: Path) -> Fault | None:
        if cause := self.verdicts.fault(source, file):
            return Fault(place, "invalid", cause)
        if self.allow_shorter or not self._has_copy(source):
            return None
        cause = self.verdicts.shortfall(source, file, self.copy(source))
        return Fault(place, "shorter", cause) if cause else None

    def _record(self, staged: Path) -> Path:
        return self.state / "faults" / staged.name

    def _recorded(self, staged: Path, since: float) -> Fault | None:
        if not (record := self._record(staged)).is_file():
            return None
        when, *fault = json.loads(record.read_bytes())
        return Fault(*fault) if when >= since else None


def _origin(place: Place) -> Literal["mirror", "publisher"]:
    return "mirror" if place == "mirror" else "publisher"


def _is_url(mirror: str) -> bool:
    try:
        parts = urlsplit(mirror)
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.hostname)
