"""A report on the machine and the data sources, to paste into a bug report."""

import os
import platform
import shutil
import subprocess
import tempfile
from importlib import metadata
from pathlib import Path

from macrofin.data.catalogue import SOURCES, Source
from macrofin.data.download import Downloader, Supply
from macrofin.data.faults import advice, api_key, causes, without_secrets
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

    What is not at hand is downloaded and read, unless the settings say offline, and then thrown
    away. Nothing is written in `folder`, which need not be a project.
    """
    lines = [
        f"macrofin: {_version('macrofin')}",
        f"Python: {platform.python_version()} ({platform.python_implementation()})",
        f"Platform: {platform.platform()}, {platform.machine()}, {os.cpu_count()} cores",
        f"Packages: {', '.join(f'{name} {_version(name)}' for name in _PACKAGES)}",
        f"LaTeX: {'; '.join(map(_program, ('pdflatex', 'latexmk')))}",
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
        lines += _sources(folder, config)
    except MacrofinError as error:
        lines.append(f"Sources: not looked for. {error}")
    text = without_secrets("\n".join(lines)).replace(f"{folder.absolute()}{os.sep}", "")
    home = Path.home()
    return text.replace(str(home), "~") if home.name else text


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def _program(name: str) -> str:
    if not (path := shutil.which(name)):
        return f"{name} not found"
    try:
        run = subprocess.run([path, "--version"], capture_output=True, timeout=20, check=True)
    except (OSError, subprocess.SubprocessError):
        return f"{name} does not run"
    return run.stdout.decode(errors="replace").strip().partition("\n")[0].strip()


def _sources(folder: Path, config: Config) -> list[str]:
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
        states = {key: _own_state(source, downloader) for key, source in SOURCES.items()}
        supplies = downloader.find(SOURCES[key] for key, text in states.items() if not text)
    states |= {key: _state(supply) for key, supply in supplies.items()}
    width = max(len(source.path) for source in SOURCES.values())
    remedies = (line for s in supplies.values() for line in advice(s.source, s.faults))
    rows = [f"  {SOURCES[key].path:{width}}  {text}" for key, text in states.items()]
    return ["Sources:", *rows, *dict.fromkeys(remedies)]


def _own_state(source: Source, downloader: Downloader) -> str:
    """Describe the user's file for a source; say nothing if a download should supply it."""
    try:
        location = users_file(source, downloader.data_raw, required=False)
    except DataError as error:
        return f"FAULTY: {error}"
    if location is None:
        return "not supplied; needed only under the setting `own`" if source.own else ""
    refusal = downloader.verdicts.refusal(source, location.path)
    return f"FAULTY: {refusal}" if refusal else f"good, from your file {location.path}"


def _state(supply: Supply) -> str:
    if supply.origin == "missing":
        return f"MISSING ({causes(supply.faults)})"
    before = f" ({causes(supply.faults)})" if supply.faults else ""
    return f"good, from {_ORIGINS[supply.origin]}{before}"
