import zipfile

import pytest

from tariffs._collecting import files
from tariffs._collecting.arrivals import Failure, File
from tariffs.documents import pdf

from .sites import archive

PDF = b"%PDF-1.7 a list"


def unpacked(content):
    return [
        (item.address, item.content if isinstance(item, File) else str(item.message))
        for item in files.unpack("z", "z", content)
    ]


def test_anything_but_an_archive_gives_itself():
    assert list(files.unpack("a", "ceni\u0301k\0.pdf", PDF)) == [File("a", "ceník.pdf", PDF)]


def test_an_archive_gives_its_pdfs_and_texts():
    members = {"d/a.PDF": PDF, "b.txt": b"text", "bare": PDF, "logo.png": b"\x89PNG", "d/": b""}
    members |= {"__MACOSX/a.pdf": PDF, "d/._a.pdf": PDF, "terms.docx": archive({"x.txt": b"x"})}
    assert unpacked(archive(members)) == [("z#d/a.PDF", PDF), ("z#b.txt", b"text"), ("z#bare", PDF)]


@pytest.mark.parametrize(
    "raw",
    [
        "ceník září.pdf".encode("cp852"),
        "ceník září.pdf".encode("cp1250"),
        "ceni\u0301k za\u0301r\u030ci\u0301.pdf".encode(),
        "cen\0ík\nzáří\x1b.pdf".encode(),
    ],
)
def test_names_are_made_clean(raw):
    stand_in = "x" * len(raw)
    (file,) = files.unpack("z", "z", archive({stand_in: PDF}).replace(stand_in.encode(), raw))
    assert file.name == "ceník září.pdf"


def test_members_of_one_name_get_an_address_each():
    content = archive({"a.pdf": PDF, "b.pdf": PDF}).replace(b"b.pdf", b"a.pdf")
    assert unpacked(content) == [("z#a.pdf", PDF), ("z#a.pdf (2)", PDF)]


def test_a_bad_member_does_not_stop_the_rest():
    members = {"a.pdf": b"%PDF-spoil", "big.pdf": bytes(pdf.MOST_BYTES + 1), "c.pdf": PDF}
    assert unpacked(archive(members, zipfile.ZIP_STORED).replace(b"spoil", b"SPOIL")) == [
        ("z#a.pdf", "The archive is damaged."),
        ("z#big.pdf", "The file is larger than 10 MB."),
        ("z#c.pdf", PDF),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (archive({"a.pdf": PDF})[:40], "damaged"),
        (archive({"a.pdf": PDF}, zipfile.ZIP_BZIP2), "can't unpack"),
        (archive({"a.zip": archive({"b.zip": archive({"c.pdf": PDF})})}), "nested too deeply"),
    ],
    ids=["cut", "bzip2", "nested"],
)
def test_what_cannot_be_unpacked_is_unreadable(content, cause):
    (failure,) = files.unpack("z", "z", content)
    assert failure.is_unreadable and cause in str(failure.message)


@pytest.mark.parametrize(
    ("limit", "most", "cause"),
    [("MOST_MEMBERS", 3, "more than 3 files"), ("MOST_UNPACKED_BYTES", 25_000, "unpacks to more")],
)
def test_limits_count_nested_archives_too(monkeypatch, limit, most, cause):
    monkeypatch.setattr(files, limit, most)
    large = PDF + bytes(10_000)
    content = archive({"a.pdf": large, "b.zip": archive({"c.pdf": large, "d.pdf": large})})
    *found, (address, message) = unpacked(content)
    assert found == [("z#a.pdf", large), ("z#b.zip#c.pdf", large)]
    assert address == "z" and cause in message


def test_a_folder_is_read_in_order_without_hidden_files(tmp_path):
    for name in ("b/c.pdf", "a.txt", ".git/d.pdf", "__MACOSX/e.pdf", ".f.pdf", "g"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(PDF)
    (tmp_path / "h.zip").write_bytes(archive({"i.pdf": PDF}))
    (tmp_path / "logo.png").write_bytes(b"\x89PNG")
    (tmp_path / "circle").symlink_to(tmp_path)
    assert [file.name for file in files.files_at(tmp_path)] == ["a.txt", "c.pdf", "g", "i.pdf"]


def test_a_missing_or_oversized_file_is_a_failure(tmp_path):
    (tmp_path / "big.pdf").write_bytes(PDF + bytes(pdf.MOST_BYTES))
    (missing,), (big,) = files.files_at(tmp_path / "no.pdf"), files.files_at(tmp_path / "big.pdf")
    assert isinstance(missing, Failure) and not missing.is_unreadable
    assert big.is_unreadable and str(big.message) == "The file is larger than 10 MB."
