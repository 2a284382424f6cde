"""Finding and downloading sources. Every request goes to a server of our own, on loopback."""

import email.utils
import gzip
import socket
import subprocess
import sys
import threading
import time
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from macrofin.data import web
from macrofin.data.catalogue import SOURCES
from macrofin.data.download import download
from macrofin.data.files import origin_file
from macrofin.data.locate import locate
from macrofin.errors import DataError, DownloadError, SettingsError
from tests.data.synthetic import zipped

OLD = b"observation_date,GDPC1\n2001-01-01,10000\n2001-04-01,10100\n"
NEW = OLD + b"2001-07-01,10200\n"
PAGE = b"\n<!DOCTYPE html><html><body>Down for maintenance</body></html>"
GDP = SOURCES["gdpc1_2012"]


class Handler(BaseHTTPRequestHandler):
    """Plays the answers listed for a path in turn, and then repeats the last."""

    def do_GET(self):
        self.server.requests.append(self.path)
        answers = self.server.answers.get(self.path, [reply(status=404)])
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        try:
            answer(self)
        except OSError:
            self.close_connection = True  # the client has given up, as it should

    def log_message(self, *args):
        pass


def reply(body=b"", status=200, **headers):
    def answer(handler):
        handler.send_response(status)
        for name, value in {"Content_Length": len(body), **headers}.items():
            handler.send_header(name.replace("_", "-"), str(value))
        handler.end_headers()
        handler.wfile.write(body)

    return answer


def stall(handler):
    handler.server.over.wait(30)


def trickle(handler):
    reply(Content_Length=10**6)(handler)
    while not handler.server.over.wait(0.01):
        handler.wfile.write(b"1")


def only_for_named_clients(handler):
    named = handler.headers.get("User-Agent", "").startswith("macrofin")
    reply(NEW, 200 if named else 403)(handler)


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.requests, server.answers, server.over = [], {}, threading.Event()
    server.url = f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.over.set()
    server.shutdown()
    server.server_close()


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """Record the pauses between attempts, and skip them."""
    taken = []
    clock = SimpleNamespace(sleep=taken.append, monotonic=time.monotonic, time=time.time)
    monkeypatch.setattr(web, "time", clock)
    return taken


@pytest.fixture
def publish(server):
    """Return a source whose publisher is the local server, which gives these answers."""

    def publish(*answers, source=GDP):
        server.answers[f"/publisher/{source.key}"] = list(answers)
        return replace(source, url=f"{server.url}/publisher/{source.key}")

    return publish


@pytest.fixture
def target(tmp_path):
    return tmp_path / "data_raw" / "downloaded" / GDP.path


@pytest.fixture
def earlier(write, target):
    return write(OLD, target)


def refresh(source, target):
    download(source, target, mirror=None, offline=False, refresh=True)


def find(source, tmp_path, mirror=None, offline=False):
    return locate([source], tmp_path / "data_raw", mirror=mirror, offline=offline)[source.key]


RECOVERIES = {
    "at once": [reply(NEW)],
    "504": [reply(status=504), reply(NEW)],
    "429": [reply(status=429, Retry_After=1), reply(NEW)],
    "user agent": [only_for_named_clients],
    "redirect": [reply(status=302, Location="/moved")],
    "broken off": [reply(NEW[:30], Content_Length=len(NEW)), reply(NEW)],
    "compressed": [reply(gzip.compress(NEW), Content_Encoding="gzip")],
}


@pytest.mark.parametrize("case", RECOVERIES)
def test_source_is_found_and_arrives(server, publish, tmp_path, target, case):
    server.answers["/moved"] = [reply(NEW)]
    location = find(publish(*RECOVERIES[case]), tmp_path)
    assert (location.origin, location.path) == ("publisher", target)
    assert not any(tmp_path.iterdir())

    download(publish(*RECOVERIES[case]), target, mirror=None, offline=False)
    assert target.read_bytes() == NEW
    assert origin_file(target).read_text() == "publisher\n"


def test_retry_after_is_obeyed_in_seconds_and_as_a_date(publish, target, pauses):
    later = email.utils.formatdate(time.time() + 100, usegmt=True)
    busy = [reply(status=429, Retry_After=wait) for wait in (7, later)]
    refresh(publish(*busy, reply(NEW)), target)
    assert pauses == [7, pytest.approx(100, abs=30)]


