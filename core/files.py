"""Reading and writing users' files: a size limit, whole-or-nothing writes, versioned exchange files."""

import errno
import json
import os
import stat
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from core.errors import UserError

MAX_MEGABYTES = 20
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
NOT_ALLOWED = (errno.EACCES, errno.EPERM, errno.EROFS)
_PROGRAM = "Meldebild"


def cause(error: OSError) -> str:
    """What the operating system objects to, as a German sentence."""
    if error.errno in DISK_FULL:
        return "Der Datenträger ist voll."
    if error.errno in NOT_ALLOWED:
        return (
            "Der Zugriff ist nicht erlaubt, der Ort ist schreibgeschützt, oder ein anderes Programm "
            "hat die Datei geöffnet."
        )
    return {
        errno.ENOENT: "Die Datei oder ihr Ordner ist nicht vorhanden.",
        errno.EISDIR: "Das ist ein Ordner, keine Datei.",
        errno.ENOTDIR: "Ein Teil des Pfades ist kein Ordner.",
        errno.EEXIST: "Ein Teil des Pfades ist kein Ordner.",
        errno.ENAMETOOLONG: "Der Name ist zu lang.",
    }.get(error.errno or 0, f"Das System meldet: {error.strerror or error}.")


def read_bytes(path: Path) -> bytes:
    """The content of a file of at most 20 MB."""
    try:
        if path.is_dir():  # Windows would report a missing permission.
            raise IsADirectoryError(errno.EISDIR, "")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise UserError(f"„{path}“ lässt sich nicht lesen. {cause(error)}") from error
    if len(data) > MAX_BYTES:
        raise UserError(f"„{path.name}“ ist größer als {MAX_MEGABYTES} MB und wird nicht gelesen.")
    return data


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """An empty sibling to fill and close. It takes the place of `path` only if the block succeeds."""
    try:
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "")
        if target.exists() and not target.is_file():
            raise UserError(f"„{path}“ ist keine gewöhnliche Datei und wird nicht ersetzt.")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "")
        with sibling(target) as draft:
            yield draft
            if target.exists():
                with suppress(OSError):  # Some drives know no permissions.
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
            move_into_place(draft, target)
    except OSError as error:
        raise UserError(f"„{path}“ lässt sich nicht speichern. {cause(error)}") from error


@contextmanager
def sibling(path: Path) -> Iterator[Path]:
    """An empty file beside `path`, hence on the same drive, that is gone after the block."""
    draft = path.with_name(f".{path.name[:40]}.{os.urandom(4).hex()}.tmp")
    draft.touch(exist_ok=False)
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def move_into_place(source: Path, target: Path) -> None:
    """Rename so that a power cut leaves either the old or the whole new file."""
    with source.open("r+b") as file:  # Windows flushes only a handle that may write.
        os.fsync(file.fileno())
    # Virus scanners and indexers on Windows hold a fresh file for a moment.
    for pause in (0.05, 0.2, 0.5):
        try:
            source.replace(target)
            break
        except PermissionError:
            time.sleep(pause)
    else:
        source.replace(target)
    with suppress(OSError):  # Windows and some network drives cannot flush a folder.
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def write_atomically(path: Path, data: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(data)


def write_exchange(path: Path, kind: str, version: int, content: Mapping[str, Any]) -> None:
    """Write a file for another workstation. `kind` is a German noun that messages show, like "Übung"."""
    document = {"program": _PROGRAM, "kind": kind, "format": version, "content": content}
    data = json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1).encode(errors="replace")
    if len(data) > MAX_BYTES:
        raise UserError(f"„{path.name}“ würde größer als {MAX_MEGABYTES} MB und ließe sich nicht einlesen.")
    write_atomically(path, data)


def read_exchange(path: Path, kind: str, version: int) -> tuple[int, dict[str, Any]]:
    """Format version (at most `version`) and content of an exchange file. The caller checks the content."""
    data = read_bytes(path)
    name = f"„{path.name}“"
    if not data.strip():
        raise UserError(f"{name} ist leer.")
    foreign = UserError(f"{name} ist keine Meldebild-Datei der Art „{kind}“.")
    try:
        document = json.loads(data)
        # Half a surrogate pair cannot be stored, nor can NaN or a number that overflows.
        json.dumps(document, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, RecursionError) as error:
        if f'"{_PROGRAM}"'.encode() in data or data.lstrip().startswith(b"{"):
            raise UserError(f"{name} ist beschädigt oder unvollständig kopiert.") from error
        raise foreign from error
    if not isinstance(document, dict) or document.get("program") != _PROGRAM:
        raise foreign
    found_kind, found, content = (document.get(key) for key in ("kind", "format", "content"))
    if isinstance(found_kind, str) and found_kind != kind:
        raise UserError(f"{name} ist eine Datei der Art „{found_kind[:40]}“, erwartet wird „{kind}“.")
    if type(found) is int and found > version:
        raise UserError(
            f"{name} stammt aus einer neueren Version von Meldebild (Format {found}, lesbar bis {version}). "
            "Aktualisieren Sie das Programm."
        )
    if found_kind != kind or type(found) is not int or found < 1 or not isinstance(content, dict):
        raise UserError(f"{name} ist beschädigt: Art, Formatversion oder Inhalt fehlt.")
    return found, content
