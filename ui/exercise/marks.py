"""The band that marks each window of an exercise, shows a real alarm, and names the way to the real call."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QFrame,
    QHBoxLayout,
    QMainWindow,
    QSizePolicy,
    QToolBar,
    QWidget,
)

from ui.maps.link import map_link
from ui.shell.commands import Command
from ui.shell.session import Session
from ui.shell.widgets import label, tooltip

REAL = Command("Zum echten Notruf", "Ctrl+0")
# The same in light and dark, and used nowhere else.
_GROUND, _ALARM, _INK = "#5b2a9d", "#b01515", "#ffffff"


class Band(QFrame):
    def __init__(self, mark: str) -> None:
        super().__init__()
        self.setAccessibleName("Übung")
        self.mark, self.state, self.real = label(mark, bold=True), label(), label(bold=True)
        self.state.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.real.setMinimumWidth(1)
        self.real.setIndent(6)
        row = self._row = QHBoxLayout(self)
        row.setContentsMargins(8, 2, 2, 2)
        row.setSpacing(12)
        row.addWidget(self.mark)
        row.addWidget(self.state, 1)
        row.addWidget(self.real)
        _paint(self, _GROUND)
        self.show_alarm("")

    def show_alarm(self, alarm: str) -> None:
        """What the real window warns of."""
        text = f"ECHT, KEINE ÜBUNG ({REAL.hint}): {alarm} " if alarm else f"Echter Notruf: {REAL.hint} "
        if text != self.real.text():
            self.real.setText(text)
            self.real.setToolTip(tooltip(text))
            _paint(self.real, _ALARM if alarm else _GROUND)
            self.state.setHidden(
                bool(alarm)
            )  # It takes the whole band, to outdo the exercise's own warnings.
            self._row.setStretchFactor(self.real, bool(alarm))


def _paint(widget: QWidget, ground: str) -> None:
    """A palette would be lost in a tool bar."""
    widget.setStyleSheet(f"background: {ground}; color: {_INK}")


def use_own_dialogs(own: bool) -> None:
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs, own)


class Marker(QObject):
    """It finds the windows by itself, so that no dialog of any workspace has to know of exercises."""

    def __init__(self, main: QWidget, session: Session, to_real: Callable[[], object]) -> None:
        super().__init__(main)
        self._main, self._session, self._to_real = main, session, to_real
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusWindowChanged.connect(self._focus_moved)

    def others(self) -> Iterator[QWidget]:
        """The exercise's visible windows, apart from its main one."""
        roots = (self._main, map_link(self._session).window)
        for window in QApplication.topLevelWidgets():
            if window is not self._main and isinstance(window, QDialog | QMainWindow) and window.isVisible():
                root: QWidget = window
                while parent := root.parentWidget():
                    root = parent
                if root in roots:
                    yield window

    def mark(self, alarm: str | None = None) -> None:
        mark = self._session.mark
        for window in self.others():
            if not window.windowTitle().startswith(mark):
                window.setWindowTitle(f"{mark} – {window.windowTitle()}")
            if not window.property("marked"):
                window.setProperty("marked", True)
                self._add_band(window)
            if alarm is not None and (band := window.findChild(Band)):
                band.show_alarm(alarm)

    def _focus_moved(self) -> None:
        """The system's own dialogs cannot take a band, so Qt's stand in while the exercise is in front."""
        is_open = not self._session.closed
        if active := QApplication.activeWindow():
            use_own_dialogs(is_open and active in (self._main, *self.others()))
        if is_open:
            self.mark()

    def _add_band(self, window: QWidget) -> None:
        band = Band(self._session.mark)
        QShortcut(QKeySequence(REAL.keys), window).activated.connect(self._to_real)
        if isinstance(window, QMainWindow):
            bar = QToolBar(movable=False)
            bar.toggleViewAction().setVisible(False)
            band.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
            bar.addWidget(band)
            window.addToolBar(bar)
        elif layout := window.layout():
            layout.setMenuBar(band)
            band.show()
            if window.minimumHeight() == window.maximumHeight():  # as a message box is
                window.setFixedHeight(window.height() + band.sizeHint().height())
