"""Draw each paper's rule graph into docs/images/. Run it as `make graphs`; it needs Graphviz."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from macrofin.papers.registry import PAPERS
from macrofin.project import create_project
from tests.data.synthetic import write_mirror

IMAGES = Path(__file__).parent / "images"
# Every paper has these, and they would only crowd the picture.
LEFT_OUT = {"download_source", "describe_scenario", "score_paper", *PAPERS, "comparison"}
STYLE = """rankdir=LR; nodesep=0.15; ranksep=0.4; bgcolor=white;
node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=10, height=0.3];
edge [color="#8a8a8a", arrowsize=0.6];"""


def rule_edges(project: Path, target: str) -> set[tuple[str, str]]:
    """Return the pairs of rules of which the first feeds the second, as Snakemake finds them."""
    # At effort=test no archived long run stands in, so the samplers show too.
    settings = ["--config", "mirror=mirror", "offline=true", "effort=test"]
    command = [sys.executable, "-m", "snakemake", target, "--rulegraph", "dot", *settings]
    graph = subprocess.run(command, cwd=project, capture_output=True, text=True, check=True).stdout
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    return {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph)}


def draw(paper: str, edges: set[tuple[str, str]], own_rules: list[str]) -> None:
    """Write the SVG file. The rules of the paper's own file are blue."""
    shown = sorted(edge for edge in edges if not LEFT_OUT & set(edge))
    nodes = [
        f'{rule} [fillcolor="{"#d6e6f5" if rule in own_rules else "#f2f2f2"}"];'
        for rule in sorted({rule for edge in shown for rule in edge})
    ]
    source = "\n".join(["digraph {", STYLE, *nodes, *(f"{a} -> {b};" for a, b in shown), "}"])
    target = IMAGES / f"rules_{paper}.svg"
    subprocess.run(["dot", "-Tsvg", "-o", target], input=source, text=True, check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        create_project(project := Path(folder))
        write_mirror(project / "mirror")
        comparison = rule_edges(project, "comparison")
        for paper in PAPERS:
            text = (project / f"workflow/rules/{paper}.smk").read_text(encoding="utf-8")
            own, edges = re.findall(r"^rule (\w+)", text, re.MULTILINE), rule_edges(project, paper)
            draw(paper, edges | {edge for edge in comparison if set(edge) & set(own)}, own)


if __name__ == "__main__":
    main()
