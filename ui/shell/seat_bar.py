"""Who sits here, and the banner that says when the shared store cannot be reached."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QFrame, QHBoxLayout

from ui.shell import widgets
from ui.shell.session import Session
from ui.shell.theme import colours

_TICK_MS = 500


class SeatBar(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.text, self.name = widgets.label(wrap=True), widgets.label()
        QHBoxLayout(self).addWidget(self.text)
        self.setAutoFillBackground(True)
        timer = QTimer(self, interval=_TICK_MS)
        timer.timeout.connect(self.refresh)
        timer.start()
        session.seat_changed.connect(self.refresh)
        self.refresh()

    def sign_on(self) -> None:
        from ui.shell.seat_dialogs import SignOnDialog

        SignOnDialog(self.window(), self._session).open()

    def choose_server(self) -> None:
        from ui.shell.seat_dialogs import ServerDialog

        ServerDialog(self.window(), self._session).open()

    def refresh(self) -> None:
        session, trouble = self._session, self._session.link_trouble()
        link = (" · Server getrennt" if trouble else " · Server verbunden") if session.server else ""
        self.name.setText(f"{session.author}{link} ")
        if trouble:
            palette = self.palette()
            palette.setColor(QPalette.ColorRole.Window, QColor(colours().warning_surface))
            self.setPalette(palette)
        self.text.setText(trouble and f"⚠ {trouble}")
        self.setHidden(not trouble)
