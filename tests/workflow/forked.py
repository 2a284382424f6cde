"""Snakemake's command line, in a fork of a process that has imported Snakemake already.

Those imports take a second, and the tests start Snakemake dozens of times. Nothing of
macrofin is imported beforehand, and the jobs are new interpreters as always.
"""

import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["tests.workflow.preloaded"])


def snakemake(arguments: list[str], folder: Path, environment: dict[str, str]) -> tuple[int, bytes]:
    """Return the exit status, and all that was printed."""
    with tempfile.NamedTemporaryFile() as output:
        process = FORKS.Process(target=_main, args=(arguments, folder, environment, output.name))
        process.start()
        process.join()
        return process.exitcode, output.read()


def _main(arguments: list[str], folder: Path, environment: dict[str, str], output: str) -> None:
    from snakemake.cli import main

    file = os.open(output, os.O_WRONLY | os.O_APPEND)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(file, stream.fileno())
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))
    sys.argv = ["snakemake", *arguments]
    main()
