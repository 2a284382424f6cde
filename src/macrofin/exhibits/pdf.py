"""Compile the exhibits with latexmk."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from macrofin.errors import MacrofinError


def compile_pdf(source: Path, target: Path, scratch: Path) -> None:
    """Compile `source` in `scratch`, and refuse the result if anything overflows its page."""
    if not shutil.which("latexmk"):
        raise MacrofinError(
            "The PDF needs latexmk. On Debian: apt-get install latexmk texlive-latex-recommended "
            "lmodern."
        )
    command = ["latexmk", "-pdf", "-g", "-halt-on-error", "-interaction=batchmode"]
    run = subprocess.run(
        [*command, f"-outdir={scratch}", str(source)],
        env=os.environ | {"SOURCE_DATE_EPOCH": "0"},
        capture_output=True,
    )
    log = scratch / f"{source.stem}.log"
    text = log.read_text(errors="replace") if log.exists() else run.stderr.decode(errors="replace")
    faults = re.findall(r"^(?:! |Overfull |LaTeX Warning: Float too large).*", text, re.MULTILINE)
    if run.returncode or faults:
        raise MacrofinError("\n".join([f"LaTeX found faults; see {log}.", *faults[:5]]))
    shutil.copyfile(scratch / f"{source.stem}.pdf", target)
