import os

import pytest

from core import files
from core.errors import UserError


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "a.txt"
    files.write_atomically(path, b"old")
    with pytest.raises(KeyError), files.replacing(path) as draft:
        draft.write_bytes(b"half")
        raise KeyError
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"old")]


@pytest.mark.skipif(os.name != "posix", reason="needs a file size limit")
def test_no_space(folder, spawn):
    folder.mkdir()
    (folder / "a").write_bytes(b"old")
    output = spawn("""
import resource
from core import files
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
try:
    files.write_atomically(folder / "a", bytes(1000))
except files.UserError as error:
    print(error)
""").stdout.read()
    assert "ist voll" in output
    assert [file.read_bytes() for file in folder.iterdir()] == [b"old"]


@pytest.mark.parametrize(("name", "cause"), [("missing/a", "nicht vorhanden"), (".", "ein Ordner")])
def test_bad_paths(tmp_path, name, cause):
    with pytest.raises(UserError, match=cause):
        files.write_atomically(tmp_path / name, b"x")
    with pytest.raises(UserError, match=cause):
        files.read_bytes(tmp_path / name)


def test_an_exchange_file_survives_an_editor_and_a_newer_program(tmp_path):
    path = tmp_path / "a.json"
    files.write_exchange(path, "Übung", 1, {"name": "<b>ü"})
    text = path.read_text("utf-8")
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        path.write_text(text, encoding)
        assert files.read_exchange(path, "Übung", 2) == (1, {"name": "<b>ü"})


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: "", "leer"),
        (lambda text: text[:-9], "beschädigt"),
        (lambda text: text.replace('"x"', "NaN"), "beschädigt"),
        (lambda text: text.replace('"x"', "1e999"), "beschädigt"),
        (lambda text: text.replace('"x"', r'"\ud800"'), "beschädigt"),
        (lambda text: text.replace('"x"', "[" * 100_000), "beschädigt"),
        (lambda text: text.replace(": 1", ": true"), "beschädigt"),
        (lambda text: text.replace(": 1", ": 2"), "neueren Version"),
        (lambda text: text.replace("Übung", "Katalog"), "Art „Katalog“, erwartet wird „Übung“"),
        (lambda text: "a;b", "keine Meldebild-Datei"),
        (lambda text: '{"a": 1}', "keine Meldebild-Datei"),
        (lambda text: text + " " * files.MAX_BYTES, "20 MB"),
    ],
)
def test_a_bad_exchange_file_is_refused_with_its_cause(tmp_path, spoil, cause):
    path = tmp_path / "a.json"
    files.write_exchange(path, "Übung", 1, {"name": "x"})
    path.write_text(spoil(path.read_text("utf-8")), "utf-8")
    with pytest.raises(UserError, match=cause):
        files.read_exchange(path, "Übung", 1)


def test_no_exchange_file_is_written_that_could_not_be_read(tmp_path):
    with pytest.raises(UserError, match="20 MB"):
        files.write_exchange(tmp_path / "a.json", "Übung", 1, {"name": "x" * files.MAX_BYTES})
