"""Signing on, choosing the server, and the times after which something is overdue."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from core.errors import UserError
from core.incidents import overdue
from core.seats.centre import set_overdue_limits
from core.seats.identity import MAX_INITIALS, MAX_NAME
from core.store import location, settings
from ui.shell import widgets
from ui.shell.session import Session
from ui.shell.tasks import run_to_the_end


class LinesDialog(QDialog):
    """It stays open, with the cause, when `submit` is refused."""

    def __init__(
        self, parent: QWidget, title: str, text: str, action: str, lines: dict[str, QLineEdit]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(640)
        self.fault = widgets.label(wrap=True, bold=True)
        form = QFormLayout(self)
        form.addRow(widgets.label(text, wrap=True))
        for name, line in lines.items():
            line.setAccessibleName(name)
            form.addRow(widgets.label(name), line)
        buttons = widgets.button_box(QDialogButtonBox.StandardButton.Cancel)
        ok = buttons.addButton(action, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(self.fault)
        form.addRow(buttons)
        ok.setDefault(True)  # Only now that it is in the dialog, or Enter would cancel.
        next(iter(lines.values())).setFocus()

    def submit(self) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.submit()
        except UserError as error:
            self.fault.setText(f"⚠ {error}")
            self.adjustSize()
        else:
            super().accept()


class SignOnDialog(LinesDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        initials = QLineEdit(session.author.initials, maxLength=MAX_INITIALS)
        name = QLineEdit(session.author.seat, maxLength=MAX_NAME, readOnly=bool(session.given_name))
        text = "Platz und Kürzel stehen bei jedem Eintrag im Tagebuch. Ein leeres Kürzel meldet Sie ab."
        super().__init__(parent, "Anmelden", text, "Anmelden", {"Kürzel": initials, "Platz": name})
        initials.selectAll()
        self._session, self.initials, self.name = session, initials, name

    def submit(self) -> None:
        self._session.sign_on(self.name.text(), self.initials.text())


class LimitsDialog(LinesDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        shown = overdue.limits(session.seat.view)
        lines = {name: QLineEdit(str(minutes), maxLength=4) for name, minutes in shown.items()}
        text = (
            "Nach so vielen Minuten gilt ein Einsatz an allen Plätzen als überfällig. "
            "0 schaltet eine Frist ab. Als Lagemeldung zählt ein freier Eintrag oder ein Status 3 oder 4."
        )
        named = {overdue.RULES[name].label: line for name, line in lines.items()}
        super().__init__(parent, "Fristen", text, "Speichern", named)
        next(iter(lines.values())).selectAll()
        self._session, self._shown, self.lines = session, shown, lines

    def submit(self) -> None:
        """Only what was changed here, so that another seat's change to the rest stands."""
        typed = {name: line.text().strip() for name, line in self.lines.items()}
        minutes = {name: int(text) if text.isdecimal() else -1 for name, text in typed.items()}
        if changed := {name: value for name, value in minutes.items() if value != self._shown[name]}:
            self._session.do(set_overdue_limits, None, minutes=changed)
            self._session.catch_up()


class ServerDialog(LinesDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        url = QLineEdit(str(settings.get(session.local, location.SETTING, "")))
        url.setPlaceholderText("postgresql://benutzer@rechner/datenbank")
        text = (
            "Mit einem PostgreSQL-Server teilen mehrere Plätze Fuhrpark, Einsätze und Kataloge. Ohne Adresse "
            "arbeitet dieser Platz allein. Die Wahl gilt ab dem nächsten Start und überträgt keine Daten. "
            "Das Passwort gehört in die Passwortdatei von PostgreSQL (.pgpass, unter Windows pgpass.conf)."
        )
        super().__init__(parent, "Server", text, "Prüfen und speichern", {"Adresse": url})
        self._session, self.url = session, url

    def submit(self) -> None:
        session, url = self._session, self.url.text().strip()
        if url:
            from core.store.postgres import parsed

            if {"password", "sslpassword"} & parsed(url).keys():
                raise UserError(
                    "Ein Passwort wird nicht gespeichert. Tragen Sie es in die Passwortdatei ein."
                )
            local = session.local
            run_to_the_end(
                self, "Die Verbindung wird geprüft …", lambda: location.shared_store(local, url).close()
            )
        if session.server and (waiting := len(session.outbox.waiting())):
            fate = "gehen an diesen Server. Er muss die Daten des bisherigen haben"
            fate = fate if url else "bleiben liegen, bis dieser Platz wieder einen Server hat"
            if not widgets.confirm(self, f"Wartende Schritte: {waiting}. Sie {fate}.", "&Speichern"):
                raise UserError("Die bisherige Adresse gilt weiter.")
        settings.set(session.local, location.SETTING, url)
        session.notify(f"{'Der Server antwortet' if url else 'Kein Server'}. Das gilt ab dem nächsten Start.")
