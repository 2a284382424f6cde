"""Reading .mat files, and the limits on their size."""

import numpy as np
import pytest
import scipy

from macrofin.dynare import mat_files
from macrofin.dynare.mat_files import load_mat
from macrofin.errors import SettingsError
from tests.dynare.files import written


@pytest.mark.parametrize("compressed", [False, True])
def test_variables_are_read_by_name(tmp_path, compressed):
    path = tmp_path / "values.mat"
    scipy.io.savemat(path, {"a": 0.5, "s": {"b": 2.0}}, do_compression=compressed)
    assert load_mat(path) == {"a": 0.5, "s": {"b": 2.0}}
    assert load_mat(path, ["a", "absent"]) == {"a": 0.5}


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_MAT_BYTES", "is over"), ("MAX_UNPACKED_BYTES", "unpacks to")]
)
def test_size_limits(tmp_path, monkeypatch, limit, message):
    path = tmp_path / "values.mat"
    scipy.io.savemat(path, {"a": np.zeros(100_000), "b": np.zeros(100_000)}, do_compression=True)
    size = path.stat().st_size if limit == "MAX_MAT_BYTES" else 1_600_000
    monkeypatch.setattr(mat_files, limit, size + 500)
    assert len(load_mat(path)) == 2
    monkeypatch.setattr(mat_files, limit, size - 1)
    with pytest.raises(SettingsError, match=f"{message} .*limit of {size - 1:,} bytes"):
        load_mat(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM", "-v7.3"),
        (b"# Created by Octave 7.3.0\n# name: a\n# type: scalar\n1\n", "Octave's own format"),
        (b"", "not a .mat file"),
        (b"rho = 0.5;" * 30, "not a .mat file"),
        (b"MATLAB 5.0".ljust(124) + b"\x00\x01IM\x0f\0\0\0\x09\0\0\0truncated", "damaged"),
    ],
    ids=range(5),
)
def test_other_formats_are_refused(tmp_path, content, message):
    with pytest.raises(SettingsError, match=f"{message}.* again with -v7"):
        load_mat(written(tmp_path, content, "values.mat"))
