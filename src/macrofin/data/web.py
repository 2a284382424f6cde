"""Fetch a file over HTTP: little patience for a connection, and much once there is one."""

import logging
import queue
import re
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from typing import Any

import requests
import urllib3

from macrofin.data.faults import Kind, without_secrets
from macrofin.data.files import MAX_BYTES, is_web_page
from macrofin.data.hosts import LIBRARY_AGENT, OUR_AGENT, Host, Slot, host_name
from macrofin.errors import DownloadError


@dataclass(frozen=True, kw_only=True)
class Patience:
    """How long to wait for a server, in seconds, and how often to ask it."""

    address: float  # for each of a host's addresses, of which the first may be a dead IPv6 route
    connect: float  # for the name look-up, all the addresses and the TLS handshake
    silence: float  # between two bytes of the answer
    total: float  # for all attempts, and the pauses between them
    pause: float  # before the second attempt; it doubles with each further one
    attempts: int


PATIENCE = Patience(address=4, connect=6, silence=30, total=900, pause=1, attempts=4)
LONGEST_PAUSE = 120


class TransferError(DownloadError):
    """A request failed. With `retry_after`, which may be zero, a later one may succeed."""

    def __init__(self, kind: Kind, cause: str, retry_after: float | None = None) -> None:
        super().__init__(without_secrets(cause))
        self.kind, self.retry_after = kind, retry_after


class Client:
    """Fetches files, from any number of threads, and remembers how each host has behaved."""

    def __init__(self, locks: Path) -> None:
        self.locks = locks
        self.hosts: dict[str, Host] = {}

    def fetch(self, url: str, target: Path, received: Callable[[int], object]) -> None:
        """Write the file at `url` to `target`, or raise a TransferError that gives the cause.

        `received` is told the size of each piece as it comes.
        """
        name = host_name(url)
        host = self.hosts.setdefault(name, Host.named(name))
        with host.slot(self.locks) as slot:
            if host.given_up:
                raise host.given_up
            try:
                self._persist(host, slot, url, target, received)
                host.failures = 0
            except TransferError as error:
                _count_failure(host, error)
                raise

    def _persist(
        self, host: Host, slot: Slot, url: str, target: Path, received: Callable[[int], object]
    ) -> None:
        started = time.monotonic()
        deadline = started + PATIENCE.total
        agent, has_switched, retries = host.agent, False, 0
        while True:
            if host.paced:
                slot.rest()
            try:
                with _session(agent) as session:
                    response = _ask(session, url)
                    slot.note_answer()
                    host.has_answered, host.agent = True, agent
                    host.paced |= response.status_code == 429
                    with response:
                        return _save(response, target, deadline, received)
            except TransferError as error:
                if error.kind == "silent" and not has_switched:
                    agent = OUR_AGENT if agent is LIBRARY_AGENT else LIBRARY_AGENT
                    has_switched = True
                    continue
                pause = max(PATIENCE.pause * 2**retries, error.retry_after or 0)
                retries += 1
                too_long = pause > min(LONGEST_PAUSE, deadline - time.monotonic())
                if too_long or retries >= self._attempts(host, error, started):
                    raise
                time.sleep(pause)

    def _attempts(self, host: Host, error: TransferError, started: float) -> int:
        if error.retry_after is None or host.failures >= 2:
            return 1
        if error.kind == "unreachable" and not host.has_answered:
            # While no host has answered there may be no network, and the build should start.
            is_online = any(other.has_answered for other in list(self.hosts.values()))
            return 2 if is_online or time.monotonic() - started < PATIENCE.address / 2 else 1
        return PATIENCE.attempts


def _count_failure(host: Host, error: TransferError) -> None:
    """Stop asking a host that is down, or each of its files would cost the same wait."""
    if error.kind in ("unreachable", "silent", "busy"):
        host.failures += 1
    is_down = error.kind in ("unreachable", "silent") and (
        not host.has_answered or host.failures > 2
    )
    if is_down or (error.retry_after or 0) > LONGEST_PAUSE:
        host.given_up = error


class _BoundedAdapter(requests.adapters.HTTPAdapter):
    """Bounds the whole of connecting. A name look-up obeys no time-out of requests."""

    def get_connection_with_tls_context(self, *arguments: Any, **options: Any) -> Any:
        pool: Any = super().get_connection_with_tls_context(*arguments, **options)
        plain = type(pool).ConnectionCls

        def connect(connection: Any) -> None:
            _connect_in_time(lambda: plain.connect(connection))

        pool.ConnectionCls = type(plain.__name__, (plain,), {"connect": connect})
        return pool


