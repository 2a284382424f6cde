"""The fixtures that read the shipped rule files."""

from tests.pipeline.conftest import graphs, shipped_workflow

__all__ = ["graphs", "shipped_workflow"]
