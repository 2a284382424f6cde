"""Why a data source could not be obtained from some place, and what the user can do about it."""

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
    "absent",  # the mirror has no such file, the run is offline, or the source has no URL
    "moved",  # HTTP 404 or 410
    "unreachable",  # no connection to the host
    "tls",  # no secure connection, usually because of a certificate
    "timeout",  # connected, but the server stopped responding
    "busy",  # a temporary error, such as HTTP 429 or 503, or a dropped connection
    "refused",  # any other HTTP error, or a bad redirect
    "broken",  # the transfer was incomplete or empty, or gave a web page
    "invalid",  # the file is too large, or does not hold the expected data
    "shorter",  # the file is valid, but covers fewer dates than the earlier download
]


@dataclass(frozen=True)
class Failure:
    """A failed attempt to get one source from one place. `cause` is shown to the user."""

    place: Place
    kind: Kind
    cause: str


def causes(failures: Sequence[Failure]) -> str:
    """Join the failures into one clause, such as "mirror: no such file; publisher: offline"."""
    return "; ".join(f"{failure.place}: {failure.cause}" for failure in failures)


def manual_remedy(source: Source, data_raw: Path, failures: Sequence[Failure] = ()) -> str:
    """Tell the user which file to get by hand, and where to save it.

    If the publisher's file is invalid or has moved, they are not told just to download it again.
    """
    if source.own:
        return f"Save it as {data_raw / source.path}, in the layout given in docs/data.md."
    # A vintage goes into its subfolder, or it would be used for the other vintages too.
    path = data_raw / (source.path if source.vintage or source.shares_name else source.name)
    kinds = {failure.kind for failure in failures if failure.place == "publisher"}
    if "invalid" in kinds:
        return (
            f"Fix that in a copy of {source.url}, or get an earlier release of the file, "
            f"and save it as {path}."
        )
    if source.url is None or "moved" in kinds:
        return f"Get {source.name} from {source.credit} and save it as {path}."
    return f"Download {source.url} by hand and save it as {path}."


def general_advice(source: Source, failures: Sequence[Failure]) -> list[str]:
    """Return advice that does not name the source, so that callers can drop duplicates."""
    lines = []
    for failure in failures:
        is_fred = source.format == "fred" and failure.place == "publisher"
        if failure.kind == "tls":
            lines.append(
                "Behind a proxy that inspects traffic, set REQUESTS_CA_BUNDLE to the file of its "
                "certificate."
            )
        elif failure.kind == "shorter":
            lines.append("To accept a file with fewer dates, set --config allow_shorter=true.")
        elif failure.place == "mirror" and failure.kind in ("invalid", "broken"):
            lines.append("Replace the mirror's invalid files, and the next run will use them.")
        elif failure.place == "FRED's API" and failure.kind == "refused":
            # FRED's own message, in quotes, may give another cause, such as an unknown series.
            if '"' not in failure.cause or "key" in failure.cause.lower():
                lines.append("Fix or unset FRED_API_KEY.")
        elif is_fred and failure.kind in ("timeout", "busy", "refused") and not api_key():
            lines.append(
                "With a free key in FRED_API_KEY, FRED's series are downloaded by its API."
            )
    return lines


def fallback_notes(source: Source, failures: Sequence[Failure]) -> list[str]:
    """Describe the failures that came before a source was found elsewhere.

    A place that simply lacks the file is not mentioned.
    """
    lines = []
    for failure in failures:
        if failure.kind in ("unreachable", "tls") or failure.place == "FRED's API":
            lines.append(f"Not available: {causes([failure])}.")  # the same line for all its files
        elif failure.kind not in ("absent", "moved"):
            lines.append(f"Another copy of {source.path} is used ({causes([failure])}).")
    return lines


def api_key() -> str:
    """Return the user's key to FRED's API, or an empty string. Never store or print it."""
    return os.environ.get("FRED_API_KEY", "").strip()


def without_secrets(text: str) -> str:
    """Remove FRED's API key from a text, and the user name and password from any URL in it."""
    text = re.sub(r"(?<=://)[^/\s]*@", "", text)
    if key := api_key():
        text = text.replace(key, "***").replace(quote_plus(key), "***")
    return text
