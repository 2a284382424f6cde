"""One folder a paper: its settings, model, estimation, exhibits and printed numbers."""

from pathlib import Path


def published_file(paper: str) -> Path:
    """Return the file of the numbers that a paper prints."""
    return Path(__file__).parent / paper / "published.yaml"
