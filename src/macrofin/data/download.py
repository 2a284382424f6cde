"""Bring a source into data_raw/downloaded/, without ever putting a good copy at risk."""

import shutil
from pathlib import Path

from macrofin.data.catalogue import Source
from macrofin.data.checks import read_source
from macrofin.data.files import check_size, origin_file
from macrofin.data.locate import in_mirror, probe_mirror, remedy
from macrofin.data.web import fetch
from macrofin.errors import DataError, DownloadError


def download(
    source: Source, target: Path, *, mirror: str | None, offline: bool, refresh: bool = False
) -> None:
    """Copy a source from the mirror to `target`, or else fetch it from its publisher.

    The publisher is asked only if there is no good copy yet, or with `refresh`.
    """
    if mirror and not probe_mirror([source], mirror)[source.key]:
        _install(source, in_mirror(source, mirror), target, "mirror")
    elif not refresh and _is_good(source, target):
        return
    elif source.url and not offline:
        _install(source, source.url, target, "publisher")
    else:
        cause = "the run is offline" if source.url else "it has no public address"
        raise DownloadError(f"{source.title} cannot be downloaded: {cause}. {remedy(source)}")


def _is_good(source: Source, path: Path) -> bool:
    try:
        read_source(source, path)
    except DataError:
        return False
    return True


def _install(source: Source, address: Path | str, target: Path, origin: str) -> None:
    """Write beside the target, read what came, and only then move it into place."""
    part = target.with_name(f"{target.name}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(address, Path):
            check_size(address)
            shutil.copyfile(address, part)
        else:
            fetch(address, part)
        read_source(source, part)
        part.replace(target)
        origin_file(target).write_text(f"{origin}\n", encoding="utf-8")
    except (DataError, DownloadError, OSError) as error:
        cause = str(error).replace(str(part), source.name).rstrip(".")
        kept = " The earlier copy is unchanged." if target.exists() else ""
        raise DownloadError(
            f"{source.title} could not be fetched from {address}: {cause}.{kept} {remedy(source)}"
        ) from error
    finally:
        if part.exists():
            part.unlink()
