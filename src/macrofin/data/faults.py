"""Why a place could not supply a source, and what the user can do about it."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal
from urllib.parse import quote_plus

from macrofin.data.catalogue import Source

Place = Literal["mirror", "earlier download", "FRED's API", "publisher"]
Kind = Literal[
    "absent",  # there is no such file, or no asking for it
    "moved",  # HTTP 404
    "unreachable",
    "tls",
    "timeout",
    "busy",
    "refused",
    "broken",  # the transfer, not the file
    "invalid",  # the file came whole, and is not the data expected
    "shorter",  # it is good, but covers less than the earlier download
]


@dataclass(frozen=True)
class Fault:
    """One place's failure to supply one source."""

    place: Place
    kind: Kind
    cause: str


def causes(faults: Sequence[Fault]) -> str:
    return "; ".join(f"{fault.place}: {fault.cause}" for fault in faults)


def remedy(source: Source, data_raw: Path, faults: Sequence[Fault] = ()) -> str:
    """Say which file to place where by hand. It is never the one that just proved faulty."""
    if source.own:
        return f"Save it as {data_raw / source.path}, in the layout given in docs/data.md."
    # A vintage goes into its subfolder, or it would stand in for the other vintages too.
    place = data_raw / (source.path if source.vintage or source.shares_name else source.name)
    kinds = {fault.kind for fault in faults if fault.place == "publisher"}
    if "invalid" in kinds:
        return (
            f"Correct that in a copy of {source.url}, or get an earlier release of the file, "
            f"and save it as {place}."
        )
    if source.url is None or "moved" in kinds:
        return f"Get {source.name} from {source.credit} and save it as {place}."
    return f"Download {source.url} by hand and save it as {place}."


def advice(source: Source, faults: Sequence[Fault]) -> list[str]:
    """Return the remedies that may serve several sources at once, and so are given only once."""
    lines = []
    for fault in faults:
        is_fred = source.format == "fred" and fault.place == "publisher"
        if fault.kind == "tls":
            lines.append(
                "Behind a proxy that inspects traffic, set REQUESTS_CA_BUNDLE to the file of its "
                "certificate."
            )
        elif fault.kind == "shorter":
            lines.append("To take a copy that covers less, set --config allow_shorter=true.")
        elif fault.place == "mirror" and fault.kind in ("invalid", "broken"):
            lines.append("Replace the mirror's faulty files, and the next run will use them.")
        elif fault.place == "FRED's API" and fault.kind == "refused":
            lines.append("Correct or unset FRED_API_KEY.")
        elif is_fred and fault.kind in ("timeout", "busy", "refused") and not api_key():
            lines.append("With a free key in FRED_API_KEY, FRED's series come through its API.")
    return lines


def passed_over(source: Source, faults: Sequence[Fault]) -> list[str]:
    """Say what went wrong before a source was found elsewhere. A mere absence is no news."""
    lines = []
    for fault in faults:
        if fault.kind in ("unreachable", "tls") or fault.place == "FRED's API":
            lines.append(f"Not available: {causes([fault])}.")  # the same line for all its files
        elif fault.kind not in ("absent", "moved"):
            lines.append(f"Another copy of {source.path} is used ({causes([fault])}).")
    return lines


def api_key() -> str:
    """Return the user's key to FRED's API, if any. It must reach no file and no message."""
    return os.environ.get("FRED_API_KEY", "").strip()


def without_secrets(text: str) -> str:
    """Remove FRED's key, and the name and password in any URL."""
    text = re.sub(r"(?<=://)[^/\s]*@", "", text)
    if key := api_key():
        text = text.replace(key, "***").replace(quote_plus(key), "***")
    return text
