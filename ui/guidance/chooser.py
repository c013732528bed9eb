"""The list of all guidance, to pick one."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialogButtonBox, QVBoxLayout, QWidget

from core.guidance.choice import Choice
from core.guidance.model import Book
from ui.shell.dialog import QuickDialog
from ui.shell.table import RowsView
from ui.shell.widgets import button_box, label, size_to


class Chooser(QuickDialog):
    def __init__(
        self, parent: QWidget, book: Book, near: Choice | None, take: Callable[[Choice], None]
    ) -> None:
        """`near` is selected at first, and gives the patient's age."""
        super().__init__(parent, "Anleitung wählen")
        self._take, self._near = take, near
        self.rows = guidance_rows(book)
        self.rows.selectRow(0)
        self.rows.select(near and near.id)
        buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        begin = buttons.addButton("Anleiten", QDialogButtonBox.ButtonRole.AcceptRole)
        column = QVBoxLayout(self)
        hint = label("Pfeiltasten oder Anfangsbuchstaben wählen, Enter beginnt.")
        for widget in (hint, self.rows, buttons):
            column.addWidget(widget)
        begin.setDefault(True)
        self.rows.doubleClicked.connect(self.accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        size_to(self, 720, 640)
        self.rows.setFocus()

    def accept(self) -> None:
        if key := self.rows.current_key():
            super().accept()
            self._take(Choice(key, self._near.age if self._near else "adult"))


def guidance_rows(book: Book) -> RowsView:
    rows = RowsView("Anleitungen", ["Anleitung", "Stand"])
    rows.verticalHeader().setDefaultSectionSize(rows.fontMetrics().height() + 8)
    rows.set_rows([(one.title, one.standing) for one in book.values()], list(book))
    return rows
