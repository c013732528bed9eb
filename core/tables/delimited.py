"""CSV, TSV and plain lists."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from core import files
from core.errors import UserError
from core.tables.formulas import unguard
from core.tables.model import Sheet, Unreadable, check_size, make_sheets

SEPARATORS = {";": "Semikolon", "\t": "Tabulator", ",": "Komma", "|": "senkrechter Strich"}
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*(?:\n|$)', re.IGNORECASE)
_SAMPLED_ROWS = 200
_MAX_LINES = 1_100_000  # A spreadsheet can save a million empty rows.
_DECIMAL = re.compile(r"(?:^|[;\t|]) *+\d++,\d++ *+(?=[;\t|]|$)", re.MULTILINE)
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
    check_size(0, max(map(text.count, separator or SEPARATORS)))
    if separator is None:
        separator = _find_separator(lines)
    records = _records(lines, separator) if separator else _list_entries(lines)
    return make_sheets(name, ((line, [unguard(cell.strip()) for cell in cells]) for line, cells in records))


def _records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record that holds anything, with the line it starts on."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    done = 0
    for cells in reader:
        joined = "".join(cells)
        # A quote that is never closed would swallow the following rows without a word.
        if "\n" in joined and not _is_well_quoted(
            "".join(lines[done : reader.line_num]), separator, strict=False
        ):
            raise Unreadable(f"hat in Zeile {done + 1} ein Anführungszeichen, das nicht geschlossen wird.")
        if joined.strip():
            yield done + 1, cells
        done = reader.line_num


def _is_well_quoted(text: str, separator: str, strict: bool) -> bool:
    """Whether each quoted cell ends at its closing quote. `strict` allows no quote in other cells."""
    mark = re.escape(separator)
    plain = rf'[^{mark}\n"]*+' if strict else rf'(?!")[^{mark}\n]*+'
    return bool(re.fullmatch(rf"(?: *+(?:{_QUOTED.pattern} *+|{plain})[{mark}\n])*+", text))


def _list_entries(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """One cell a line. Quotes are text unless they enclose the whole entry, as a spreadsheet writes it."""
    text = "".join(lines)
    line = 1
    for entry in re.finditer(rf" *+({_QUOTED.pattern}) *\n|(.*)\n", text):
        yield line, [entry[1][1:-1].replace('""', '"') if entry[1] else entry[2]]
        line += entry[0].count("\n")


def _find_separator(lines: list[str]) -> str:
    text = "".join(lines)
    # Quotes stand at the edges of cells, which rules out the separators that they protect.
    marks = [mark for mark in SEPARATORS if '"' in text and _is_well_quoted(text, mark, strict=True)]
    scores = {mark: score for mark in marks or SEPARATORS if (score := _score(lines, mark))}
    if not scores:
        return ""
    best, *tied = [mark for mark, score in scores.items() if score == max(scores.values())]
    if "\t" in (best, *tied):  # Nobody types a tab into a cell.
        return "\t"
    if tied:
        raise Unreadable(
            f"ist mehrdeutig: {SEPARATORS[best]} und {SEPARATORS[tied[0]]} passen beide als Trennzeichen. "
            f"Schreiben Sie „sep={best}“ oder „sep={tied[0]}“ in die erste Zeile oder speichern Sie als XLSX."
        )
    return best


def _score(lines: list[str], separator: str) -> tuple[int, bool, int, bool] | None:
    """How well a separator explains the first rows; None if they are no table with it."""
    try:
        rows = list(islice(_records(lines, separator), _SAMPLED_ROWS))
    except Unreadable:  # An open quote is reported once the separator is chosen.
        rows = [
            (at, line.split(separator)) for at, line in enumerate(lines[:_SAMPLED_ROWS], 1) if line.strip()
        ]
    split = [(line, cells) for line, cells in rows if len(cells) > 1]
    if not split:
        return None
    below_titles = sum(line >= split[0][0] for line, _ in rows)
    even = max(Counter(len(cells) for _, cells in split).values())
    bare = _QUOTED.sub('""', "".join(lines[split[0][0] - 1 : split[-1][0]]))
    prose = bare.count(f"{separator} ") + (len(_DECIMAL.findall(bare)) if separator == "," else 0)
    tight = separator == "\t" or prose <= bare.count(separator) / 2
    # The more a mark looks like punctuation, the more regular it has to be to count as a separator.
    if separator != ",":
        fits = len(split) >= (0.2 if tight else 0.5) * len(rows)
    elif tight:
        fits = len(split) >= max(0.5 * below_titles, 0.25 * len(rows))
    else:
        fits = even >= 0.8 * below_titles and len(split) > max(1, 0.5 * len(rows))
    return (len(split), tight, even, separator != "," or prose == 0) if fits else None
