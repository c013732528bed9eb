"""The report as it is typed, with the understood words marked."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QMimeData, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from core.call.listing import is_danger
from core.call.state import MAX_REPORT
from core.situation.model import Finding, Span
from ui.call.canvas import ENTER
from ui.call.slim_bar import SlimBar
from ui.shell.theme import Colours, colours, scaled_font

_FEWEST_LINES, _MOST_LINES = 2, 8
_STEPS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class _Mark(NamedTuple):
    cursor: QTextCursor
    selection: QTextEdit.ExtraSelection

    @property
    def span(self) -> Span:
        """Where edits have taken it by now."""
        return self.cursor.anchor(), self.cursor.position()


class ReportEdit(QPlainTextEdit):
    typed = Signal(str)  # before it is cut
    stepped = Signal(int)  # Up and Down move in the suggestions
    entered = Signal(bool)  # whether with Shift
    escaped = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Meldung")
        self.setPlaceholderText("Was meldet der Anrufer? Oder ein Kürzel.")
        self.setTabChangesFocus(True)
        self.document().setDocumentMargin(6)
        self.setVerticalScrollBar(SlimBar(self))
        self.rescale(0)
        self._marks: dict[tuple[Span, int], _Mark] = {}  # by place and format
        self._marked: object = None  # what they were made of
        self._report = ""
        self.textChanged.connect(self._changed)

    def rescale(self, room: int) -> None:
        """It takes a sixth of the `room` that the panes have. Growing with the text would move the rest."""
        self.setFont(scaled_font(1.25))
        line = self.fontMetrics().lineSpacing()
        self.setFixedHeight(min(max(room // 6 // line, _FEWEST_LINES), _MOST_LINES) * line + 17)

    def show_report(self, report: str) -> None:
        if report != self._report:
            with QSignalBlocker(self):
                self.setPlainText(report)
            self._report = self.toPlainText()
            self.moveCursor(QTextCursor.MoveOperation.End)

    def go_on_with(self, text: str) -> None:
        """Takes the focus, and starts a new word at the end."""
        self.setFocus()
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.insert(" " * bool(self.toPlainText()[-1:].strip()) + text.lstrip())

    def mark(
        self,
        findings: Sequence[Finding],
        set_aside: Sequence[Span] = (),
        places: Sequence[Span] = (),
        doubted: Sequence[Span] = (),
    ) -> None:
        report, theme = self._report, colours()
        # Placing a cursor is dear, so a mark is used again, also where it has grown with its word.
        standing = [(mark.span, form) for (_, form), mark in self._marks.items()]
        before, self._marked = self._marked, (findings, set_aside, places, doubted, theme)
        if before == self._marked and standing == list(self._marks):
            return
        marks = dict.fromkeys(set_aside, _faint(theme)) | dict.fromkeys(places, _place(theme))
        for finding in sorted(findings, key=lambda finding: (not finding.provisional, is_danger(finding))):
            marks |= dict.fromkeys(finding.spans, _mark(theme, finding.provisional, is_danger(finding)))
        marks |= dict.fromkeys(doubted, _doubt(theme))
        is_plain = self.document().characterCount() == len(report) + 1
        wanted = {
            (span if is_plain else _for_qt(report, span), id(form)): form for span, form in marks.items()
        }
        kept = dict(zip(standing, self._marks.values(), strict=True))
        self._marks = {key: kept.get(key) or self._new_mark(key[0], form) for key, form in wanted.items()}
        if list(wanted) != standing:
            self.setExtraSelections([mark.selection for mark in self._marks.values()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in ENTER:
            self.entered.emit(_held(event) == Qt.KeyboardModifier.ShiftModifier)
        elif key in _STEPS and not _held(event):
            self.stepped.emit(_STEPS[key])
        elif key == Qt.Key.Key_Escape:
            self.escaped.emit()
            event.ignore()
        elif len(self._report) >= MAX_REPORT and is_typing(event) and not self._room():
            self.insert(event.text())
        else:
            super().keyPressEvent(event)

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.insert(source.text()[: 2 * MAX_REPORT + 2].replace("\r\n", "\n"))

    def insert(self, text: str) -> None:
        """Cuts what is new, so that nothing already there is pushed out at the end."""
        room = self._room()
        self.insertPlainText(text[:room])
        if text[room:]:
            self.typed.emit(self.toPlainText() + text[room:])

    def _room(self) -> int:
        return max(MAX_REPORT - len(self.toPlainText()) + len(self.textCursor().selectedText()), 0)

    def _changed(self) -> None:
        self._report = self.toPlainText()
        self.typed.emit(self._report)

    def _new_mark(self, span: Span, form: QTextCharFormat) -> _Mark:
        cursor, selection = QTextCursor(self.document()), QTextEdit.ExtraSelection()
        cursor.setPosition(span[0])
        cursor.setPosition(span[1], QTextCursor.MoveMode.KeepAnchor)
        selection.cursor, selection.format = cursor, form
        return _Mark(cursor, selection)


def _for_qt(report: str, span: Span) -> Span:
    """Qt counts an emoji as two characters, and Python as one."""
    start, end = (len(report[:place].encode("utf-16-le", "surrogatepass")) // 2 for place in span)
    return start, end


def _held(event: QKeyEvent) -> Qt.KeyboardModifier:
    return event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier


def is_typing(event: QKeyEvent) -> bool:
    """Windows reports AltGr as Ctrl and Alt together."""
    held = [
        bool(event.modifiers() & key)
        for key in (Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.AltModifier)
    ]
    return bool(event.text()) and event.text().isprintable() and held[0] == held[1]


@cache
def _mark(theme: Colours, guess: bool, danger: bool) -> QTextCharFormat:
    """Underlined as well as tinted; a guess is only dotted."""
    form, lines = QTextCharFormat(), QTextCharFormat.UnderlineStyle
    form.setUnderlineStyle(lines.DotLine if guess else lines.SingleUnderline)
    form.setUnderlineColor(QColor(theme.danger if danger else theme.accent))
    if not guess:
        form.setBackground(QColor(theme.danger_surface if danger else theme.accent_surface))
    return form


@cache
def _place(theme: Colours) -> QTextCharFormat:
    """In no signal colour: whether the place is sure is said beside its field."""
    form = QTextCharFormat()
    form.setUnderlineStyle(QTextCharFormat.UnderlineStyle.DashUnderline)
    form.setUnderlineColor(QColor(theme.text))
    form.setForeground(QColor(theme.text))
    form.setBackground(QColor(theme.window))
    return form


@cache
def _doubt(theme: Colours) -> QTextCharFormat:
    form = QTextCharFormat()
    form.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
    form.setUnderlineColor(QColor(theme.warning))
    form.setBackground(QColor(theme.warning_surface))
    return form


@cache
def _faint(theme: Colours) -> QTextCharFormat:
    form = QTextCharFormat()
    form.setForeground(QColor(theme.muted))
    return form
