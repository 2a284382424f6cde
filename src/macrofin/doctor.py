"""A report on the machine and the data sources, to paste into a bug report."""

import os
import platform
import shutil
import subprocess
import tempfile
from importlib import metadata
from pathlib import Path

from macrofin.data.catalogue import SOURCES, Source
from macrofin.data.download import Downloader, SearchResult
from macrofin.data.failures import api_key, causes, general_advice, without_secrets
from macrofin.data.locate import users_file
from macrofin.errors import DataError, MacrofinError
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
        file = folder / "config/config.yaml"
        config = load_config(file if file.exists() else None, {})
        lines.append(f"Mirror: {(config.mirror or 'none').partition('?')[0]}")
        lines.append(f"Offline: {'yes' if config.offline else 'no'}")
        lines += _source_lines(folder, config)
    except MacrofinError as error:
        lines.append(f"Sources: not looked for. {error}")
    text = without_secrets("\n".join(lines)).replace(f"{folder.absolute()}{os.sep}", "")
    home = Path.home()
    return text.replace(str(home), "~") if home.name else text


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
    mirror = config.mirror
    if mirror and (place := folder / Path(mirror).expanduser()).is_dir():
        mirror = str(place)
    with tempfile.TemporaryDirectory() as state:
        downloader = Downloader(
            folder / "data_raw",
            mirror=mirror,
            offline=config.offline,
            allow_shorter=config.allow_shorter,
            state=Path(state),
        )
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
    message = downloader.validation.read_error(source, location.path)
    return f"FAULTY: {message}" if message else f"good, from your file {location.path}"


def _download_status(result: SearchResult) -> str:
    if result.origin == "missing":
        return f"MISSING ({causes(result.failures)})"
    before = f" ({causes(result.failures)})" if result.failures else ""
    return f"good, from {_ORIGINS[result.origin]}{before}"
