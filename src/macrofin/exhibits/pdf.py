"""Compile the exhibits with latexmk."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from macrofin.errors import MacrofinError


def compile_pdf(source: Path, target: Path, build_folder: Path) -> None:
    """Compile `source` to `target`. Raise an error if LaTeX fails or anything overflows a page."""
    if not shutil.which("latexmk"):
        raise MacrofinError(
            "The PDF needs latexmk. On Debian: apt-get install latexmk texlive-latex-recommended "
            "lmodern."
        )
    command = ["latexmk", "-pdf", "-g", "-halt-on-error", "-interaction=batchmode"]
    run = subprocess.run(
        [*command, f"-outdir={build_folder}", str(source)],
        env=os.environ | {"SOURCE_DATE_EPOCH": "0"},
        capture_output=True,
    )
    log = build_folder / f"{source.stem}.log"
    text = log.read_text(errors="replace") if log.exists() else run.stderr.decode(errors="replace")
    errors = re.findall(r"^(?:! |Overfull |LaTeX Warning: Float too large).*", text, re.MULTILINE)
    if run.returncode or errors:
        raise MacrofinError(
            "\n".join([f"LaTeX reported errors or overflowing boxes; see {log}.", *errors[:5]])
        )
    shutil.copyfile(build_folder / f"{source.stem}.pdf", target)
