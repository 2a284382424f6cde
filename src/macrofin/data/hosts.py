"""How each host is to be addressed, and the limits that hold for all requests to it."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

OUR_AGENT = "macrofin (replication of published research in macro-finance)"
LIBRARY_AGENT = None  # leaves the header to requests
ST_LOUIS_FED = "stlouisfed.org"
AT_A_TIME = 2
REST = 1.0  # seconds between two requests in one slot, which makes two requests a second


@dataclass
class Host:
    """A server, and what this run has learnt about it."""

    name: str
    agent: str | None = OUR_AGENT
    paced: bool = False  # whether it limits the rate of requests
    has_answered: bool = False
    failures: int = 0  # files in a row for which it was silent or busy
    given_up: Exception | None = None  # why it is not asked again
    slots: list["Slot"] = field(default_factory=lambda: [Slot() for _ in range(AT_A_TIME)])

    @classmethod
    def named(cls, name: str) -> "Host":
        """FRED is reported to stall agents that it does not know; others refuse a library's."""
        return cls(name, LIBRARY_AGENT, paced=True) if name == ST_LOUIS_FED else cls(name)

    @contextlib.contextmanager
    def slot(self, locks: Path) -> Iterator["Slot"]:
        """Wait for a turn. Files in `locks` share the slots with the build's other processes."""
        locks.mkdir(parents=True, exist_ok=True)
        while True:
            for number, slot in enumerate(self.slots):
                if slot.take(locks / f"{self.name.encode().hex()[:200]}.{number}"):
                    try:
                        yield slot
                    finally:
                        slot.release()
                    return
            time.sleep(0.02)


class Slot:
    """The right to have one request open. Its file holds the time of the last answer."""

    def __init__(self) -> None:
        self._lock = threading.Lock()

    def take(self, path: Path) -> bool:
        """Take the slot if no other thread or process has it."""
        if not self._lock.acquire(blocking=False):
            return False
        try:
            self._file = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        except OSError:
            self._lock.release()
            raise
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                self.release()
                return False
            except OSError:
                pass  # the file system has no locks, so the limit holds for each process
        return True

    def release(self) -> None:
        os.close(self._file)
        self._lock.release()

    def note_answer(self) -> None:
        """Start the rest. Counted from the answer, it is long enough by the server's clock too."""
        os.lseek(self._file, 0, os.SEEK_SET)
        os.write(self._file, f"{time.time():020.3f}".encode())

    def rest(self) -> None:
        """Wait until the next request is due."""
        os.lseek(self._file, 0, os.SEEK_SET)
        with contextlib.suppress(ValueError):  # the slot is new
            if (left := float(os.read(self._file, 20)) + REST - time.time()) > 0:
                time.sleep(min(left, REST))


def host_name(url: str) -> str:
    """Name the host of a URL. FRED, ALFRED, the API and the bank's own site count as one."""
    parts = urlsplit(url)
    if f".{parts.hostname}".endswith(f".{ST_LOUIS_FED}"):
        return ST_LOUIS_FED
    return parts.netloc.rpartition("@")[2].lower()
