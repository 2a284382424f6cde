"""Download sources into data_raw/downloaded/. A failed download never replaces a valid copy.

The workflow must know which sources are usable before any job runs, and only reading a file shows
that. So there are two steps. While the build is planned, `Downloader.find` downloads files into a
staging folder under .snakemake/ and validates them. Later a job calls `Downloader.install`, which
moves each into place.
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
from macrofin.data.failures import (
    Failure,
    Place,
    causes,
    general_advice,
    manual_remedy,
    without_secrets,
)
from macrofin.data.files import origin_file
from macrofin.data.transfers import Client, Transfer, fetch_all
from macrofin.data.validation_cache import ValidationCache, digest, write_atomically
from macrofin.errors import DataError, DownloadError, SettingsError

STATE_FOLDER = Path(".snakemake/downloads")


@dataclass
class SearchResult:
    """Where one source was found, and why the places tried before it failed."""

    source: Source
    origin: Literal["mirror", "downloaded", "publisher", "missing"] = "missing"
    file: Path | None = None  # a validated file; None if missing, or if a dry run would download it
    failures: list[Failure] = field(default_factory=list)  # of the places tried earlier


class Downloader:
    """Finds each source in the mirror, else in an earlier download, else at its publisher.

    Parameters
    ----------
    data_raw
        The project's folder of raw data.
    mirror
        A folder or URL that holds the sources under their `Source.path`.
    offline
        Never contact a publisher. A mirror is still used.
    allow_shorter
        Accept a file that covers fewer dates than the earlier download.
    state
        The folder for staged files, recorded failures and the validation cache.
    started
        When the build began, in seconds since the epoch. A request that has failed since then is
        not repeated, so a job does not wait again for a server that failed during planning.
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
        self.data_raw, self.state = data_raw, state or data_raw.parent / STATE_FOLDER
        self.mirror, self.offline, self.allow_shorter = mirror, offline, allow_shorter
        self.started = time.time() if started is None else started
        self.validation = ValidationCache(self.state / "validation")
        self.has_fetched = False  # whether any server has been contacted
        self._client = Client()

    def copy(self, source: Source) -> Path:
        """Return the path of a source's local copy, which need not exist."""
        return self.data_raw / "downloaded" / source.path

    def find(
        self,
        sources: Iterable[Source],
        *,
        dry_run: bool = False,
        renew: Literal["never", "from mirror", "always"] = "never",
    ) -> dict[str, SearchResult]:
        """Find a valid file for each source, by its key. Nothing in data_raw/ is changed.

        `renew` says which servers to contact even if there is a valid earlier download. A dry run
        contacts none, and assumes that a server has a file unless the last request for it failed.
        """
        results = {source.key: SearchResult(source) for source in sources}

        def still_missing() -> list[SearchResult]:
            return [result for result in results.values() if result.origin == "missing"]

        if (mirror := self.mirror) and results:
            if _is_url(mirror):
                asked = [
                    s
                    for s in still_missing()
                    if renew != "never" or not self._has_valid_copy(s.source)
                ]
                urls = {s.source.key: f"{mirror.rstrip('/')}/{s.source.path}" for s in asked}
                self._from_server("mirror", asked, urls, dry_run)
            else:
                self._from_folder(Path(mirror).expanduser(), still_missing())
        if renew != "always":
            self._from_earlier_downloads(still_missing())
        if not self.offline:
            urls = {
                key: url for key, s in results.items() if (url := fred_api.series_url(s.source))
            }
            self._from_server("FRED's API", still_missing(), urls, dry_run)
            urls = {key: s.source.url for key, s in results.items() if s.source.url}
            self._from_server("publisher", still_missing(), urls, dry_run)
        for result in still_missing():
            if self.offline or not result.source.url:
                cause = "offline" if result.source.url else "no public URL"
                result.failures.append(Failure("publisher", "absent", cause))
        return results

    def install(self, result: SearchResult) -> None:
        """Move the file found into data_raw/downloaded/, or raise a DownloadError with advice."""
        source, target = result.source, self.copy(result.source)
        copy_note = " The earlier copy is unchanged." if target.exists() else ""
        if result.file is None:
            lines = [
                self.missing_message(result, copy_note),
                *dict.fromkeys(general_advice(source, result.failures)),
            ]
            raise DownloadError(" ".join(lines))
        if result.file == target:
            return
        part = target.with_name(f"{target.name}.part")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(result.file, part)
            if failure := self.validation.download_error(source, part):  # changed since `find`
                message = f"{source.title} is not available: {failure}.{copy_note} Run again."
                raise DownloadError(message)
            part.replace(target)
            origin_file(target).write_text(f"{result.origin}\n", encoding="utf-8")
        except OSError as error:
            raise DownloadError(
                f"{target} cannot be written: {error.strerror}.{copy_note}"
            ) from None
        finally:
            if part.exists():
                part.unlink()
        if result.file.is_relative_to(self.state):
            result.file.unlink()

    def refresh(self, sources: Iterable[Source]) -> dict[str, SearchResult]:
        """Like `find`, but ignore all files that earlier runs downloaded or staged."""
        shutil.rmtree(self.state / "staged", ignore_errors=True)
        return self.find(sources, renew="always")

    def missing_message(self, result: SearchResult, copy_note: str = "") -> str:
        """Say why each place failed, and which file the user can supply by hand."""
        source, failures = result.source, result.failures
        by_hand = manual_remedy(source, self.data_raw, failures)
        return f"{source.title} is not available ({causes(failures)}).{copy_note} {by_hand}"

    def _has_valid_copy(self, source: Source) -> bool:
        return not self.validation.download_error(source, self.copy(source))

    def _from_folder(self, folder: Path, results: list[SearchResult]) -> None:
        if not folder.is_dir():
            raise SettingsError(
                f"The mirror '{without_secrets(str(self.mirror))}' is neither a folder nor an "
                "http(s) URL. Fix or remove the setting `mirror` or the variable MACROFIN_MIRROR."
            )
        for result in results:
            if (file := folder / result.source.path).is_file():
                self._accept_if_valid(result, "mirror", file)
            else:
                result.failures.append(Failure("mirror", "absent", "no such file"))

    def _from_earlier_downloads(self, results: list[SearchResult]) -> None:
        for result in results:
            if not (copy := self.copy(result.source)).is_file():
                continue
            if cause := self.validation.download_error(result.source, copy):
                result.failures.append(Failure("earlier download", "invalid", cause))
            else:
                result.origin, result.file = "downloaded", copy

    def _from_server(
        self, place: Place, results: list[SearchResult], urls: Mapping[str, str], dry_run: bool
    ) -> None:
        """Use a staged file or a recorded failure where there is one, and download the rest."""
        to_fetch = {}
        for result in results:
            if (url := urls.get(result.source.key)) is None:
                continue
            staged = self.state / "staged" / digest(without_secrets(url), result.source.key)
            if staged.is_file() and not self._validate(result.source, place, staged):
                result.origin, result.file = _origin(place), staged
            elif failure := self._recorded_failure(staged, since=0 if dry_run else self.started):
                result.failures.append(failure)
            elif dry_run:
                result.origin = _origin(place)
            else:
                to_fetch[staged] = result
        if to_fetch:
            self._fetch(place, to_fetch, urls)

    def _fetch(
        self, place: Place, wanted: Mapping[Path, SearchResult], urls: Mapping[str, str]
    ) -> None:
        """Download and validate files. `wanted` is keyed by staging path, `urls` by source key."""
        self.has_fetched = True
        transfers = [Transfer(s.source.path, urls[s.source.key], to) for to, s in wanted.items()]
        servers = {"mirror": "the mirror", "publisher": "the publishers"}.get(place, place)
        try:
            for transfer, error in fetch_all(self._client, transfers, servers):
                result, staged = wanted[transfer.target], transfer.target
                if error:
                    result.failures.append(Failure(place, error.kind, str(error)))
                elif self._accept_if_valid(result, place, transfer.part):
                    result.file = transfer.part.replace(staged)
                if result.file:
                    self._failure_file(staged).unlink(missing_ok=True)
                else:
                    record = [time.time(), *astuple(result.failures[-1])]
                    write_atomically(self._failure_file(staged), json.dumps(record))
        except OSError as error:
            raise DownloadError(
                f"Downloads cannot be written to {self.state}: {error.strerror}."
            ) from None

    def _accept_if_valid(self, result: SearchResult, place: Place, file: Path) -> bool:
        """Record a new file in `result` if it is valid, or else its failure. True if valid."""
        try:
            if place == "FRED's API":
                fred_api.rewrite_as_csv(result.source, file)
            failure = self._validate(result.source, place, file)
        except DataError as error:
            failure = Failure(place, "invalid", str(error))
        if failure:
            result.failures.append(failure)
        else:
            result.origin, result.file = _origin(place), file
        return not failure

    def _validate(self, source: Source, place: Place, file: Path) -> Failure | None:
        """Return a failure if the file is invalid, or covers less than the local copy."""
        if cause := self.validation.download_error(source, file):
            return Failure(place, "invalid", cause)
        if self.allow_shorter or not self._has_valid_copy(source):
            return None
        cause = self.validation.lost_coverage(source, file, self.copy(source))
        return Failure(place, "shorter", cause) if cause else None

    def _failure_file(self, staged: Path) -> Path:
        return self.state / "failures" / staged.name

    def _recorded_failure(self, staged: Path, since: float) -> Failure | None:
        """Return the last failure to download this file, unless it is older than `since`."""
        if not (record := self._failure_file(staged)).is_file():
            return None
        when, *failure = json.loads(record.read_bytes())
        return Failure(*failure) if when >= since else None


def _origin(place: Place) -> Literal["mirror", "publisher"]:
    return "mirror" if place == "mirror" else "publisher"


def _is_url(mirror: str) -> bool:
    try:
        parts = urlsplit(mirror)
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.hostname)
