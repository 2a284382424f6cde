"""Text comes back as it was written, whichever usual encoding it was saved in."""

import pytest

from macrofin.encoding import decode_text

WESTERN = ["é", "ÄÖÜ", "Données réelles €", "£ ± ½ °", "coding: latin-1, été"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("label", WESTERN)
def test_short_western_text_is_decoded_exactly(encoding, label):
    for text in (f"label: {label}", f"label: {label}\n"):  # of odd and of even length
        assert decode_text(text.encode(encoding)) == text


@pytest.mark.parametrize("label", ["γ=2 θ₀ ŝ", "Jarociński", "Данные", "模型"])
def test_utf8_is_never_taken_for_a_code_page(label):
    assert decode_text(f"label: {label}\n".encode()) == f"label: {label}\n"


@pytest.mark.parametrize("encoding", ["cp1251", "shift_jis", "gbk"])
def test_other_code_pages_keep_their_ascii_lines(encoding):
    data = "// Данные США\nrho = 0.5;\n".encode(encoding)
    assert decode_text(data).endswith("\nrho = 0.5;\n")


def test_empty_file_is_empty_text():
    assert decode_text(b"") == ""
