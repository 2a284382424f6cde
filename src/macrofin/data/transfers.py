"""Download many files in parallel, two at a time from each host, and show the progress."""

import os
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from macrofin.data import web
from macrofin.data.web import TransferError, host_name

THREADS_PER_HOST = 2
# Seconds that a thread waits before each request to the St. Louis Fed. FRED drops bursts of
# requests, and its API allows two a second.
FRED_DELAY = 1.0


@dataclass(frozen=True)
class Transfer:
    """One file to download."""

    name: str  # shown to the user
    url: str
    target: Path

    @property
    def part(self) -> Path:
        """The temporary file that receives the download. The caller moves it to `target`."""
        return self.target.with_name(f"{self.target.name}.{os.getpid()}.part")


class Client:
    """Downloads files, and skips a host that is down, so that it is not waited for once per file.

    A host is down once it could not be reached, or was busy or timed out for two files in a row.
    """

    def __init__(self) -> None:
        self._consecutive_failures: Counter[str] = Counter()  # by host
        self._down: dict[str, TransferError] = {}  # the last error of each host that is down

    def fetch(self, transfer: Transfer, on_chunk: Callable[[int], object]) -> TransferError | None:
        """Download a file to `transfer.part`. Return the error, or None on success."""
        host = host_name(transfer.url)
        if host in self._down:
            return self._down[host]
        if host == web.ST_LOUIS_FED:
            time.sleep(FRED_DELAY)
        transfer.part.parent.mkdir(parents=True, exist_ok=True)
        try:
            web.fetch(transfer.url, transfer.part, on_chunk)
        except TransferError as error:
            if error.kind in ("timeout", "busy"):
                self._consecutive_failures[host] += 1
            if error.kind == "unreachable" or self._consecutive_failures[host] >= 2:
                self._down[host] = error
            return error
        self._consecutive_failures[host] = 0
        return None


def fetch_all(
    client: Client, transfers: Sequence[Transfer], origin: str
) -> Iterator[tuple[Transfer, TransferError | None]]:
    """Yield each transfer as it ends, with its error or None. Temporary files are removed last.

    `origin`, such as "the mirror", names the servers in the progress message.
    """
    total = len(transfers)
    print(f"Asking {origin} for {total} data file{'s' if total > 1 else ''}.", file=sys.stderr)
    # A terminal gets a running count of bytes; a log gets only the line for each file.
    bar = tqdm(desc="Downloading", unit="B", unit_scale=True, leave=False, disable=None)
    cancelled = threading.Event()

    def on_chunk(size: int) -> None:
        if cancelled.is_set():  # after Ctrl-C, do not wait for the rest of a large file
            raise CancelledError
        bar.update(size)

    hosts = {host_name(transfer.url) for transfer in transfers}
    pools = {host: ThreadPoolExecutor(THREADS_PER_HOST) for host in hosts}
    try:
        futures = {
            pools[host_name(transfer.url)].submit(client.fetch, transfer, on_chunk): transfer
            for transfer in transfers
        }
        for count, future in enumerate(as_completed(futures), 1):
            transfer, error = futures[future], future.result()
            if error is None:
                size = tqdm.format_sizeof(transfer.part.stat().st_size, "B")
                tqdm.write(f"  [{count}/{total}] {transfer.name}, {size}", file=sys.stderr)
            elif error.kind != "unreachable":  # without a network, every line would be the same
                tqdm.write(f"  [{count}/{total}] {transfer.name}: {error}", file=sys.stderr)
            yield transfer, error
    finally:
        cancelled.set()
        for pool in pools.values():
            pool.shutdown(wait=False, cancel_futures=True)
        bar.close()
        for transfer in transfers:
            transfer.part.unlink(missing_ok=True)
