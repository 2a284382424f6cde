"""Finding and downloading sources. Every request goes to a server of our own, on loopback."""

import email.utils
import gzip
import json
import logging
import socket
import threading
import time
from dataclasses import replace
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest
import urllib3

from macrofin.data import fred_api, transfers, validation_cache, web
from macrofin.data.catalogue import SOURCES, panel_sources
from macrofin.data.download import Downloader
from macrofin.data.files import origin_file
from macrofin.data.locate import locate
from macrofin.data.panels import build_panel
from macrofin.data.recipes.inputs import Inputs
from macrofin.errors import DownloadError, SettingsError
from tests.data.server import reply, serve, stall
from tests.data.synthetic import zipped

OLD = b"observation_date,GDPC1\n2001-01-01,10000\n2001-04-01,10100\n"
NEW = OLD + b"2001-07-01,10200\n"
PAGE = b"\n<!DOCTYPE html><html><body>Down for maintenance</body></html>"
GDP = SOURCES["gdpc1_2012"]
MANY = [replace(GDP, key=f"gdp{i}", path=f"many/{i}.csv") for i in range(6)]
KEY = "0123456789abcdef0123456789abcdef"


def trickle(handler):
    reply(Content_Length=10**6)(handler)
    while not handler.server.over.wait(0.01):
        handler.wfile.write(b"1")


def hang_up(handler):
    handler.close_connection = True


@pytest.fixture(autouse=True)
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("FRED_API_KEY", raising=False)
    monkeypatch.setattr(transfers, "FRED_DELAY", 0)
    with serve() as server:
        monkeypatch.setattr(fred_api, "OBSERVATIONS", f"{server.url}/api")
        yield server


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """Record the pauses between attempts, and skip them."""
    taken = []
    clock = SimpleNamespace(sleep=taken.append, time=time.time)
    monkeypatch.setattr(urllib3.util.retry, "time", clock)
    return taken


@pytest.fixture
def as_fred(monkeypatch):
    """Treat the local server as the St. Louis Fed's."""
    monkeypatch.setattr(web, "ST_LOUIS_FED", "127.0.0.1")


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


@pytest.fixture
def run(tmp_path):
    """Return the downloader of a new run."""

    def run(mirror=None, offline=False, **settings):
        return Downloader(tmp_path / "data_raw", mirror=mirror, offline=offline, **settings)

    return run


@pytest.fixture(params=["folder", "url"])
def mirror_with(request, server, write, tmp_path):
    def mirror_with(content):
        write(content, f"mirror/{GDP.path}")
        server.answers[f"/mirror/{GDP.path}"] = [reply(content)]
        return str(tmp_path / "mirror") if request.param == "folder" else f"{server.url}/mirror/"

    return mirror_with


def find(source, downloader, **options):
    return locate([source], downloader, **options)[source.key]


def origins(sources, downloader):
    return [location.origin for location in locate(sources, downloader).values()]


def download(source, downloader):
    downloader.install(downloader.find([source], renew="from mirror")[source.key])


def refresh(source, downloader):
    downloader.install(downloader.refresh([source])[source.key])


RECOVERIES = {
    "at once": [reply(NEW)],
    "504": [reply(status=504), reply(NEW)],
    "429": [reply(status=429, Retry_After=1), reply(NEW)],
    "hung up": [hang_up, reply(NEW)],
    "redirect": [reply(status=302, Location="/moved")],
    "no length": [reply(NEW, Content_Length=None)],
    "compressed": [reply(gzip.compress(NEW), Content_Encoding="gzip")],
}


@pytest.mark.parametrize("case", RECOVERIES)
def test_the_plan_fetches_and_the_job_only_installs(server, publish, run, target, case, capsys):
    server.answers["/moved"] = [reply(NEW)]
    source = publish(*RECOVERIES[case])
    location = find(source, run())
    assert (location.origin, location.path) == ("publisher", target)
    assert not target.parent.exists()
    assert f"[1/1] {GDP.path}" in capsys.readouterr().err

    server.requests.clear()
    download(source, run())
    assert (server.requests, target.read_bytes()) == ([], NEW)
    assert origin_file(target).read_text() == "publisher\n"
    assert not location.found.exists()


