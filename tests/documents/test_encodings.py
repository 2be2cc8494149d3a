import pytest

from tariffs.reading.encodings import UnknownEncoding, decode


@pytest.mark.parametrize("encoding", ["iso-8859-2", "cp1250", "utf-8"])
@pytest.mark.parametrize("text", ["Beneš", "Množství", "Žďár", "síť 1", "Spotřeba", "ŠŤÁVA, šťáva"])
def test_czech_is_read_in_each_encoding(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_windows_symbols_are_not_taken_for_iso_letters():
    text = "© 2026 Plyn® « Přímý»"
    assert decode(text.encode("cp1250")) == text


@pytest.mark.parametrize("content", ["Veľký".encode("cp1250"), "Množství".encode("cp852")])
def test_a_doubtful_encoding_is_refused(content):
    with pytest.raises(UnknownEncoding, match="ISO-8859-2"):
        decode(content)