FAILURES = {
    "HTTP 504": (reply(status=504), 4),
    "HTTP 404": (reply(status=404), 1),
    "HTTP 403": (reply(status=403), 1),
    "try again in 86400 s": (reply(status=429, Retry_After=86400), 1),
    "a web page": (reply(PAGE), 1),
    "empty file": (reply(), 4),
    "broke off": (reply(NEW[:-3], Content_Length=len(NEW)), 4),
    "incomplete or damaged": (reply(zipped({"GDPC1.csv": NEW})[:80]), 1),
    "holds the series GDP,": (reply(NEW.replace(b"GDPC1", b"GDP")), 1),
    "larger than the limit": (reply(NEW, Content_Length=10**10), 1),
    "30 redirects": (reply(status=302, Location=f"/publisher/{GDP.key}"), 31),
}


@pytest.mark.parametrize("cause", FAILURES)
def test_failure_names_cause_and_remedy_and_keeps_the_earlier_file(server, publish, earlier, cause):
    answer, requests = FAILURES[cause]
    message = f"{cause}.*by hand and save it as data_raw.fred_2012dollars.GDPC1.csv"
    with pytest.raises(DownloadError, match=message):
        refresh(publish(answer), earlier)
    assert len(server.requests) == requests
    assert earlier.read_bytes() == OLD
    assert list(earlier.parent.iterdir()) == [earlier]


@pytest.mark.parametrize(
    ("answer", "cause"), [(stall, "no answer"), (trickle, "in time|took over")]
)
def test_waits_are_bounded(monkeypatch, publish, earlier, answer, cause):
    monkeypatch.setattr(web, "FETCH", replace(web.FETCH, silence=0.2, total=0.4))
    with pytest.raises(DownloadError, match=cause):
        refresh(publish(answer), earlier)
    assert earlier.read_bytes() == OLD


def test_size_is_limited_whatever_the_server_declares(monkeypatch, publish, target):
    monkeypatch.setattr(web, "MAX_BYTES", 1000)
    with pytest.raises(DownloadError, match="larger than the limit"):
        refresh(publish(reply(gzip.compress(NEW * 100), Content_Encoding="gzip")), target)
    assert not target.exists()


def test_only_a_refresh_asks_for_a_source_again(server, publish, tmp_path, earlier):
    source = publish(reply(NEW))
    assert find(source, tmp_path).origin == "downloaded"
    download(source, earlier, mirror=None, offline=False)
    assert (server.requests, earlier.read_bytes()) == ([], OLD)
    refresh(source, earlier)
    assert earlier.read_bytes() == NEW


def test_damaged_copy_is_fetched_again(publish, write, target):
    download(publish(reply(NEW)), write(PAGE, target), mirror=None, offline=False)
    assert target.read_bytes() == NEW


def test_offline_never_contacts_a_publisher(server, publish, tmp_path, target):
    source = publish(reply(NEW))
    assert "offline" in find(source, tmp_path, offline=True).reason
    with pytest.raises(DownloadError, match="offline"):
        download(source, target, mirror=None, offline=True, refresh=True)
    assert server.requests == []


@pytest.mark.parametrize("kind", ["folder", "url"])
def test_mirror_comes_before_an_earlier_copy(server, publish, write, tmp_path, earlier, kind):
    write(NEW, f"mirror/{GDP.path}")
    server.answers[f"/mirror/{GDP.path}"] = [reply(NEW)]
    mirror = str(tmp_path / "mirror") if kind == "folder" else f"{server.url}/mirror/"
    source = publish(reply(OLD))
    assert find(source, tmp_path, mirror, offline=True).origin == "mirror"
    download(source, earlier, mirror=mirror, offline=True)
    assert (earlier.read_bytes(), origin_file(earlier).read_text()) == (NEW, "mirror\n")
    assert not any(path.startswith("/publisher") for path in server.requests)


@pytest.mark.parametrize("answer", [reply(status=404), reply(PAGE)])
def test_publisher_supplies_what_the_mirror_lacks(server, publish, tmp_path, target, answer):
    server.answers[f"/{GDP.path}"] = [answer]
    source = publish(reply(NEW))
    assert find(source, tmp_path, server.url).origin == "publisher"
    download(source, target, mirror=server.url, offline=False)
    assert target.read_bytes() == NEW


def test_faulty_mirror_file_replaces_nothing(write, tmp_path, earlier):
    write(NEW + b"2001-10-01,oops\n", f"mirror/{GDP.path}")
    with pytest.raises(DownloadError, match=r"mirror.*GDPC1\.csv, line 5.*copy is unchanged"):
        download(GDP, earlier, mirror=str(tmp_path / "mirror"), offline=True)
    assert earlier.read_bytes() == OLD


def test_mirror_folder_must_exist(tmp_path):
    with pytest.raises(SettingsError, match="nowhere"):
        find(GDP, tmp_path, str(tmp_path / "nowhere"), offline=True)