def test_retry_after_is_obeyed_for_up_to_a_minute(publish, run, pauses):
    tomorrow = email.utils.formatdate(time.time() + 86400, usegmt=True)
    busy = [reply(status=429, Retry_After=wait) for wait in (7, tomorrow)]
    refresh(publish(*busy, reply(NEW)), run())
    assert pauses == [7, 60]


def test_the_retries_outlast_a_rate_limit_per_minute(publish, run, pauses):
    def limited(handler):
        reply(NEW, 200 if sum(pauses) > 60 else 429)(handler)

    assert find(publish(limited), run()).origin == "publisher"


BY_HAND, FIX = "Download http.* by hand", "Fix that in a copy"
FAILURES = {
    "HTTP 504": (reply(status=504), 5, BY_HAND),
    "HTTP 404": (reply(status=404), 1, "Get GDPC1.csv from"),
    "HTTP 403": (reply(status=403), 1, BY_HAND),
    "HTTP 429": (reply(status=429, Retry_After=86400), 5, BY_HAND),
    "closed the connection": (hang_up, 2, BY_HAND),
    "a web page": (reply(PAGE), 1, BY_HAND),
    "empty file": (reply(), 1, BY_HAND),
    "interrupted": (reply(NEW[:-3], Content_Length=len(NEW)), 1, BY_HAND),
    "within a line": (reply(NEW[:-2], Content_Length=None), 1, BY_HAND),
    "within its last number": (reply(NEW[:-1] + b"."), 1, FIX),
    "incomplete or damaged": (reply(zipped({"GDPC1.csv": NEW})[:80]), 1, FIX),
    "holds the series GDP,": (reply(NEW.replace(b"GDPC1", b"GDP")), 1, FIX),
    "larger than the limit": (reply(NEW, Content_Length=10**10), 1, FIX),
    "30 redirects": (reply(status=302, Location=f"/publisher/{GDP.key}"), 31, BY_HAND),
}


@pytest.mark.parametrize("cause", FAILURES)
def test_a_failure_counts_as_missing_and_keeps_an_earlier_file(
    server, publish, run, write, target, cause
):
    answer, requests, remedy = FAILURES[cause]
    source, plan = publish(answer), run()
    assert find(source, plan).origin == "missing"
    message = f"{cause}.*{remedy}.* save it as .*data_raw.fred_2012dollars.GDPC1.csv"
    with pytest.raises(DownloadError, match=message):
        download(source, run(started=plan.started))
    assert len(server.requests) == requests  # the job does not ask again

    write(OLD, target)
    with pytest.raises(DownloadError, match=f"{cause}.*copy is unchanged"):
        refresh(source, run())
    assert {path: path.read_bytes() for path in target.parent.iterdir()} == {target: OLD}
    assert not list(plan.state.glob("staged/*"))


SHORTER = {
    "begins later": NEW.replace(b"2001-01-01,10000\n", b"") + b"2001-10-01,10300\n",
    "ends earlier": OLD,
    "has a hole": NEW.replace(b"10100", b"") + b"2001-10-01,10300\n",
    "is cut in its last line": NEW[:-1] + b".2",
}


@pytest.mark.parametrize("case", SHORTER)
def test_a_copy_that_covers_less_replaces_one_only_on_request(
    mirror_with, run, write, target, case
):
    good = write(NEW[:-1] + b".25\n", target).read_bytes()
    mirror = mirror_with(SHORTER[case])
    download(GDP, run(mirror, offline=True))
    with pytest.raises(
        DownloadError, match=r"mirror: it (covers less|is truncated).*allow_shorter=true"
    ):
        refresh(GDP, run(mirror, offline=True))
    assert target.read_bytes() == good
    refresh(GDP, run(mirror, offline=True, allow_shorter=True))
    assert target.read_bytes() == SHORTER[case]


