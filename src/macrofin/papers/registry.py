"""The papers that the workflow can build. Each has a package here and workflow/rules/NAME.smk."""

from macrofin.papers import published_file
from macrofin.papers.at2023.scenario import AmisanoTristaniScenario
from macrofin.papers.cpv2020.scenario import CampbellPfluegerViceiraScenario
from macrofin.papers.cw2020.scenario import CrealWuScenario
from macrofin.papers.hkm2021.scenario import HorvathKaszabMarsalScenario
from macrofin.papers.own_model.scenario import OwnModelScenario
from macrofin.papers.p2025.scenario import PfluegerScenario
from macrofin.papers.pr2020.scenario import PfluegerRinaldiScenario
from macrofin.papers.pr2022.scenario import PfluegerRinaldiJournalScenario
from macrofin.pipeline.scenario import Scenario

# In the report's order. A scenario that names no paper belongs to the first.
PAPERS: dict[str, type[Scenario]] = {
    "pr2020": PfluegerRinaldiScenario,
    "cpv2020": CampbellPfluegerViceiraScenario,
    "pr2022": PfluegerRinaldiJournalScenario,
    "p2025": PfluegerScenario,
    "cw2020": CrealWuScenario,
    "hkm2021": HorvathKaszabMarsalScenario,
    "at2023": AmisanoTristaniScenario,
    "own_model": OwnModelScenario,
}
# The papers with published numbers, which the scorecard and the comparison cover.
PUBLISHED_PAPERS = [paper for paper in PAPERS if published_file(paper).exists()]
