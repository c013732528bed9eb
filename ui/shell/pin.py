"""Asking for the trainer's PIN, and changing it. While none is set, nothing is asked."""

import time

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QLineEdit, QWidget

from core.errors import UserError
from core.exercise import pin
from ui.shell.seat_dialogs import LinesDialog
from ui.shell.session import Session
from ui.shell.storing import write_in_thread

_OPEN_SECONDS = 300
_FREE_TRIES, _WAIT_SECONDS = 5, 30


class Gate(QObject):
    """It stays open for some minutes after its last use, so that a trainer is not asked at every page."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self._open_until = self._barred_until = 0.0
        self._misses = 0

    def is_open(self) -> bool:
        return time.monotonic() < self._open_until or not pin.is_set(self.session.store)

    def admits(self, parent: QWidget) -> bool:
        """Asks if it has to."""
        if not self.is_open():
            return bool(_AskDialog(parent, self).exec())
        if self._open_until:
            self._open_until = time.monotonic() + _OPEN_SECONDS
        return True

    def unlock(self, typed: str) -> None:
        if time.monotonic() < self._barred_until:
            raise UserError(f"Zu viele Versuche. Warten Sie {_WAIT_SECONDS} Sekunden.")
        if not pin.matches(self.session.store, typed):
            self._misses += 1
            if self._misses >= _FREE_TRIES:
                self._barred_until = time.monotonic() + _WAIT_SECONDS
            raise UserError("Die PIN stimmt nicht.")
        self._misses, self._open_until = 0, time.monotonic() + _OPEN_SECONDS

    def lock(self) -> None:
        self._open_until = 0.0


def gate_of(session: Session) -> Gate:
    return session.findChild(Gate) or Gate(session)


def _secret() -> QLineEdit:
    return QLineEdit(echoMode=QLineEdit.EchoMode.Password, maxLength=pin.LONGEST)


class _AskDialog(LinesDialog):
    def __init__(self, parent: QWidget, gate: Gate) -> None:
        line = _secret()
        text = "Das ist den Ausbildern vorbehalten. Eine vergessene PIN entfernt „meldebild reset-pin“."
        super().__init__(parent, "Ausbilder-PIN", text, "Öffnen", {"PIN": line})
        self._gate, self._line = gate, line

    def submit(self) -> None:
        self._line.selectAll()
        self._gate.unlock(self._line.text())


class ChangeDialog(LinesDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        names = ["Bisherige PIN"] * pin.is_set(session.store) + ["Neue PIN", "Noch einmal"]
        lines = {name: _secret() for name in names}
        text = (
            "Die PIN gilt an allen Plätzen. Sie schützt die Übungsleitung, Szenarien, Übungen und die Klasse "
            "vor neugierigen Blicken. Eine leere neue PIN entfernt sie."
        )
        super().__init__(parent, "Ausbilder-PIN", text, "Speichern", lines)
        self._session, self._lines = session, list(lines.values())

    def submit(self) -> None:
        session, gate = self._session, gate_of(self._session)
        former, new, again = ["", *(line.text() for line in self._lines)][-3:]
        if new != again:
            raise UserError("Die beiden neuen PINs sind verschieden.")
        if not (new or pin.is_set(session.store)):
            return
        gate.unlock(former)
        gate.lock()
        now = session.now()
        write_in_thread(
            self, session, "Wird gespeichert …", lambda store: pin.change(store, former, new, now)
        )
        session.notify("Die Ausbilder-PIN ist gesetzt." if new else "Die Ausbilder-PIN ist entfernt.")
