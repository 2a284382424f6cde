"""The report of `macrofin doctor`."""

import platform
import re
from pathlib import Path

import pytest

from macrofin.data.catalogue import SOURCES
from macrofin.doctor import report
from tests.data.server import reply, serve

GDP = "observation_date,GDPC1\n2001-01-01,10000\n2001-04-01,10100\n"


@pytest.fixture(autouse=True)
def offline(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("MACROFIN_OFFLINE", "1")
    monkeypatch.setenv("MACROFIN_MIRROR", "")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))


def test_outside_a_project_it_lists_the_machine_and_every_source(tmp_path: Path) -> None:
    text = report(tmp_path)
    assert f"Python: {platform.python_version()}" in text
    assert "LaTeX: pdflatex not found" in text
    assert all(f"  {source.path} " in text for source in SOURCES.values())
    assert re.search(r"fred/DFF.csv +MISSING \(publisher: offline\)", text)
    assert not any(tmp_path.iterdir())


def test_it_gives_each_state_and_no_secret(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    (data_raw := tmp_path / "project/data_raw").mkdir(parents=True)
    (data_raw / "DFF.csv").write_text("<html>Not found</html>")
    monkeypatch.setenv("FRED_API_KEY", "secretkey")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serve() as server:
        server.answers["/fred/GDPC1.csv"] = server.answers["/fred/PCEC.csv"] = [reply(GDP.encode())]
        monkeypatch.setenv("MACROFIN_MIRROR", server.url.replace("//", "//me:secret@"))
        text = report(data_raw.parent)
    assert re.search(r"fred/GDPC1.csv +good, from the mirror", text)
    assert re.search(r"fred/PCEC.csv +MISSING \(mirror: the file holds the series GDPC1", text)
    assert re.search(r"fred/DFF.csv +FAULTY: data_raw/DFF.csv: .*web page", text)
    assert "FRED_API_KEY: set" in text
    assert "secret" not in text and str(tmp_path) not in text


def test_a_faulty_setting_is_part_of_the_report(tmp_path: Path) -> None:
    (config := tmp_path / "project/config").mkdir(parents=True)
    (config / "config.yaml").write_text(f"mirror: {tmp_path}/nowhere")
    assert "Sources: not looked for. The mirror '~/nowhere' is neither" in report(config.parent)
