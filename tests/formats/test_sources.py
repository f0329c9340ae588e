"""Which documents a list of paths names."""

import gzip
import zipfile
from pathlib import Path

import pytest

from ontomind.formats.errors import FormatError
from ontomind.formats.gathering import Search, open_sources
from ontomind.formats.text import read_text


def names_and_warnings(*paths: Path) -> tuple[list[str], list[str]]:
    warnings: list[str] = []
    with open_sources(paths, Search(warnings.append)) as sources:
        return [source.name for source in sources], warnings


def test_a_folder_is_searched_to_any_depth_and_says_what_it_skips(tmp_path: Path) -> None:
    for name in ("b.TTL", "a/c.nt.gz", "notes.txt", "catalog-v001.xml", ".hidden.ttl", ".git/d.ttl"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    names, warnings = names_and_warnings(tmp_path)
    assert names == [str(tmp_path / "a/c.nt.gz"), str(tmp_path / "b.TTL")]
    assert warnings == [f"{tmp_path}: skipped, going by the file name: notes.txt"]


def test_a_file_named_twice_is_read_once(tmp_path: Path) -> None:
    (tmp_path / "a.ttl").touch()
    (tmp_path / "link.txt").symlink_to(tmp_path / "a.ttl")
    assert names_and_warnings(tmp_path / "a.ttl", tmp_path / "link.txt")[0] == [str(tmp_path / "a.ttl")]


def test_a_folder_without_documents_is_an_error(tmp_path: Path) -> None:
    with pytest.raises(FormatError, match="holds no ontology files"):
        names_and_warnings(tmp_path)


def zipped(path: Path, members: dict[str, str | bytes]) -> Path:
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def test_an_archive_is_searched_like_a_folder(tmp_path: Path) -> None:
    members = {"a/b.ttl": "one", "c.nt.gz": gzip.compress(b"two"), "README": "", "__MACOSX/a/b.ttl": "", "d.csv": ""}
    path = zipped(tmp_path / "all.zip", members)
    assert names_and_warnings(tmp_path) == (
        [f"{path}/a/b.ttl", f"{path}/c.nt.gz"],
        [f"{path}: skipped, going by the file name: README, d.csv"],
    )
    with open_sources([path], Search(print, with_tables=True)) as sources:
        assert ["".join(read_text(source)) for source in sources] == ["one", "two", ""]


def test_the_only_file_of_an_archive_may_have_any_name(tmp_path: Path) -> None:
    assert names_and_warnings(zipped(tmp_path / "a", {"dump": "x"})) == ([f"{tmp_path}/a/dump"], [])


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-30], "a.zip: the zip archive is cut short"),
        (lambda data: data.replace(b"content", b"CONTENT"), "a.zip/a.ttl, line 1: the file is cut short or damaged"),
        (lambda data: data.replace(b"a.ttl", b"b.txt"), "holds no ontology files"),
        (lambda data: data.replace(b"12345678", b"mimetype"), "save a table as CSV"),
    ],
)
def test_an_archive_that_cannot_be_used(damage, message: str, tmp_path: Path) -> None:
    path = zipped(tmp_path / "a.zip", {"a.ttl": "content", "12345678": ""})
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(FormatError, match=message), open_sources([path], Search(print)) as sources:
        list(read_text(sources[0]))
