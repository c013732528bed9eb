"""A searchable list in a dialog: type, then Enter."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from core.call.listing import Pick
from core.call.state import MAX_REPORT
from ui.shell.dialog import QuickDialog
from ui.shell.table import RowsView
from ui.shell.widgets import button_box, label, size_to

_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class Picker(QuickDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        prompt: str,
        search: Callable[[str], Sequence[Pick]],
        take: Callable[[str], object],
    ) -> None:
        super().__init__(parent, title)
        self._search, self._take = search, take
        self.query = QLineEdit(placeholderText=prompt, maxLength=MAX_REPORT)
        self.query.setAccessibleName("Suche")
        self.rows = RowsView(title, ["Name", "Art", "Bedeutung"])
        self._count = label()
        buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        self._ok = buttons.addButton("Übernehmen", QDialogButtonBox.ButtonRole.AcceptRole)
        column = QVBoxLayout(self)
        for widget in (label(title, size=1.2, bold=True), self.query, self.rows, self._count, buttons):
            column.addWidget(widget)
        self._ok.setDefault(True)
        self.query.textChanged.connect(self._list)
        self.rows.doubleClicked.connect(self.accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        size_to(self, 820, 500)
        self._list("")
        self.query.setFocus()

    def accept(self) -> None:
        if (key := self.rows.current_key()) is not None:
            super().accept()
            self._take(key)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVES and self.focusWidget() is self.query:
            self.rows.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _list(self, query: str) -> None:
        picks = self._search(query)
        self.rows.set_rows([(pick.name, pick.tag, pick.text) for pick in picks], [pick.id for pick in picks])
        self.rows.selectRow(0)
        self.rows.scrollToTop()
        self._ok.setEnabled(bool(picks))
        self._count.setText(
            f"{len(picks)} Treffer" if picks else "Nichts gefunden. Versuchen Sie ein anderes Wort."
        )
