"""The interpreter's path as a shell needs it, since Snakemake puts it into commands as it is."""

import re
import shlex
import sys


def quoted_interpreter(path: str, platform: str = sys.platform) -> str:
    """Return `path` as one word of the platform's shell. A path that needs no quotes gets none."""
    if platform != "win32":
        return shlex.quote(path)
    # cmd.exe takes only double quotes, and no path on Windows can contain one.
    return path if re.fullmatch(r"[\w.:\\/-]+", path) else f'"{path}"'
