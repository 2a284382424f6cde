"""FRED's API, which needs a free key and is reported to serve any User-Agent."""

import json
from pathlib import Path
from urllib.parse import urlencode

from macrofin.data.catalogue import Source
from macrofin.data.failures import api_key
from macrofin.errors import DataError

OBSERVATIONS = "https://api.stlouisfed.org/fred/series/observations"


def series_url(source: Source) -> str | None:
    """Return the API's URL for a FRED series or vintage, or None if there is no API key.

    The URL contains the key. Sources that are not FRED series also give None.
    """
    if source.format != "fred" or not api_key():
        return None
    query = {"series_id": source.columns[0], "file_type": "json"}
    if source.vintage:
        query |= {"realtime_start": source.vintage, "realtime_end": source.vintage}
    return f"{OBSERVATIONS}?{urlencode(query | {'api_key': api_key()})}"


def rewrite_as_csv(source: Source, path: Path) -> None:
    """Convert the API's JSON response, in place, to the CSV layout of FRED's website."""
    try:
        response = json.loads(path.read_bytes())
        rows = [(row["date"], row["value"]) for row in response["observations"]]
        count = int(response.get("count", 0))
    except (ValueError, KeyError, TypeError):
        raise DataError("the response is not a complete list of observations") from None
    if len(rows) < count:
        raise DataError(f"the response has only {len(rows)} of {count} observations")
    vintage = f"_{source.vintage.replace('-', '')}" if source.vintage else ""
    lines = [f"observation_date,{source.columns[0]}{vintage}\n"]
    lines += [f"{date},{'' if value == '.' else value}\n" for date, value in rows]
    path.write_bytes("".join(lines).encode())
