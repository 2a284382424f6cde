"""A report on the machine and the data sources, to paste into a bug report."""

import os
import platform
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import metadata
from pathlib import Path

import pandas as pd

from macrofin.data.catalogue import OWN_COLUMNS, SOURCES, Source
from macrofin.data.checks import read_source, warn_of_problems
from macrofin.data.download import Downloader, SearchResult
from macrofin.data.failures import api_key, causes, general_advice, without_secrets
from macrofin.data.locate import benchmarks_at_hand, users_file
from macrofin.data.market import warn_if_unlike_market
from macrofin.data.own_files import validated
from macrofin.errors import DataError, MacrofinError, MacrofinWarning
from macrofin.pipeline.settings import Config, load_config

_PACKAGES = ("snakemake", "numpy", "scipy", "pandas", "numba", "matplotlib", "requests", "urllib3")
_NETWORK_VARIABLES = ("HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY", "REQUESTS_CA_BUNDLE")
_ORIGINS = {
    "mirror": "the mirror",
    "downloaded": "an earlier download",
    "publisher": "its publisher",
}


def report(folder: Path) -> str:
    """Describe Python, the platform, LaTeX and each source, as a build in `folder` would find them.

    Unless the settings say offline, sources with no local copy are downloaded to a temporary folder
    and validated. Nothing is written in `folder`, which need not be a project.
    """
    lines = [
        f"macrofin: {_package_version('macrofin')}",
        f"Python: {platform.python_version()} ({platform.python_implementation()})",
        f"Platform: {platform.platform()}, {platform.machine()}, {os.cpu_count()} cores",
        f"Packages: {', '.join(f'{name} {_package_version(name)}' for name in _PACKAGES)}",
        f"LaTeX: {'; '.join(map(_program_version, ('pdflatex', 'latexmk')))}",
        f"Project: {'yes' if (folder / 'Snakefile').is_file() else 'none in this folder'}",
        f"FRED_API_KEY: {'set' if api_key() else 'not set'}",
    ]
    given = [name for name in _NETWORK_VARIABLES if os.getenv(name) or os.getenv(name.lower())]
    lines.append(f"Network variables set: {', '.join(given) or 'none'}")
    try:
        config = _config(folder)
        lines.append(f"Mirror: {(config.mirror or 'none').partition('?')[0]}")
        lines.append(f"Offline: {'yes' if config.offline else 'no'}")
        lines += _source_lines(folder, config)
    except MacrofinError as error:
        lines.append(f"Sources: not looked for. {error}")
    text = without_secrets("\n".join(lines)).replace(f"{folder.absolute()}{os.sep}", "")
    home = Path.home()
    return text.replace(str(home), "~") if home.name else text


def warn_of_file(format: str, path: Path, frame: pd.DataFrame, folder: Path) -> None:
    """Give the warnings that a build in `folder` would give for a file that `read` returned."""
    warn_of_problems(format, path, frame)
    for kind in (kind for kind in OWN_COLUMNS if kind == format):
        try:
            validated(kind, path, frame)
        except DataError as error:
            warnings.warn(f"{error} A build would refuse this file.", MacrofinWarning, stacklevel=2)
    if format == "stocks":
        with suppress(MacrofinError), _downloader(folder, _config(folder)) as downloader:
            _compare_with_french(path, frame, downloader)


def _config(folder: Path) -> Config:
    file = folder / "config/config.yaml"
    return load_config(file if file.exists() else None, {})


@contextmanager
def _downloader(folder: Path, config: Config) -> Iterator[Downloader]:
    """Yield a downloader with a build's settings, which writes only to a temporary folder."""
    mirror = config.mirror
    if mirror and (place := folder / Path(mirror).expanduser()).is_dir():
        mirror = str(place)
    with tempfile.TemporaryDirectory() as state:
        yield Downloader(
            folder / "data_raw",
            mirror=mirror,
            offline=config.offline,
            allow_shorter=config.allow_shorter,
            state=Path(state),
        )


def _compare_with_french(path: Path, frame: pd.DataFrame, downloader: Downloader) -> None:
    locations = benchmarks_at_hand(downloader).values()
    french = [read_source(at.source, at.found or at.path) for at in locations]
    warn_if_unlike_market(path, frame["stock_return"], french)


def _package_version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def _program_version(name: str) -> str:
    if not (path := shutil.which(name)):
        return f"{name} not found"
    try:
        run = subprocess.run([path, "--version"], capture_output=True, timeout=20, check=True)
    except (OSError, subprocess.SubprocessError):
        return f"{name} does not run"
    return run.stdout.decode(errors="replace").strip().partition("\n")[0].strip()


def _source_lines(folder: Path, config: Config) -> list[str]:
    """Return a line with each source's status, followed by any advice."""
    with _downloader(folder, config) as downloader:
        statuses = {key: _users_file_status(source, downloader) for key, source in SOURCES.items()}
        results = downloader.find(SOURCES[key] for key, text in statuses.items() if not text)
    statuses |= {key: _download_status(result) for key, result in results.items()}
    width = max(len(source.path) for source in SOURCES.values())
    remedies = (line for s in results.values() for line in general_advice(s.source, s.failures))
    rows = [f"  {SOURCES[key].path:{width}}  {text}" for key, text in statuses.items()]
    return ["Sources:", *rows, *dict.fromkeys(remedies)]


def _users_file_status(source: Source, downloader: Downloader) -> str:
    """Describe the user's file for a source. An empty string means that it is to be downloaded."""
    try:
        location = users_file(source, downloader.data_raw, required=False)
    except DataError as error:
        return f"FAULTY: {error}"
    if location is None:
        return "not supplied; needed only under the setting `own`" if source.own else ""
    if message := downloader.validation.read_error(source, location.path):
        return f"FAULTY: {message}"
    with warnings.catch_warnings(record=True, action="always", category=MacrofinWarning) as caught:
        frame = read_source(source, location.path)
        if source.format == "stocks":
            _compare_with_french(location.path, frame, downloader)
    found = dict.fromkeys(str(w.message) for w in caught if w.category is MacrofinWarning)
    status = f"{'usable' if found else 'good'}, from your file {location.path}"
    return "\n    Warning: ".join([status, *found])


def _download_status(result: SearchResult) -> str:
    if result.origin == "missing":
        return f"MISSING ({causes(result.failures)})"
    before = f" ({causes(result.failures)})" if result.failures else ""
    return f"good, from {_ORIGINS[result.origin]}{before}"
