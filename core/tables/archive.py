"""A look into XLSX and ODS archives before the library unpacks them.

The library lays a sheet out as a full grid and ends the process when memory runs out, so sizes are checked
here first. It also does not report the merged cells of ODS.
"""

import io
import re
import zipfile
import zlib
from xml.parsers import expat

from core import files
from core.tables.model import Unreadable, check_size

Merge = tuple[tuple[int, int], tuple[int, int]]
DAMAGED = "ist beschädigt oder keine Tabelle im Format XLSX, XLS oder ODS."
_BROKEN = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    ValueError,
    LookupError,
    EOFError,
    OSError,
    RuntimeError,
)
_REFERENCE = re.compile(r"([A-Za-z]+)([0-9]+)")


def inspect_archive(data: bytes) -> dict[str, list[Merge]]:
    """Refuse what is too large or no workbook. Returns the merged ranges of ODS sheets by name."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > files.MAX_BYTES:
                raise Unreadable(f"ist entpackt größer als {files.MAX_MEGABYTES} MB und wird nicht gelesen.")
            # Reading verifies the checksums, and with them the sizes that the archive declares.
            parts = {entry.filename.lower(): archive.read(entry) for entry in archive.infolist()}
        if "word/document.xml" in parts:
            raise Unreadable("ist ein Word-Dokument. Kopieren Sie die Tabelle in eine Tabellenkalkulation.")
        if b"encryption-data" in parts.get("meta-inf/manifest.xml", b""):
            return {}  # The library names the password as the cause.
        if "content.xml" in parts:
            ods = _Ods()
            _scan(parts["content.xml"], ods)
            return ods.merges
        if "xl/workbook.xml" not in parts:
            raise Unreadable(DAMAGED)
        xlsx = _Xlsx()
        for part in parts.values():
            if b"sheetData" in part:
                _scan(part, xlsx)
    except _BROKEN as error:
        raise Unreadable(DAMAGED) from error
    return {}


class _Xlsx:
    def __init__(self) -> None:
        self.rows = self.row = self.column = self.height = self.width = self.counted = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self.column += 1
            if match := _REFERENCE.fullmatch(attributes.get("r", "")):
                self.row, self.column = int(match[2]), 0
                for letter in match[1][:8].upper():
                    self.column = self.column * 26 + ord(letter) - ord("A") + 1
        elif tag in ("v", "is"):
            self.rows += self.counted != self.row
            self.counted = self.row
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            check_size(self.rows, self.height * self.width)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "sheetData":
            self.row = self.height = self.width = self.counted = 0


class _Ods:
    def __init__(self) -> None:
        self.merges: dict[str, list[Merge]] = {}
        self.ranges: list[Merge] = []
        self.rows = self.cells = self.area = self.row = self.next_row = self.column = self.width = 0
        self.counted = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        def count(name: str) -> int:
            return max(1, int(attributes.get(f"table:number-{name}", 1)))

        if tag == "table":
            self.ranges = self.merges.setdefault(attributes.get("table:name", ""), [])
            self.cells += self.area
            self.next_row = self.width = self.area = 0
        elif tag == "table-row":
            self.row, self.column, self.counted = self.next_row, 0, False
            self.next_row += count("rows-repeated")
        elif tag in ("table-cell", "covered-table-cell"):
            last = (self.row + count("rows-spanned") - 1, self.column + count("columns-spanned") - 1)
            if last != (self.row, self.column):
                self.ranges.append(((self.row, self.column), last))
            self.column += count("columns-repeated")
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self.rows += 0 if self.counted else self.next_row - self.row
                self.counted = True
                self.width = max(self.width, self.column)
                self.area = self.next_row * self.width
                check_size(self.rows, self.cells + self.area)


def _scan(xml: bytes, scanner: _Xlsx | _Ods) -> None:
    def refuse(*_: object) -> None:
        raise Unreadable(DAMAGED)

    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: scanner.start(tag.rpartition(":")[2], attributes)
    parser.EntityDeclHandler = refuse
    parser.Parse(xml, True)