@pytest.mark.parametrize(("answer", "cause"), [(stall, "timed out"), (trickle, "timed out|took")])
def test_waits_are_bounded(monkeypatch, publish, run, earlier, answer, cause):
    monkeypatch.setattr(web, "READ_TIMEOUT", 0.1)
    monkeypatch.setattr(web, "TRANSFER_TIMEOUT", 0.3)
    with pytest.raises(DownloadError, match=cause):
        refresh(publish(answer), run())
    assert earlier.read_bytes() == OLD


def test_size_is_limited_whatever_the_server_declares(monkeypatch, publish, run):
    monkeypatch.setattr(web, "MAX_BYTES", 1000)
    source = publish(reply(gzip.compress(NEW * 100), Content_Encoding="gzip"))
    assert "larger than the limit" in find(source, run()).reason


def test_all_of_freds_sites_count_as_one_host():
    for source in SOURCES.values():
        if source.url:
            is_fred = source.format in ("fred", "fred_md")
            assert (web.host_name(source.url) == web.ST_LOUIS_FED) == is_fred


def test_fred_gets_the_librarys_agent_and_other_hosts_a_browsers(request, server, publish, run):
    refresh(publish(reply(NEW)), run())
    request.getfixturevalue("as_fred")
    refresh(publish(reply(NEW)), run())
    assert server.agents == ["Mozilla", "python-requests"]


@pytest.mark.parametrize(("answer", "cause"), [(stall, "timed out"), (reply(status=503), "503")])
def test_a_host_that_keeps_failing_is_skipped(monkeypatch, server, publish, run, answer, cause):
    monkeypatch.setattr(web, "READ_TIMEOUT", 0.1 if answer is stall else 30)
    locations = locate([publish(answer, source=source) for source in MANY], run()).values()
    assert all(cause in at.reason and "FRED_API_KEY" in at.notes[0] for at in locations)
    assert len(set(server.requests)) <= 3  # a third may start before the second has failed


def test_one_failing_file_does_not_cost_the_others(publish, run):
    downloader = run()
    statuses = dict(zip(MANY, [500, 200, 500, 200], strict=False))
    found = [find(publish(reply(NEW, n), source=s), downloader) for s, n in statuses.items()]
    assert [at.origin for at in found] == ["missing", "publisher"] * 2


def test_a_host_gets_two_requests_at_a_time(server, publish, run):
    open_now, most, pair = set(), [], threading.Barrier(2, timeout=10)

    def in_pairs(handler):
        open_now.add(handler)
        pair.wait()
        time.sleep(0.05)
        most.append(len(open_now))
        open_now.remove(handler)
        reply(NEW)(handler)

    assert set(origins([publish(in_pairs, source=s) for s in MANY], run())) == {"publisher"}
    assert (max(most), len(server.requests)) == (2, len(MANY))


@pytest.mark.usefixtures("as_fred")
def test_freds_rate_limit_is_never_met(monkeypatch, server, publish, run):
    monkeypatch.setattr(transfers, "FRED_DELAY", 0.2)
    times = []

    def limited(handler):
        times.append(now := time.time())
        reply(NEW, 429 if sum(now - then < 0.19 for then in times) > 2 else 200)(handler)

    assert set(origins([publish(limited, source=s) for s in MANY], run())) == {"publisher"}
    assert len(server.requests) == len(MANY)


def test_an_unreachable_host_is_not_tried_for_each_file(monkeypatch, run):
    tried, fetch = [], web.fetch
    monkeypatch.setattr(web, "fetch", lambda url, *rest: (tried.append(url), fetch(url, *rest)))
    with socket.socket() as closed:  # ours, but not listening
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/"
        locations = locate([replace(s, url=url + s.key) for s in MANY], run()).values()
    assert all("no connection" in at.reason for at in locations)
    assert len(tried) <= transfers.THREADS_PER_HOST


def test_a_tls_error_keeps_its_cause_and_names_the_remedy(publish, run):
    source = publish(reply(NEW))
    location = find(replace(source, url=source.url.replace("http:", "https:")), run())
    assert "no secure connection: " in location.reason
    assert "Max retries" not in location.reason
    assert "REQUESTS_CA_BUNDLE" in location.notes[0]


def observations(values, **more):
    rows = [{"date": date, "value": value} for date, value in values.items()]
    return json.dumps({"count": len(rows), "observations": rows} | more).encode()