@pytest.mark.parametrize(
    ("answer", "cause"), [(reply(PAGE), "web page"), (reply(status=503), "503"), (stall, "in time")]
)
def test_missing_source_says_why_and_what_to_do(monkeypatch, publish, tmp_path, answer, cause):
    if answer is stall:
        monkeypatch.setattr(web, "PROBE", replace(web.PROBE, total=0.2))
    source = publish(answer, source=SOURCES["dff"])
    location = find(source, tmp_path)
    assert location.origin == "missing"
    for part in (cause, source.url, str(tmp_path / "data_raw" / "DFF.csv")):
        assert part in location.reason


@pytest.mark.usefixtures("server")
def test_no_connection(tmp_path):
    with socket.socket() as closed:  # ours, but not listening
        closed.bind(("127.0.0.1", 0))
        source = replace(GDP, url=f"http://127.0.0.1:{closed.getsockname()[1]}/")
        assert "no connection" in find(source, tmp_path).reason


def test_sources_are_probed_at_the_same_time(publish, tmp_path):
    everyone = threading.Barrier(3, timeout=5)

    def when_all_have_asked(handler):
        everyone.wait()
        reply(NEW)(handler)

    sources = [publish(when_all_have_asked, source=SOURCES[k]) for k in ("dff", "dtb3", "usrec")]
    found = locate(sources, tmp_path, mirror=None, offline=False)
    assert {location.origin for location in found.values()} == {"publisher"}


def test_users_file_comes_first_and_stands_in_for_every_vintage(write, tmp_path):
    write(NEW, f"mirror/{GDP.path}")
    own = write(OLD, "data_raw/GDPC1.csv")
    location = find(GDP, tmp_path, str(tmp_path / "mirror"), offline=True)
    assert (location.origin, location.path) == ("user", own)
    assert "stands in for fred_2012dollars/GDPC1.csv" in location.reason
    assert find(SOURCES["gdpc1"], tmp_path, offline=True).path == own


def test_file_in_a_subfolder_stands_in_for_that_vintage_alone(write, tmp_path):
    own = write(OLD, f"data_raw/{GDP.path}")
    assert find(SOURCES["gdpc1"], tmp_path, offline=True).origin == "missing"
    write(NEW, "data_raw/GDPC1.csv")
    location = find(GDP, tmp_path, offline=True)
    assert (location.path, location.reason) == (own, "")


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ("dff", "dff.XLSX"),
        ("shiller", "ie_data.csv"),
        ("french_monthly", "F-F_Research_Data_Factors.CSV"),
        ("french_daily", "F-F_Research_Data_Factors_daily_TXT.zip"),
        ("own_stocks", "stock_returns.xlsx"),
    ],
)
def test_users_file_may_have_another_extension(write, tmp_path, key, name):
    own = write("", f"data_raw/{name}")
    assert find(SOURCES[key], tmp_path, offline=True).path == own


def test_of_two_files_the_run_says_which_it_uses(write, tmp_path):
    write("", "data_raw/DFF.xlsx")
    write("", "data_raw/DFF.csv")
    assert "DFF.csv is used, not DFF.xlsx" in find(SOURCES["dff"], tmp_path, offline=True).reason


def test_fred_md_and_fred_qd_are_told_apart_by_their_folders(write, tmp_path):
    own = write("", "data_raw/fred_md/current.csv")
    assert find(SOURCES["fred_md"], tmp_path, offline=True).path == own
    assert "fred_qd/current.csv" in find(SOURCES["fred_qd"], tmp_path, offline=True).reason
    write("", "data_raw/current.csv")
    with pytest.raises(DataError, match=r"could be FRED-MD or FRED-QD.*Move it"):
        find(SOURCES["fred_qd"], tmp_path, offline=True)


@pytest.mark.parametrize("key", ["fred_md", "fred_qd", "acm", "popthm"])
def test_download_of_the_companion_models_sources(publish, made_up_mirror, tmp_path, key):
    content = (made_up_mirror / SOURCES[key].path).read_bytes()
    source = publish(reply(content), source=SOURCES[key])
    download(source, tmp_path / source.path, mirror=None, offline=False)
    assert (tmp_path / source.path).read_bytes() == content


def test_absent_own_file_is_an_error_and_never_missing(tmp_path):
    with pytest.raises(DataError, match=r"fomc_surprises\.csv"):
        find(SOURCES["own_surprises"], tmp_path, offline=True)


def test_locating_does_not_load_pandas():
    code = (
        "import sys, macrofin.data.locate; sys.exit(bool({'pandas', 'numpy'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
