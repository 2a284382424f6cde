"""Throw-away projects, built by Snakemake itself and never from the network."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).parents[2]
NAME = "a&b 50%_#1<é"  # stands for the how-to's my_sample
LABEL = "R&D <b>100%</b> #1 a_b"


@dataclass(frozen=True)
class Run:
    status: int
    output: str
    log: str  # Snakemake's full output, which a dry run prints

    @property
    def jobs(self) -> Counter[str]:
        """How many jobs of each rule ran, or would run."""
        return Counter(re.findall(r"^(?:local)?rule (.+):$", self.log, re.MULTILINE))

    def ends_plainly(self, *phrases: str) -> None:
        """Assert that the run ended in status 2 and a message with these phrases."""
        assert self.status == 2, self.output
        assert "Traceback" not in self.output
        message = self.output.rpartition("\nError: ")[2]
        assert "Error in rule" not in message
        for phrase in phrases:
            assert phrase in message


@dataclass(frozen=True)
class Project:
    folder: Path
    environment: dict[str, str]
    processors: int | None = None  # jobs at once, if not one for each of the machine's
    prefix: tuple[str, ...] = ()  # a command that runs Snakemake

    def __truediv__(self, path: str) -> Path:
        return self.folder / path

    def setting(self, **variables: object) -> "Project":
        changes = {name: str(value) for name, value in variables.items()}
        return replace(self, environment=self.environment | changes)

    def copy(self, folder: Path) -> "Project":
        shutil.copytree(self.folder, folder)
        return replace(self, folder=folder)

    def write(self, path: str, text: str) -> None:
        (self / path).parent.mkdir(parents=True, exist_ok=True)
        (self / path).write_text(text, encoding="utf-8")

    def start(self, *arguments: str, **options: Any) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [*self.prefix, sys.executable, "-m", "snakemake", *arguments, *self._limit()],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            **options,
        )

    def attempt(self, *arguments: str, **options: Any) -> Run:
        earlier = set(self.folder.glob(".snakemake/log/*"))
        process = self.start(*arguments, **options)
        printed, status = process.communicate()[0], process.returncode
        output = printed.decode(errors="replace")
        logs = set(self.folder.glob(".snakemake/log/*")) - earlier
        log = "".join(path.read_text(encoding="utf-8", errors="replace") for path in logs)
        return Run(status, output, log or output)

    def run(self, *arguments: str, **options: Any) -> Run:
        run = self.attempt(*arguments, **options)
        assert run.status == 0, run.output[-5000:]
        return run

    def plan(self, *arguments: str) -> Counter[str]:
        return self.run(*arguments, "--dry-run").jobs

    def results(self) -> dict[Path, bytes]:
        folders = [self / name for name in ("data_processed", "figures", "tables")]
        files = [path for folder in folders for path in folder.rglob("*") if path.is_file()]
        return {path.relative_to(self.folder): path.read_bytes() for path in files}

    def _limit(self) -> list[str]:
        return ["--resources", f"processors={self.processors}"] if self.processors else []


@dataclass(frozen=True)
class Build:
    project: Project
    run: Run


def section(heading: str, page: str) -> str:
    text = (REPOSITORY / f"docs/{page}.md").read_text(encoding="utf-8")
    return text.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def how_to(heading: str, page: str = "scenarios") -> tuple[dict[str, str], list[str]]:
    """Return the files and the arguments to snakemake in one section of a page of docs/."""
    text = section(heading, page)
    files = dict(re.findall(r"```yaml\n# (\S+)\n(.*?)```", text, re.DOTALL))
    (command,) = re.findall(r"```sh\nsnakemake (.*?)\n```", text)
    return files, shlex.split(command)


def edit(path: Path, old: str = "", new: str = "# edited\n") -> None:
    """Change a file, and date it far back so that only its content gives the change away."""
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    os.utime(path, (1e9, 1e9))