def test_with_a_key_freds_api_gives_the_vintage(monkeypatch, server, publish, run, target):
    monkeypatch.setenv("FRED_API_KEY", f"{KEY}\n")
    values = {"2000-10-01": ".", "2001-01-01": "10000", "2001-04-01": "10100"}
    server.answers["/api"] = [reply(observations(values))]
    download(publish(reply(NEW)), run())
    (request,) = server.requests
    assert parse_qs(urlsplit(request).query) == {
        "series_id": ["GDPC1"],
        "file_type": ["json"],
        "realtime_start": [GDP.vintage],
        "realtime_end": [GDP.vintage],
        "api_key": [KEY],
    }
    assert target.read_bytes() == OLD.replace(b"GDPC1\n", b"GDPC1_20200901\n2000-10-01,\n")


@pytest.mark.parametrize(
    "answer",
    [
        reply(status=400),
        reply(status=503),
        hang_up,
        reply(status=302, Location=f"gopher://127.0.0.1/?api_key={KEY}"),
        reply(observations({"2001-01-01": KEY})),
        reply(observations({"2001-01-01": "10000"}, count=300)),
        reply(b"[]"),
    ],
)
def test_freds_site_stands_in_for_its_api_and_the_key_goes_nowhere(
    monkeypatch, server, publish, run, tmp_path, answer, capsys, caplog
):
    monkeypatch.setenv("FRED_API_KEY", KEY)
    caplog.set_level(logging.DEBUG)
    server.answers["/api"] = [answer]
    location = find(publish(reply(NEW)), run())
    assert location.found.read_bytes() == NEW
    assert "FRED's API" in location.notes[0]
    assert "api_key=***" in caplog.text
    files = [(path, path.read_bytes()) for path in tmp_path.rglob("*") if path.is_file()]
    assert KEY not in str([location, capsys.readouterr(), caplog.text, files])


def fred_error(status, message):
    return reply(json.dumps({"error_code": status, "error_message": message}).encode(), status)


@pytest.mark.parametrize(
    ("status", "message", "shown", "blames_key"),
    [
        (400, "Bad Request.  The series\ndoes not exist.", "The series does not exist.", False),
        (400, f"The api_key {KEY} is not registered.", "api_key *** is not registered.", True),
        (429, "Exceeded Rate Limit", "Exceeded Rate Limit", False),
    ],
)
def test_freds_own_error_message_is_shown(
    monkeypatch, server, publish, run, status, message, shown, blames_key
):
    monkeypatch.setenv("FRED_API_KEY", KEY)
    server.answers["/api"] = [fred_error(status, message)]
    location = find(publish(reply(status=404)), run())
    assert shown in location.reason
    assert ("Fix or unset FRED_API_KEY." in location.notes) == blames_key


def test_a_429_from_freds_api_is_waited_out(monkeypatch, server, publish, run, pauses):
    def limited(handler):
        data = reply(observations({"2001-01-01": "10000", "2001-04-01": "10100"}))
        (data if sum(pauses) > 60 else fred_error(429, "Exceeded Rate Limit"))(handler)

    monkeypatch.setenv("FRED_API_KEY", KEY)
    server.answers["/api"] = [limited]
    location = find(publish(reply(status=404)), run())
    assert (location.origin, location.notes, pauses) == ("publisher", (), [10, 20, 40])


def test_only_a_refresh_asks_for_a_source_again(server, publish, run, earlier):
    source = publish(reply(NEW))
    assert find(source, run(f"{server.url}/mirror")).origin == "downloaded"
    download(source, run())
    assert (server.requests, earlier.read_bytes()) == ([], OLD)
    refresh(source, run())
    assert earlier.read_bytes() == NEW


def test_damaged_copy_is_fetched_again(publish, run, write, target):
    write(PAGE, target)
    assert "earlier download: " in find(GDP, run(offline=True)).reason
    download(publish(reply(NEW)), run())
    assert target.read_bytes() == NEW


