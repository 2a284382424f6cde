"""Huge tables are refused with the limit's name, by a process with capped memory and CPU time."""

import os
import resource
import subprocess
import sys

import pytest

from tests.data.synthetic import workbook

MEMORY, CPU_SECONDS = 1_200 * 10**6, 60
READ_EACH = """
import sys
from macrofin.data.readers import read
from macrofin.errors import DataError
for path in sys.argv[1:]:
    try:
        print(read("stocks", path).shape)
    except DataError as error:
        print(error)
"""
HEADER = "date,stock_return"


def huge_files():
    """Yield each file's content, and the limit that it exceeds."""
    yield HEADER + "," * 24_000_000 + "\n2001-01-31,1\n", "50,000 columns"
    yield f"{HEADER}\n2001-01-31,1" + ",1" * 100_000, "50,000 columns"
    yield "x\t" * 3_000_000, "50,000 columns"
    yield f"{HEADER}\n" + ("2001-01-31,1" + "," * 10_000 + "\n") * 2_600, "25,000,000 cells"
    yield HEADER + "\n" * 5_000_000 + "2001-01-31,1\n", "2,000,000 rows"
    yield ("x," * 10_000 + "\n") * 500, "the first 10,000 rows and 200,000 cells"
    yield "x\n" * 1_900_000, "the first 10,000 rows and 200,000 cells"
    yield workbook({"Wide": [["x"] + [None] * 16_000 + ["x"]] * 20}), "the first 10,000 rows"


def cap_resources():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce a cap on memory")
def test_huge_tables_are_refused_within_a_cap_on_memory_and_time(write):
    limits = {write(content, f"{i}.csv"): limit for i, (content, limit) in enumerate(huge_files())}
    run = subprocess.run(
        [sys.executable, "-c", READ_EACH, *limits],
        preexec_fn=cap_resources,
        env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        check=True,
    )
    for message, limit in zip(run.stdout.splitlines(), limits.values(), strict=True):
        assert f"limit of {limit}" in message
