"""The manual's generated pages, its index and its links."""

import re
from pathlib import Path

import pytest

from docs.write_reference import DOCS, PAGES
from macrofin.papers.registry import PAPERS

README = DOCS.parent / "README.md"


@pytest.mark.parametrize("file", PAGES)
def test_a_generated_page_is_up_to_date(file):
    assert (DOCS / file).read_text(encoding="utf-8") == PAGES[file](), "run `make reference`"


@pytest.mark.parametrize("paper", PAPERS)
def test_every_scenario_key_is_described(paper):
    sections = (DOCS / "keys.md").read_text(encoding="utf-8").split("\n## ")
    headings = ("Every paper", "The habit papers", PAPERS[paper].title)
    own = [text for text in sections if text.startswith(headings)]
    assert set(PAPERS[paper].model_fields) <= set(re.findall(r"^\| `(\w+)`", "".join(own), re.M))


def test_the_readme_lists_every_page():
    index = README.read_text(encoding="utf-8")
    assert [page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in index] == []


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in [README, *DOCS.glob("*.md")]:
        for link in re.findall(r"\]\((?!http)([^)\s]+)\)", page.read_text(encoding="utf-8")):
            file, _, anchor = link.partition("#")
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []
