"""How table, incident and status board share the window's width."""

from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QGridLayout, QSizePolicy, QVBoxLayout, QWidget

from ui.call.pane import Pane
from ui.dispatch.board import BoardPane
from ui.dispatch.queue import QueuePane
from ui.shell.session import Session
from ui.shell.tabs import TabBar

_WIDE = "dispatch.wide"
_THREE_COLUMNS = 72  # the least width for them, in line heights


class Columns(QGridLayout):
    """In a narrow window, table and board take turns at the left. The keys that lead to one bring it up."""

    def __init__(
        self, session: Session, queue: QueuePane, map_: Pane, incident: Pane, board: BoardPane, tasks: Pane
    ) -> None:
        super().__init__()
        self._session, self._queue, self._board = session, queue, board
        self._wide: bool = session.setting(_WIDE, False)
        self._narrow = False
        self._left, self._side = _column((queue, 1), (map_, 1)), _column((board, 5), (tasks, 2))
        self.turns = TabBar("Linke Spalte")
        self.turns.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for name in ("Einsätze", "Status, Checkliste"):
            self.turns.addTab(name)
        self.setContentsMargins(6, 6, 6, 0)
        self.setVerticalSpacing(0)
        self.addWidget(self.turns, 0, 0)
        self.addWidget(self._left, 1, 0)
        self.addWidget(_column((incident, 1)), 0, 1, 2, 1)
        self.addWidget(self._side, 0, 2, 2, 1)
        self.turns.tabBarClicked.connect(lambda side: (board.line if side else queue.table).setFocus())
        board.widened.connect(self.share)
        session.appearance_changed.connect(self.share)
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._focus_moved)

    def toggle_wide(self) -> None:
        """The table takes the room of board and checklist, until a key leads to one of them."""
        self._wide = not self._wide
        self._session.remember_soon(_WIDE, self._wide)
        if self._wide:
            self._queue.table.setFocus()
        self.share()

    def share(self) -> None:
        host = self.parentWidget()
        assert host is not None
        if (narrow := host.width() < _THREE_COLUMNS * host.fontMetrics().height()) != self._narrow:
            self._narrow = narrow
            self.removeWidget(self._side)
            self.addWidget(self._side, *((1, 0, 1, 1) if narrow else (0, 2, 2, 1)))
        at_side = bool(self.turns.currentIndex())
        self.turns.setVisible(narrow)
        self._left.setHidden(narrow and at_side)
        self._side.setVisible(at_side if narrow else not self._wide)
        side = (
            0
            if narrow or self._wide
            else min(max(self._board.wanted_width(), host.width() // 5), host.width() // 4)
        )
        # The incident keeps its width when the table is made wide.
        incident = host.width() * ((50 if self._wide else 58) if narrow else 42) // 100
        for column, width in enumerate((host.width() - incident - side, incident, side)):
            self.setColumnStretch(column, width)

    def _focus_moved(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new and ((at_side := self._side.isAncestorOf(new)) or self._left.isAncestorOf(new)):
            self.turns.setCurrentIndex(at_side)
            if at_side and self._wide:
                self.toggle_wide()
            elif self._narrow:
                self.share()


def _column(*parts: tuple[Pane, int]) -> QWidget:
    holder = QWidget()
    holder.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    for part, share in parts:
        part.follow_focus()
        part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        column.addWidget(part, share)
    return holder
