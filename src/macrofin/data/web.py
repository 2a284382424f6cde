"""Download one file over HTTP, with time-outs, urllib3's retries and a size limit."""

import json
import logging
import re
import time
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

import requests
import urllib3
from requests.adapters import HTTPAdapter
from urllib3.util import Retry

from macrofin.data.failures import Kind, without_secrets
from macrofin.data.file_types import is_web_page
from macrofin.data.files import MAX_BYTES
from macrofin.errors import DownloadError

ST_LOUIS_FED = "stlouisfed.org"
# The Federal Reserve Board's site is reported to refuse a library's default User-Agent. FRED is
# reported to stall any other, so the St. Louis Fed is the one host that does not get this one.
BROWSER_LIKE_AGENT = "Mozilla/5.0 (compatible; macrofin)"

CONNECT_TIMEOUT = 4.0  # seconds; short, so that a build without a network starts soon
READ_TIMEOUT = 30.0  # seconds without a byte from the server
TRANSFER_TIMEOUT = 900.0  # seconds for the body of one file
BUSY_STATUSES = (408, 429, 500, 502, 503, 504)
RETRY = Retry(
    total=4,
    connect=1,
    read=1,
    other=0,  # such as a certificate error, which would only recur
    status_forcelist=BUSY_STATUSES,
    backoff_factor=5,  # waits of 0, 10, 20 and 40 s, as FRED's rate limit is per minute
    retry_after_max=60,
    raise_on_status=False,
)


class TransferError(DownloadError):
    """A download failed. The message contains no password or API key."""

    def __init__(self, kind: Kind, cause: str) -> None:
        super().__init__(without_secrets(cause))
        self.kind = kind


def host_name(url: str) -> str:
    """Return the host of a URL. FRED, ALFRED, the API and the bank's own site count as one."""
    parts = urlsplit(url)
    if f".{parts.hostname}".endswith(f".{ST_LOUIS_FED}"):
        return ST_LOUIS_FED
    return parts.netloc.rpartition("@")[2].lower()


def fetch(url: str, target: Path, on_chunk: Callable[[int], object]) -> None:
    """Write the file at `url` to `target`, or raise a TransferError that gives the cause.

    `on_chunk` is called with the size in bytes of each chunk received.
    """
    with requests.Session() as session:
        for scheme in ("http://", "https://"):
            session.mount(scheme, HTTPAdapter(max_retries=RETRY))
        if host_name(url) != ST_LOUIS_FED:
            session.headers["User-Agent"] = BROWSER_LIKE_AGENT
        with _get(session, url) as response:
            _check_status(response)
            _save(response, target, on_chunk)


def _get(session: requests.Session, url: str) -> requests.Response:
    """Send the request, and return once the response's headers have arrived."""
    try:
        return session.get(url, timeout=(CONNECT_TIMEOUT, READ_TIMEOUT), stream=True)
    except requests.exceptions.SSLError as error:
        cause = re.sub(r"^\[.*?\] | \(_ssl\.c:\d+\)", "", str(_root_cause(error)))
        failure = TransferError("tls", f"no secure connection: {cause}")
    except requests.exceptions.ProxyError:
        failure = TransferError("unreachable", "no connection through the proxy")
    except requests.ConnectionError as error:
        # Once the retries are used up, requests reports all three cases as a ConnectionError.
        reason = getattr(error.args[0], "reason", None)
        if isinstance(reason, urllib3.exceptions.ReadTimeoutError):
            failure = TransferError("timeout", "the request timed out")
        elif isinstance(reason, urllib3.exceptions.ProtocolError):
            failure = TransferError("busy", "the server closed the connection without a response")
        else:
            failure = TransferError("unreachable", "no connection")
    except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
        failure = TransferError("refused", str(error).rstrip("."))
    # Raised here so as not to chain the library's error, which quotes the URL with its API key.
    raise failure


def _root_cause(error: BaseException) -> BaseException:
    while inner := error.__cause__ or error.__context__:
        error = inner
    return error


def _check_status(response: requests.Response) -> None:
    if response.status_code == 200:
        return
    status = f"HTTP {response.status_code} {response.reason}".strip()
    if message := _error_message(response):
        status += f', "{message}"'
    if response.status_code in BUSY_STATUSES:
        raise TransferError("busy", status)
    raise TransferError("moved" if response.status_code in (404, 410) else "refused", status)


def _error_message(response: requests.Response) -> str:
    """Return the `error_message` that FRED's API sends with an error, as one line, or else ""."""
    try:
        message = json.loads(response.raw.read(4096, decode_content=True))["error_message"]
    except (ValueError, KeyError, TypeError, RecursionError, urllib3.exceptions.HTTPError):
        return ""
    printable = "".join(letter if letter.isprintable() else " " for letter in str(message))
    return " ".join(printable.split())


def _save(response: requests.Response, target: Path, on_chunk: Callable[[int], object]) -> None:
    """Stream the body to `target`, and refuse one that is too large, incomplete or a web page."""
    deadline = time.monotonic() + TRANSFER_TIMEOUT
    too_large = f"the file is larger than the limit of {MAX_BYTES // 10**6} MB"
    if (response.raw.length_remaining or 0) > MAX_BYTES:
        raise TransferError("invalid", too_large)
    has_known_end = response.raw.length_remaining is not None or response.raw.chunked
    size, first, last = 0, b"", b""
    try:
        with target.open("wb") as file:
            # read1 returns whatever has arrived, so a very slow server cannot outlast the deadline.
            while chunk := response.raw.read1(1 << 16, decode_content=True):
                size, first, last = size + len(chunk), first or chunk, chunk
                if is_web_page(first):
                    raise TransferError("broken", "the server sent a web page, not data")
                if size > MAX_BYTES:
                    raise TransferError("invalid", too_large)
                if time.monotonic() > deadline:
                    raise TransferError("broken", f"the transfer took over {TRANSFER_TIMEOUT:g} s")
                file.write(chunk)
                on_chunk(len(chunk))
    except urllib3.exceptions.TimeoutError:
        raise TransferError("timeout", "the transfer timed out") from None
    except urllib3.exceptions.HTTPError:
        raise TransferError("broken", "the transfer was interrupted") from None
    if size == 0:
        raise TransferError("broken", "the server sent an empty file")
    # Without a declared length, only a final line break shows that a text table is complete.
    is_table = b"\x00" not in first and not first.startswith(b"{")
    if is_table and not has_known_end and not last.endswith((b"\n", b"\r")):
        raise TransferError("broken", "the transfer was interrupted within a line")


def _hide_secrets(record: logging.LogRecord) -> bool:
    record.msg, record.args = without_secrets(record.getMessage()), ()
    return True


# urllib3 logs each URL, and with it FRED's key, when logging is turned on.
for _logger in ("urllib3.connection", "urllib3.connectionpool", "urllib3.util.retry"):
    logging.getLogger(_logger).addFilter(_hide_secrets)
