"""A look into XLSX and ODS archives before the library unpacks them.

The library lays a sheet out as a full grid and ends the process when memory runs out, so sizes are checked
here first. It also reports neither the merged cells of ODS nor cells whose formula has no result.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from core import files
from core.tables.model import Unreadable, check_size

Position = tuple[int, int]
Merge = tuple[Position, Position]
Attributes = dict[str, str]

DAMAGED = "ist beschädigt oder keine Tabelle im Format XLSX, XLS oder ODS."
_BROKEN = (zipfile.BadZipFile, zlib.error, expat.ExpatError)
_REFERENCE = re.compile(r"([A-Za-z]+)([0-9]+)")


@dataclass
class Findings:
    """What the library misses on one sheet. Rows and columns count from 0."""

    merges: list[Merge] = field(default_factory=list)
    errors: list[Position] = field(default_factory=list)


def inspect_archive(data: bytes) -> dict[str, Findings]:
    """Refuse what is too large or no workbook. Returns the findings by sheet name."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > files.MAX_BYTES:
                raise Unreadable(f"ist entpackt größer als {files.MAX_MEGABYTES} MB und wird nicht gelesen.")
            parts = {_part_name(entry.filename): _unpack(archive, entry) for entry in archive.infolist()}
        if "word/document.xml" in parts:
            raise Unreadable("ist ein Word-Dokument. Kopieren Sie die Tabelle in eine Tabellenkalkulation.")
        if b"encryption-data" in parts.get("meta-inf/manifest.xml", b""):
            return {}  # The library names the password as the cause.
        if "content.xml" in parts:
            ods = _Ods()
            _scan(parts["content.xml"], ods.start)
            return ods.sheets
        return _inspect_xlsx(parts)
    except (*_BROKEN, ValueError, LookupError, EOFError, OSError, RuntimeError) as error:
        raise Unreadable(DAMAGED) from error


def _unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """At most the declared size. The checksum then exposes an entry that is really larger."""
    with archive.open(entry) as part:
        return part.read(entry.file_size + 1)


def _part_name(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/").lower()


def _inspect_xlsx(parts: dict[str, bytes]) -> dict[str, Findings]:
    targets = {
        link["Id"]: link["Target"] for link in _all(parts["xl/_rels/workbook.xml.rels"], "Relationship")
    }
    sheets = {}
    rows = 0
    for sheet in _all(parts["xl/workbook.xml"], "sheet"):
        link = next((value for name, value in sheet.items() if name.endswith(":id")), "")
        target = targets[link]
        xlsx = _Xlsx(rows)
        _scan(parts.get(_part_name(f"xl/{target}")) or parts[_part_name(target)], xlsx.start, xlsx.text)
        sheets[sheet["name"]] = xlsx.found
        rows = xlsx.rows
    return sheets


class _Xlsx:
    def __init__(self, rows: int) -> None:
        self.found = Findings()
        self.rows = rows
        self.row = self.column = self.height = self.width = self.counted = 0
        self.kind = self.tag = ""
        self.awaits_result = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self.tag = tag
        if tag == "c":
            self.column += 1
            self.kind, self.awaits_result = attributes.get("t", "n"), False
            if match := _REFERENCE.fullmatch(attributes.get("r", "")):
                self.row, self.column = int(match[2]), 0
                for letter in match[1][:8].upper():
                    self.column = self.column * 26 + ord(letter) - ord("A") + 1
        elif tag in ("v", "is", "f") and self.column:
            self.rows += self.counted != self.row
            self.counted = self.row
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            check_size(self.rows, self.height * self.width)
            # A formula whose result is text may rightly give an empty one.
            self.awaits_result |= tag == "f" and self.kind == "n"
            if (tag == "f" and self.awaits_result) or (tag == "v" and self.kind == "e"):
                self.found.errors.append((self.row - 1, self.column - 1))
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag in ("extLst", "conditionalFormatting", "dataValidations"):  # Their formulas are no cells.
            self.column = 0

    def text(self, text: str) -> None:
        if self.awaits_result and self.tag == "v" and text.strip():
            self.awaits_result = False
            self.found.errors.pop()


class _Ods:
    def __init__(self) -> None:
        self.sheets: dict[str, Findings] = {}
        self.found = Findings()
        self.rows = self.cells = self.area = self.row = self.next_row = self.column = self.width = 0
        self.counted = False

    def start(self, tag: str, attributes: Attributes) -> None:
        def count(name: str) -> int:
            return max(1, int(attributes.get(f"table:number-{name}", 1)))

        if tag == "table":
            self.found = self.sheets.setdefault(attributes.get("table:name", ""), Findings())
            self.cells += self.area
            self.next_row = self.width = self.area = 0
        elif tag == "table-row":
            self.row, self.column, self.counted = self.next_row, 0, False
            self.next_row += count("rows-repeated")
        elif tag in ("table-cell", "covered-table-cell"):
            first = (self.row, self.column)
            last = (self.row + count("rows-spanned") - 1, self.column + count("columns-spanned") - 1)
            if last != first:
                self.found.merges.append((first, last))
            self.column += count("columns-repeated")
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self.rows += 0 if self.counted else self.next_row - self.row
                self.counted = True
                self.width = max(self.width, self.column)
                self.area = self.next_row * self.width
                check_size(self.rows, self.cells + self.area)
                if attributes.get("calcext:value-type") == "error":
                    self.found.errors.append(first)


def _all(xml: bytes, wanted: str) -> list[Attributes]:
    found: list[Attributes] = []
    _scan(xml, lambda tag, attributes: found.append(attributes) if tag == wanted else None)
    return found


def _scan(
    xml: bytes, start: Callable[[str, Attributes], None], text: Callable[[str], None] | None = None
) -> None:
    def refuse(*_: object) -> None:
        raise Unreadable(DAMAGED)

    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = refuse
    parser.Parse(xml, True)
