"""The report as it is typed, with the understood words marked."""

from collections.abc import Iterable

from PySide6.QtCore import QMimeData, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from core.call.listing import is_danger
from core.call.state import MAX_REPORT
from core.situation.model import Finding, Span
from ui.call.canvas import ENTER
from ui.shell.theme import colours, scaled_font

_LINES = 3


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
        self.rescale()
        self.textChanged.connect(self._changed)

    def rescale(self) -> None:
        self.setFont(scaled_font(1.25))
        self.setFixedHeight(_LINES * self.fontMetrics().lineSpacing() + 17)

    def show_report(self, report: str) -> None:
        if report != self.toPlainText():
            with QSignalBlocker(self):
                self.setPlainText(report)
            self.moveCursor(QTextCursor.MoveOperation.End)

    def go_on_with(self, text: str) -> None:
        """Takes the focus, and starts a new word at the end."""
        self.setFocus()
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.insertPlainText(" " * bool(self.toPlainText()[-1:].strip()) + text.strip())

    def mark(self, findings: Iterable[Finding]) -> None:
        """Underlined as well as tinted; a guess is dotted."""
        report, theme = self.toPlainText(), colours()
        marks: dict[Span, QTextCharFormat] = {}
        for finding in sorted(findings, key=lambda finding: (not finding.provisional, is_danger(finding))):
            form, lines = QTextCharFormat(), QTextCharFormat.UnderlineStyle
            form.setUnderlineStyle(lines.DotLine if finding.provisional else lines.SingleUnderline)
            form.setUnderlineColor(QColor(theme.danger if is_danger(finding) else theme.accent))
            if not finding.provisional:
                form.setBackground(
                    QColor(theme.danger_surface if is_danger(finding) else theme.accent_surface)
                )
            marks |= dict.fromkeys(finding.spans, form)
        selections = []
        for (start, end), form in marks.items():
            selection = QTextEdit.ExtraSelection()
            selection.cursor, selection.format = self._between(report, start, end), form
            selections.append(selection)
        self.setExtraSelections(selections)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if key in ENTER:
            self.entered.emit(modifiers == Qt.KeyboardModifier.ShiftModifier)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and not modifiers:
            self.stepped.emit(-1 if key == Qt.Key.Key_Up else 1)
        elif key == Qt.Key.Key_Escape:
            self.escaped.emit()
            event.ignore()
        else:
            super().keyPressEvent(event)

    def insertFromMimeData(self, source: QMimeData) -> None:
        """One character too many is enough for the notice, and spares laying out a whole file."""
        self.insertPlainText(source.text()[: MAX_REPORT + 1])

    def _changed(self) -> None:
        report = self.toPlainText()
        if len(report) > MAX_REPORT:
            with QSignalBlocker(self):
                excess = self._between(report, MAX_REPORT, len(report))
                excess.joinPreviousEditBlock()
                excess.removeSelectedText()
                excess.endEditBlock()
        self.typed.emit(report)

    def _between(self, report: str, start: int, end: int) -> QTextCursor:
        """Qt counts an emoji as two characters, and Python as one."""
        cursor = QTextCursor(self.document())
        for place, mode in ((start, cursor.MoveMode.MoveAnchor), (end, cursor.MoveMode.KeepAnchor)):
            cursor.setPosition(len(report[:place].encode("utf-16-le", "surrogatepass")) // 2, mode)
        return cursor
