"""HTTP with bounded waits: a quick look at whether a file is there, and the download itself."""

import threading
import time
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path

import requests
import urllib3

from macrofin.data.files import MAX_BYTES, is_web_page
from macrofin.errors import DownloadError

# Some publishers answer 403 to the default User-Agent of an HTTP library.
USER_AGENT = "macrofin (replication of published research in macro-finance)"


@dataclass(frozen=True, kw_only=True)
class Patience:
    """How long to wait for a server, in seconds, and how often to ask it."""

    connect: float
    silence: float  # between two bytes of the answer
    total: float  # for all attempts, and the pauses between them
    pause: float  # before the second attempt; it doubles with each further one
    attempts: int


PROBE = Patience(connect=3, silence=6, total=6, pause=0.25, attempts=3)
FETCH = Patience(connect=10, silence=30, total=300, pause=1, attempts=4)


class _PassingError(DownloadError):
    """A failure that may be over by the next attempt."""

    def __init__(self, message: str, retry_after: float = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


def probe(urls: Collection[str]) -> dict[str, str | None]:
    """Ask for the first bytes of all the URLs at once. Return each one's fault, or None."""
    faults: dict[str, str | None] = dict.fromkeys(urls, "no answer in time")

    def ask(url: str) -> None:
        try:
            _get(url, None, PROBE)
            faults[url] = None
        except DownloadError as error:
            faults[url] = str(error)

    # A name look-up obeys no time-out, and an executor would wait for it at exit.
    threads = [threading.Thread(target=ask, args=(url,), daemon=True) for url in urls]
    deadline = time.monotonic() + PROBE.total
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(deadline - time.monotonic(), 0))
    return dict(faults)


def fetch(url: str, target: Path) -> None:
    """Write the file at `url` to `target`, or raise a DownloadError that gives the cause."""
    _get(url, target, FETCH)


def _get(url: str, target: Path | None, patience: Patience) -> None:
    """Try until the file has arrived; without a target, until its first bytes have."""
    deadline = time.monotonic() + patience.total
    for attempt in range(patience.attempts):
        chunks = _stream(url, patience, deadline)
        try:
            if target is None:
                next(chunks)
            else:
                with target.open("wb") as file:
                    file.writelines(chunks)
            return
        except _PassingError as error:
            pause = max(patience.pause * 2**attempt, error.retry_after)
            if attempt + 1 == patience.attempts or time.monotonic() + pause > deadline:
                raise
            time.sleep(pause)


def _stream(url: str, patience: Patience, deadline: float) -> Iterator[bytes]:
    """Make one request, and yield its body in at least one piece."""
    too_large = f"the file is larger than the limit of {MAX_BYTES // 10**6} MB"
    headers, timeout = {"User-Agent": USER_AGENT}, (patience.connect, patience.silence)
    size = 0
    try:
        with requests.get(url, headers=headers, timeout=timeout, stream=True) as response:
            _check_status(response)
            if (response.raw.length_remaining or 0) > MAX_BYTES:
                raise DownloadError(too_large)
            # read1 returns whatever has come, so a trickle cannot outlast the deadline.
            while chunk := response.raw.read1(1 << 16, decode_content=True):
                if size == 0 and is_web_page(chunk):
                    raise DownloadError("the server sent a web page, not data")
                size += len(chunk)
                if size > MAX_BYTES:
                    raise DownloadError(too_large)
                if time.monotonic() > deadline:
                    raise DownloadError(f"the transfer took over {patience.total:g} seconds")
                yield chunk
    except (requests.Timeout, urllib3.exceptions.TimeoutError) as error:
        raise _PassingError("no answer in time") from error
    except requests.exceptions.SSLError as error:
        raise DownloadError("no secure connection could be made") from error
    except requests.ConnectionError as error:
        raise _PassingError("no connection") from error
    except urllib3.exceptions.HTTPError as error:
        raise _PassingError("the transfer broke off") from error
    except requests.RequestException as error:
        raise DownloadError(str(error).rstrip(".")) from error
    if size == 0:
        raise _PassingError("the server sent an empty file")


def _check_status(response: requests.Response) -> None:
    status = f"HTTP {response.status_code} {response.reason}".strip()
    if response.status_code in (408, 429, 500, 502, 503, 504):
        wait = _seconds(response.headers.get("Retry-After", ""))
        raise _PassingError(f"{status}; try again in {wait:.0f} s" if wait > 0 else status, wait)
    if response.status_code != 200:
        raise DownloadError(status)


def _seconds(retry_after: str) -> float:
    """Read a Retry-After header, which holds either seconds or a date."""
    if retry_after.isdecimal():
        return float(retry_after)
    date = parsedate_tz(retry_after)
    return mktime_tz(date) - time.time() if date else 0
