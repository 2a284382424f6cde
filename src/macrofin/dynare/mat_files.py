"""Read MATLAB's .mat files, with limits on their size."""

import io
import struct
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import scipy

from macrofin.dynare.source import read_bytes
from macrofin.errors import SettingsError

MAX_MAT_BYTES = 100_000_000  # on disk
MAX_UNPACKED_BYTES = 250_000_000  # of all the variables, once decompressed
_HEADER_BYTES = 128
_COMPRESSED = 15  # the data type miCOMPRESSED of the MAT-file format
_CHUNK_BYTES = 16_384  # zlib expands its input about a thousandfold at most


def load_mat(path: Path, variable_names: Sequence[str] | None = None) -> dict[str, Any]:
    """Return a .mat file's variables by name: all of them, or those in `variable_names`.

    Structs become dicts, and axes of length one are dropped, as by `scipy.io.loadmat` with
    `simplify_cells`. A name that the file lacks is left out.
    """
    content = read_bytes(path, MAX_MAT_BYTES)
    if content.startswith((b"# Created by Octave", b"# name:", b"Octave-1-")):
        raise SettingsError(
            f"{path} is in Octave's own format. Load it in Octave, and save it again with -v7."
        )
    if content.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise SettingsError(
            f"{path} is in the HDF5 format of -v7.3. Load it in MATLAB, and save it again with -v7."
        )
    try:
        _check_unpacked_size(path, content)
        variables = scipy.io.loadmat(
            io.BytesIO(content), variable_names=variable_names, simplify_cells=True
        )
    except SettingsError:
        raise
    except Exception:  # SciPy raises errors of many types for a damaged file
        raise SettingsError(
            f"{path} is not a .mat file, or is damaged. Save it again with -v7."
        ) from None
    return {name: value for name, value in variables.items() if not name.startswith("__")}


def _check_unpacked_size(path: Path, content: bytes) -> None:
    """Add up the sizes of the variables, decompressing a chunk at a time to bound the memory."""
    byte_order = {b"IM": "<", b"MI": ">"}.get(content[_HEADER_BYTES - 2 : _HEADER_BYTES])
    if byte_order is None:  # only files of version 5 to 7 have this mark, and can be compressed
        return
    position, total = _HEADER_BYTES, 0
    while position + 8 <= len(content):
        data_type, size = struct.unpack_from(f"{byte_order}II", content, position)
        start, position = position + 8, min(position + 8 + size, len(content))
        decompressor = zlib.decompressobj()
        for offset in range(start, position, _CHUNK_BYTES):
            chunk = content[offset : min(offset + _CHUNK_BYTES, position)]
            total += len(decompressor.decompress(chunk) if data_type == _COMPRESSED else chunk)
            if total > MAX_UNPACKED_BYTES:
                raise SettingsError(
                    f"{path} unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes. "
                    "Save it again with only the variables that are needed."
                )
        if not size:  # SciPy rejects the file here
            return
