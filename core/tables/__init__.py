"""The one reader and the one writer of users' tables. See docs/tables.md."""

from core.tables.header import Header, find_header, split_titles
from core.tables.mapping import TableKind
from core.tables.model import MAX_ROWS, Row, Sheet
from core.tables.reader import read_table
from core.tables.records import Record, Source, each_record, read_records
from core.tables.writer import Cell, write_csv, write_table, write_xlsx

__all__ = [
    "MAX_ROWS",
    "Cell",
    "Header",
    "Record",
    "Row",
    "Sheet",
    "Source",
    "TableKind",
    "each_record",
    "find_header",
    "read_records",
    "read_table",
    "split_titles",
    "write_csv",
    "write_table",
    "write_xlsx",
]
