"""Parses a file in a child process with caps on memory and time, so that no file can take the program down.

A few kilobytes can describe a grid or a text of many gigabytes, and the libraries end the process when
memory runs out. The child gets the file's bytes on its input, and answers in JSON.
"""

import gc
import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from subprocess import Popen
from typing import BinaryIO

from core import children
from core.tables.limits import limit_this_process
from core.tables.model import Row, Sheet, Unreadable, check_text

# A small file gets little memory, so that one which asks for too much is refused quickly.
_BASE_MEMORY, _MEMORY_PER_BYTE, _MAX_MEMORY = 400 * 2**20, 400, 1500 * 2**20
MAX_SECONDS = 30  # of processor time
_PATIENCE = 4  # how many times longer the child may take on a busy machine
_TICK_SECONDS = 0.1
_TOO_MUCH = (
    "ist beschädigt oder braucht beim Lesen zu viel Speicher oder Zeit, und wird nicht gelesen. "
    "Kopieren Sie nur die Tabelle in eine neue Datei."
)


def guarded_sheets(data: bytes, tick: Callable[[], object]) -> list[Sheet]:
    """`tick` is called while the child works, and cancels by raising."""
    try:
        child = children.start("--parse-table")
    except OSError as error:
        raise Unreadable(f"lässt sich nicht lesen: Der Leseprozess startet nicht ({error}).") from error
    with child, ThreadPoolExecutor(1) as pool:
        answer = pool.submit(_answer_of, child, data)
        try:
            for _ in range(int(MAX_SECONDS * _PATIENCE / _TICK_SECONDS)):
                tick()
                if wait([answer], _TICK_SECONDS).done:
                    break
        finally:
            if not answer.done():
                child.kill()
    if child.returncode:
        raise Unreadable(_TOO_MUCH)
    found = json.loads(answer.result())
    if isinstance(found, str):
        raise Unreadable(found)
    return [
        Sheet(name, tuple(_row(*row) for row in rows), hidden, tuple(notes), tuple(beside))
        for name, rows, hidden, notes, beside in found
    ]


def _answer_of(child: "Popen[bytes]", data: bytes) -> bytes:
    """`communicate` writes in small pieces, each of which would wait for a `tick` that is at work."""
    assert child.stdin and child.stdout
    with suppress(OSError), child.stdin:  # A child that has ended says so by its exit code.
        child.stdin.write(data)
    return child.stdout.read()


def serve(source: BinaryIO, target: BinaryIO) -> None:
    """The child's side."""
    data = source.read()
    gc.disable()  # Parsing makes many objects and no garbage.
    limit_this_process(min(_BASE_MEMORY + _MEMORY_PER_BYTE * len(data), _MAX_MEMORY), MAX_SECONDS)
    target.write(json.dumps(_answer(data)).encode())


def _answer(data: bytes) -> object:
    from core.tables.formats.archive import DAMAGED
    from core.tables.formats.choose import read_sheets

    try:
        sheets = read_sheets(data)
        check_text(sheets, len(data))
    except Unreadable as error:
        return str(error)
    except MemoryError:
        return _TOO_MUCH
    except ImportError as error:
        return f"lässt sich nicht lesen: Dem Programm fehlt ein Teil ({error.name})."
    except BaseException:  # Libraries fail in many ways, and a panic in Rust code is no Exception.
        return DAMAGED
    return [
        [
            sheet.name,
            [list(vars(row).values()) for row in sheet.rows],
            sheet.hidden,
            sheet.notes,
            sheet.beside,
        ]
        for sheet in sheets
    ]


def _row(line: int, cells: list[str], page: int, *columns: list[int]) -> Row:
    return Row(line, tuple(cells), page, *map(tuple, columns))
