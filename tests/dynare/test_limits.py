"""Long leads and lags are refused before any large matrix is built."""

import subprocess
import sys

import pytest

from macrofin.dynare.linear_system import LinearSystem
from tests.dynare.files import NEW_KEYNESIAN, calibration_file

# The caps on memory and processor time stop a reader that has begun to solve the model.
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
import macrofin
for path in sys.argv[1:]:
    try:
        macrofin.load_calibration(path).economy()
    except macrofin.MacrofinError as error:
        print(error)
"""
CASES = [  # a term of the Taylor rule, the calibration's inflation, and the message
    ("x(-1900)", "pi", "line 9: this lead or lag is over the limit of 500 quarters"),
    ("x(-400) + pi(-400)", "pi", "line 9), the model has more than the limit of 750 states"),
    ("x(400) + pi(400)", "pi", "limit of 750 forward-looking variables"),
    ("e_a(-400) + e_i(-400)", "pi", "limit of 750 states"),
    ("expectation(-400)(x) + expectation(-400)(pi)", "pi", "limit of 750"),
    ("0", "pi(-1900)", "inflation: this lead or lag is over the limit of 500 quarters"),
    ("0", "pi(-400) + x(-400)", "inflation: these lags need more than the limit of 750 states"),
]


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
def test_long_leads_and_lags_are_refused_within_the_caps(tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each thread reserves memory
    paths = []
    for number, (term, inflation, _) in enumerate(CASES):
        (folder := tmp_path / str(number)).mkdir()
        text = NEW_KEYNESIAN.replace("+ e_i;", f"+ e_i + {term};")
        paths.append(calibration_file(folder, text, inflation=inflation))
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    for message, (_, _, expected) in zip(run.stdout.splitlines(), CASES, strict=True):
        assert expected in message


def test_a_model_at_the_limit_is_read():
    row = {("x", 0): 1.0, ("x", -500): -0.5, ("x", 500): -0.1, ("y", -250): 1, ("y", 250): 1}
    system = LinearSystem.from_derivatives([("first", row), ("second", row)], ["x", "y"], [])
    assert system.lag.any(axis=0).sum() == system.lead.any(axis=0).sum() == 750
