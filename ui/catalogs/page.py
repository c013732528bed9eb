"""One tab of the workspace. It redraws only while it is shown."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLayout, QSplitter, QVBoxLayout, QWidget

from core.catalog.model import Catalog
from core.chain.resolve import resolve
from core.text import fold
from ui.call.chain_view import ChainView
from ui.catalogs.editor import Editor
from ui.catalogs.forms import Line
from ui.shell.commands import Acts
from ui.shell.table import RowsView

CANCELLED = "Abgebrochen. F5 beginnt von vorn."
_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class Page(QWidget):
    SHOWS_OWN_DATA = False  # whether it changes with the centre's plans and examples

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.shown: Catalog | None = None

    @property
    def catalog(self) -> Catalog:
        return self.editor.catalog

    def refresh(self) -> None:
        catalog = self.catalog if self.SHOWS_OWN_DATA else self.catalog.bare
        if self.shown is not catalog:
            self.shown = catalog
            self.fill()

    def fill(self) -> None:
        raise NotImplementedError

    def acts(self) -> Acts:
        """What the commands do on this page."""
        return {}

    def outdate(self) -> None:
        """For a page that also shows the fleet or the objects, which change elsewhere."""
        if not self.isVisible():
            self.shown = None

    def lay_out(self, *panes: tuple[Sequence[QWidget | QLayout], int]) -> None:
        """Panes side by side, each a column of parts with its share of the width."""
        splitter = QSplitter(childrenCollapsible=False)
        frame = QVBoxLayout(self)
        frame.setContentsMargins(0, 6, 0, 0)
        frame.addWidget(splitter)
        for at, (parts, share) in enumerate(panes):
            pane = QWidget()
            splitter.addWidget(pane)
            splitter.setStretchFactor(at, share)
            column = QVBoxLayout(pane)
            column.setContentsMargins(0, 0, 0, 0)
            for part in parts:
                column.addLayout(part) if isinstance(part, QLayout) else column.addWidget(part)
        splitter.setSizes([share * 100 for _, share in panes])

    def show_chain(self, view: ChainView, entry_id: str | None) -> None:
        view.set_chain(
            resolve(self.catalog, entry_id) if entry_id in self.catalog.entries and entry_id else None
        )


class Filter(Line):
    """Narrows a list, and passes the arrow keys on to it."""

    def __init__(self, rows: RowsView, hint: str) -> None:
        super().__init__(hint=hint)
        self.setAccessibleName(hint)
        self.setClearButtonEnabled(True)
        self._rows = rows
        self.leads_to: QWidget = rows  # on Enter

    def accepts(self, *texts: str) -> bool:
        wanted = fold(self.text()).split()
        known = fold(" ".join(texts)) if wanted else ""
        return all(word in known or word in known.replace(" ", "") for word in wanted)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVES:
            QApplication.sendEvent(self._rows, event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            (self.leads_to if self.leads_to.isEnabled() else self._rows).setFocus()
        else:
            super().keyPressEvent(event)
