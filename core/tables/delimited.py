"""CSV, TSV and plain lists."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from core import files
from core.errors import UserError
from core.tables.formulas import unguard
from core.tables.model import MAX_CELLS, Sheet, Unreadable, check_size, make_sheets

SEPARATORS = {";": "Semikolon", "\t": "Tabulator", ",": "Komma", "|": "senkrechter Strich"}
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*(?:\n|$)', re.IGNORECASE)
_SAMPLED_ROWS = 200
_MAX_LINES = 1_100_000  # A spreadsheet can save a million empty rows.
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')


def read_delimited(name: str, text: str, separator: str | None) -> list[Sheet]:
    if separator is not None and (len(separator) > 1 or separator in ('"', "\n", "\r")):
        raise UserError(f"„{separator[:20]}“ taugt nicht als Trennzeichen.")
    if (count := text.count("\n")) > _MAX_LINES:
        check_size(count)
    if (declared := _DECLARED.match(text)) and declared[1] != '"':
        text = "\n" + text[declared.end() :]
        separator = declared[1] if separator is None else separator
    csv.field_size_limit(files.MAX_BYTES)
    lines = [f"{line}\n" for line in text.split("\n")]
    if separator is None:
        separator = _find_separator(lines)
    if separator and (count := text.count(separator)) > MAX_CELLS:
        check_size(0, count)
    records = _records(lines, separator) if separator else _list_entries(lines)
    return make_sheets(name, ((line, [unguard(cell.strip()) for cell in cells]) for line, cells in records))


def _records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record that holds anything, with the line it starts on."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    done = 0
    for cells in reader:
        joined = "".join(cells)
        if "\n" in joined:
            _check_quotes("".join(lines[done : reader.line_num]), separator, done + 1)
        if joined.strip():
            yield done + 1, cells
        done = reader.line_num


def _check_quotes(record: str, separator: str, line: int) -> None:
    """A quote that is never closed would swallow the following rows without a word."""
    mark = re.escape(separator)
    field = rf'(?: *+{_QUOTED.pattern} *+| *+(?!")[^{mark}\n]*+)'
    if not re.fullmatch(rf"{field}(?:{mark}{field})*+\n", record):
        raise Unreadable(f"hat in Zeile {line} ein Anführungszeichen, das nicht geschlossen wird.")


def _list_entries(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """One cell a line. Quotes are text unless they enclose the whole entry, as a spreadsheet writes it."""
    text = "".join(lines)
    line = 1
    for entry in re.finditer(rf" *+({_QUOTED.pattern}) *\n|(.*)\n", text):
        yield line, [entry[1][1:-1].replace('""', '"') if entry[1] else entry[2]]
        line += entry[0].count("\n")


def _find_separator(lines: list[str]) -> str:
    scores = {mark: score for mark in SEPARATORS if (score := _score(lines, mark))}
    if not scores:
        return ""
    best, *tied = [mark for mark, score in scores.items() if score == max(scores.values())]
    # Nobody types a tab into a cell.
    if "\t" in (best, *tied):
        return "\t"
    if tied:
        raise Unreadable(
            f"ist mehrdeutig: {SEPARATORS[best]} und {SEPARATORS[tied[0]]} passen beide als Trennzeichen. "
            f"Schreiben Sie „sep={best}“ oder „sep={tied[0]}“ in die erste Zeile oder speichern Sie als XLSX."
        )
    return best


def _score(lines: list[str], separator: str) -> tuple[float, ...] | None:
    """How well a separator explains the first rows; None if they are no table with it."""
    rows: list[tuple[int, list[str]]] = []
    with suppress(Unreadable):  # Reported with its line once the separator is chosen.
        rows.extend(islice(_records(lines, separator), _SAMPLED_ROWS))
    split = [(line, cells) for line, cells in rows if len(cells) > 1]
    if not split:
        return None
    body = [cells for line, cells in rows if line >= split[0][0]]
    even = max(Counter(len(cells) for _, cells in split).values())
    raw = "".join(lines[line - 1] for line, _ in split)
    # In prose a space follows the mark, and a comma between digits is a decimal one.
    prose = len(re.findall(r", |(?<=\d),(?=\d)" if separator == "," else rf"{re.escape(separator)} ", raw))
    tight = prose <= raw.count(separator) / 2
    torn = sum(cell.count('"') % 2 for _, cells in split for cell in cells)
    if separator == "," and not tight:
        if even < 0.8 * len(body) or len(split) < 0.5 * len(rows) or len(split) == 1:
            return None
    elif len(split) < 0.5 * len(body) or len(split) < (0.25 if tight else 0.5) * len(rows):
        return None
    if torn and all(_QUOTED.fullmatch(lines[line - 1].strip()) for line, _ in split):
        return None
    return len(split) - min(torn, len(split)), tight, even, separator != "," or prose == 0