def test_offline_never_contacts_a_publisher(monkeypatch, server, publish, run):
    monkeypatch.setenv("FRED_API_KEY", KEY)
    source = publish(reply(NEW))
    assert "offline" in find(source, run(offline=True)).reason
    with pytest.raises(DownloadError, match="offline"):
        refresh(source, run(offline=True))
    assert server.requests == []


def test_a_dry_run_asks_no_one_and_expects_what_the_last_run_found(server, publish, run, tmp_path):
    source = publish(reply(status=403), reply(NEW))
    assert find(source, run(f"{server.url}/mirror"), dry_run=True).origin == "mirror"
    assert find(source, run(), dry_run=True).origin == "publisher"
    assert (server.requests, list(tmp_path.iterdir())) == ([], [])
    assert find(source, run()).origin == find(source, run(), dry_run=True).origin == "missing"
    assert find(source, run()).origin == find(source, run(), dry_run=True).origin == "publisher"
    assert len(server.requests) == 2


def test_mirror_comes_before_an_earlier_copy(server, publish, mirror_with, run, earlier):
    download(publish(reply(OLD)), run(mirror_with(NEW)))
    assert (earlier.read_bytes(), origin_file(earlier).read_text()) == (NEW, "mirror\n")
    assert not any(path.startswith("/publisher") for path in server.requests)


@pytest.mark.parametrize(
    ("content", "cause"), [(PAGE, "web page"), (NEW + b"2001-10-01,oops\n", "line 5")]
)
def test_a_faulty_mirror_is_named_and_the_next_place_is_tried(
    publish, mirror_with, run, target, content, cause
):
    mirror = mirror_with(content)
    with pytest.raises(DownloadError, match=f"mirror: .*{cause}.*publisher: offline.*Replace the"):
        download(GDP, run(mirror, offline=True))
    source = publish(reply(NEW), reply(status=404))
    location = find(source, run(mirror))
    assert location.origin == "publisher"
    assert cause in location.notes[0]
    download(source, run(mirror))
    assert find(source, run(mirror, offline=True)).origin == "downloaded"
    with pytest.raises(DownloadError, match=f"mirror: .*{cause}.*copy is unchanged"):
        refresh(source, run(mirror, offline=True))
    assert target.read_bytes() == NEW


def test_publisher_supplies_what_the_mirror_lacks(server, publish, run):
    location = find(publish(reply(NEW)), run(server.url))
    assert (location.origin, location.notes) == ("publisher", ())


def test_mirror_folder_must_exist(run, tmp_path):
    with pytest.raises(SettingsError, match="nowhere"):
        find(GDP, run(str(tmp_path / "nowhere"), offline=True))


@pytest.mark.parametrize("key", ["fred_md", "fred_qd", "acm", "popthm"])
def test_a_file_is_read_once_until_the_readers_change(
    monkeypatch, publish, made_up_mirror, run, key
):
    readings, read = [], validation_cache._read
    monkeypatch.setattr(
        validation_cache, "_read", lambda *file: (readings.append(file), read(*file))
    )
    content = (made_up_mirror / SOURCES[key].path).read_bytes()
    source = publish(reply(content), source=SOURCES[key])
    location = find(source, run())
    download(source, run())
    assert location.path.read_bytes() == content
    assert find(source, run(str(made_up_mirror))).origin == "mirror"
    assert len(readings) == 1
    monkeypatch.setattr(validation_cache, "code_checksum", lambda _: "edited")
    find(source, run())
    assert len(readings) == 2


def test_the_further_columns_checked_on_arrival_are_those_read(monkeypatch, made_up_mirror):
    more, columns = {}, Inputs.columns

    def spy(inputs, role, names):
        names, source = tuple(names), inputs.sources[role]
        beyond = tuple(name for name in names if name not in source.columns)
        more.setdefault(source.key, {})[panel] = beyond
        return columns(inputs, role, names)

    monkeypatch.setattr(Inputs, "columns", spy)
    for panel in validation_cache.MORE_COLUMNS["gsw_nominal"]:
        sources = panel_sources(panel)
        build_panel(panel, {role: made_up_mirror / s.path for role, s in sources.items()})
    assert more == validation_cache.MORE_COLUMNS