def _connect_in_time(connect: Callable[[], None]) -> None:
    outcome: queue.Queue[Exception | None] = queue.Queue()

    def attempt() -> None:
        try:
            connect()
            outcome.put(None)
        except Exception as error:
            outcome.put(error)

    threading.Thread(target=attempt, daemon=True).start()  # an executor would wait for it at exit
    try:
        error = outcome.get(timeout=PATIENCE.connect)
    except queue.Empty:
        error = TimeoutError()
    if isinstance(error, TimeoutError):
        raise TransferError("unreachable", "no connection in time", 0)
    if error:
        raise error


def _session(agent: str | None) -> requests.Session:
    session = requests.Session()
    for scheme in ("http://", "https://"):
        session.mount(scheme, _BoundedAdapter())
    if agent:
        session.headers["User-Agent"] = agent
    return session


def _ask(session: requests.Session, url: str) -> requests.Response:
    """Wait for the head of the answer. The library's errors quote the URL, so none is chained."""
    try:
        return session.get(url, timeout=(PATIENCE.address, PATIENCE.silence), stream=True)
    except requests.ReadTimeout:
        failure = TransferError("silent", "no answer in time")
    except requests.exceptions.SSLError as error:
        cause = re.sub(r"^\[.*?\] | \(_ssl\.c:\d+\)", "", str(_root_cause(error)))
        failure = TransferError("insecure", f"no secure connection: {cause}")
    except requests.exceptions.ProxyError:
        failure = TransferError("unreachable", "no connection through the proxy", 0)
    except requests.ConnectionError as error:
        if error.args and isinstance(error.args[0], urllib3.exceptions.ProtocolError):
            failure = TransferError("busy", "the server hung up without an answer", 0)
        else:
            failure = TransferError("unreachable", "no connection", 0)
    except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
        failure = TransferError("refused", str(error).rstrip("."))
    raise failure


def _root_cause(error: BaseException) -> BaseException:
    while inner := error.__cause__ or error.__context__:
        error = inner
    return error


def _save(
    response: requests.Response, target: Path, deadline: float, received: Callable[[int], object]
) -> None:
    _check_status(response)
    too_large = f"the file is larger than the limit of {MAX_BYTES // 10**6} MB"
    if (response.raw.length_remaining or 0) > MAX_BYTES:
        raise TransferError("faulty", too_large)
    has_known_end = response.raw.length_remaining is not None or response.raw.chunked
    size, first, last = 0, b"", b""
    try:
        with target.open("wb") as file:
            # read1 returns whatever has come, so a trickle cannot outlast the deadline.
            while chunk := response.raw.read1(1 << 16, decode_content=True):
                size, first, last = size + len(chunk), first or chunk, chunk
                if is_web_page(first):
                    raise TransferError("broken", "the server sent a web page, not data")
                if size > MAX_BYTES:
                    raise TransferError("faulty", too_large)
                if time.monotonic() > deadline:
                    raise TransferError("broken", f"the transfer took over {PATIENCE.total:g} s")
                file.write(chunk)
                received(len(chunk))
    except urllib3.exceptions.TimeoutError:
        raise TransferError("silent", "no answer in time, midway through the file") from None
    except urllib3.exceptions.HTTPError:
        raise TransferError("broken", "the transfer broke off", 0) from None
    if size == 0:
        raise TransferError("broken", "the server sent an empty file", 0)
    # Without a declared length, only the end of a line shows that a table of text is whole.
    is_table = b"\x00" not in first and not first.startswith(b"{")
    if is_table and not has_known_end and not last.endswith((b"\n", b"\r")):
        raise TransferError("broken", "the transfer broke off within a line", 0)


def _check_status(response: requests.Response) -> None:
    status = f"HTTP {response.status_code} {response.reason}".strip()
    if response.status_code in (408, 429, 500, 502, 503, 504):
        wait = max(_seconds(response.headers.get("Retry-After", "")), 0)
        raise TransferError(
            "busy", f"{status}, try again in {wait:.0f} s" if wait else status, wait
        )
    if response.status_code != 200:
        raise TransferError("moved" if response.status_code in (404, 410) else "refused", status)


def _seconds(retry_after: str) -> float:
    """Read a Retry-After header, which holds either seconds or a date."""
    if retry_after.isdecimal():
        return float(retry_after)
    date = parsedate_tz(retry_after)
    return mktime_tz(date) - time.time() if date else 0


def _hide_secrets(record: logging.LogRecord) -> bool:
    record.msg, record.args = without_secrets(record.getMessage()), ()
    return True


# urllib3 logs each URL, and with it FRED's key, to anyone who turns on debugging.
for _logger in ("urllib3.connection", "urllib3.connectionpool", "urllib3.util.retry"):
    logging.getLogger(_logger).addFilter(_hide_secrets)
