"""The check against the archive, on results of one number."""

from pathlib import Path

import pytest

from macrofin.errors import SettingsError
from macrofin.pipeline.archive import check_build, refresh, require_effort
from macrofin.pipeline.results import Result


def exhibits(premium: float, checksum: str = "old") -> dict[str, dict[str, Result]]:
    values = {"numbers": {"premium": premium}, "monte_carlo_errors": {}}
    return {"mine": {"table_1": Result(values=values, inputs={"DFF.csv": checksum})}}


@pytest.fixture(autouse=True)
def archive(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    list(refresh(exhibits(6.0), [], "standard"))


@pytest.mark.parametrize(
    ("premium", "checksum", "failed", "phrase"),
    [
        (6.0001, "old", False, ""),
        (6.01, "old", True, "the data are the same)\n    table_1/premium: 6 -> 6.01"),
        (6.01, "new", True, "the data changed (other checksums: DFF.csv)\n    table_1/premium"),
        (6.0, "new", False, "no number moved, although the data changed"),
    ],
)
def test_the_check_tells_data_from_code(
    premium: float, checksum: str, failed: bool, phrase: str
) -> None:
    verdict = check_build(exhibits(premium, checksum), {})
    assert verdict.failed == failed
    assert phrase in "\n".join(verdict.lines)


def test_a_check_of_nothing_fails() -> None:
    assert check_build({"other": exhibits(6.0)["mine"]}, {}).failed


def test_efforts_are_not_mixed() -> None:
    require_effort("standard")
    with pytest.raises(SettingsError, match="effort=standard"):
        require_effort("test")


def test_a_refresh_removes_the_older_copy_of_a_deleted_scenario() -> None:
    old, fresh = Path("archive/a/estimates/var.json"), Path("built/mine/estimates/var.json")
    for value, path in enumerate([old, fresh]):
        path.parent.mkdir(parents=True)
        Result(values={"slope": value}, settings={"start": "2001"}).save(path)
    list(refresh({}, [str(fresh)], "standard"))
    assert [path.parts[1] for path in Path("archive").glob("*/estimates/*")] == ["mine"]
