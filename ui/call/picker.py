"""A searchable list in a dialog: type, then Enter."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from core.call.listing import Pick
from core.call.state import MAX_REPORT
from ui.shell.table import RowsView
from ui.shell.widgets import button_box, label

_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_KEYS = (QEvent.Type.KeyPress, QEvent.Type.KeyRelease)
_CLICKS = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick, QEvent.Type.Close)
_BARRED = (QEvent.Type.ShortcutOverride, QEvent.Type.Wheel, QEvent.Type.ContextMenu, QEvent.Type.TouchBegin)


class Picker(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        prompt: str,
        search: Callable[[str], Sequence[Pick]],
        take: Callable[[str], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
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
        self.resize(820, 500)
        self._list("")

    def open(self) -> None:
        """Bars the window behind it by itself, in `eventFilter`.

        Keys go to that window until the desktop has moved the focus. Behind a modal dialog Qt drops them.
        """
        self.query.setFocus()
        if (parent := self.parentWidget()) and (behind := parent.window().windowHandle()):
            behind.installEventFilter(self)
        self.show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (watched.isWindowType() and self.isVisible()):
            return super().eventFilter(watched, event)
        if event.type() in _KEYS:
            # Not through sendEvent, which would try the shortcuts of the window behind.
            event.accept()
            if not ((self.focusWidget() or self.query).event(event) and event.isAccepted()):
                self.event(event)
        elif event.type() in _CLICKS:
            event.ignore()
            self.activateWindow()
        elif event.type() in _BARRED:
            event.accept()
        else:
            return False
        return True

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
