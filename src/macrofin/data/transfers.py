"""Fetch many files at once, and show how far they are."""

import os
import queue
import sys
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from macrofin.data.web import Client, TransferError


@dataclass(frozen=True)
class Transfer:
    name: str  # for the user
    url: str
    target: Path

    @property
    def part(self) -> Path:
        """The file as it arrives, before anyone has read it."""
        return self.target.with_name(f"{self.target.name}.{os.getpid()}.part")


def fetch_all(
    client: Client, transfers: Sequence[Transfer], origin: str
) -> Iterator[tuple[Transfer, TransferError | None]]:
    """Yield each transfer as it ends, with its failure if any. The client sets the pace."""
    ended: queue.Queue[tuple[Transfer, Exception | None]] = queue.Queue()
    total = len(transfers)
    print(f"Asking {origin} for {total} data file{'s' if total > 1 else ''}.", file=sys.stderr)
    # A terminal gets a running count of bytes; a log gets only the line for each file.
    bar = tqdm(desc="Downloading", unit="B", unit_scale=True, leave=False, disable=None)

    def fetch(transfer: Transfer) -> None:
        try:
            transfer.target.parent.mkdir(parents=True, exist_ok=True)
            client.fetch(transfer.url, transfer.part, bar.update)
            ended.put((transfer, None))
        except Exception as error:
            ended.put((transfer, error))

    for transfer in transfers:  # daemons, so that Ctrl-C need not wait for a silent server
        threading.Thread(target=fetch, args=(transfer,), daemon=True).start()
    try:
        for count in range(1, total + 1):
            transfer, error = ended.get()
            if error is None:
                size = tqdm.format_sizeof(transfer.part.stat().st_size, "B")
                tqdm.write(f"  [{count}/{total}] {transfer.name}, {size}", file=sys.stderr)
            elif not isinstance(error, TransferError):
                raise error
            elif error.kind != "unreachable":  # or all would say the same
                tqdm.write(f"  [{count}/{total}] {transfer.name}: {error}", file=sys.stderr)
            yield transfer, error
    finally:
        bar.close()
        for transfer in transfers:
            transfer.part.unlink(missing_ok=True)
