"""The Einsätze workspace: queue, current incident and status board side by side."""

from itertools import pairwise

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSplitter, QVBoxLayout, QWidget

from core.call.assessment import assess
from core.call.state import Call
from core.incidents.intake import incident_from
from core.incidents.texts import BY_HAND
from ui.dispatch.board import BoardPane
from ui.dispatch.desk import Desk
from ui.dispatch.incident_pane import IncidentPane
from ui.dispatch.lists import Notice
from ui.dispatch.office import Office
from ui.dispatch.operations import Operations
from ui.dispatch.queue import QueuePane
from ui.shell import widgets
from ui.shell.session import Session
from ui.shell.workspace import Command, Workspace

_NEW = Command("Neuer Einsatz …", "Ctrl+N", "new_incident")
_ALARM = Command("Alarmierung eintragen", "F12; Ctrl+Return", "do.alarm")
_SHEET = Command("Alarmdepesche drucken …", "Ctrl+P", "office.print_sheet")
_ADD = Command("Fahrzeug hinzufügen …", "F8", "do.add_vehicle")
_REQUEST = Command("Nachfordern …", "Ctrl+M", "do.request")
_CLOSE = Command("Einsatz abschließen …", "Ctrl+W", "do.close_incident")
_REOPEN = Command("Einsatz wieder öffnen", "Ctrl+Shift+W", "do.reopen_incident")
_FLEET = Command("Fuhrpark bearbeiten …", "Ctrl+Shift+F", "office.edit_fleet")
_IMPORT = Command("Fahrzeuge einlesen …", "Ctrl+I", "office.import_vehicles")
_DEMO = Command("Demo-Landkreis laden oder entfernen", "Ctrl+Shift+L", "office.toggle_demo")
_WHILE_OPEN = (
    _ALARM,
    _ADD,
    Command("Fahrzeug tauschen …", "Ctrl+T", "do.swap_vehicle"),
    Command("Fahrzeug entfernen", "Shift+F8", "do.remove_vehicle"),
    Command("Zurück zum Vorschlag", "Ctrl+R", "do.reset_proposal"),
    Command("Stufe erhöhen", "Ctrl+Up", "do.escalate"),
    Command("Umbewerten …", "Ctrl+F", "do.reassess"),
    _REQUEST,
    Command("Funktext kopieren", "Ctrl+Shift+C", "office.copy_radio_text"),
    _CLOSE,
)
_WITH_INCIDENT = (_SHEET, Command("Alarmdepesche als PDF …", "Ctrl+Shift+P", "office.save_sheet"))
_BUTTONS = {
    _ALARM: "Alarm eintragen",
    _ADD: "Fahrzeug",
    _REQUEST: "Nachfordern",
    _SHEET: "Depesche",
    _CLOSE: "Ende",
}

_NO_FLEET = (
    "\n\nEs gibt noch keine Fahrzeuge. Lesen Sie Ihren Fuhrpark ein, oder probieren Sie alles mit dem "
    "erfundenen Demo-Landkreis aus."
)


class DispatchWorkspace(Workspace):
    COMMANDS = (
        _NEW,
        *_WHILE_OPEN,
        _REOPEN,
        *_WITH_INCIDENT,
        Command("Tagebuch drucken …", "Ctrl+J", "office.print_diary"),
        Command("Tagebuch als PDF …", "Ctrl+Shift+J", "office.save_diary"),
        Command("Tagebuch aller Einsätze als PDF …", "Ctrl+Shift+T", "office.save_whole_diary"),
        Command("Eintrag berichtigen …", "Shift+F4", "do.correct_entry"),
        Command("Alle Einsätze ausgeben …", "Ctrl+Shift+E", "office.export"),
        Command("Zum Einsatzort", "F2", "focus_location"),
        Command("Status eingeben", "F3", "board.line.setFocus"),
        Command("Freier Eintrag", "F4", "pane.focus_entry"),
        Command("Zu den Einsätzen", "F5", "queue.rows.take_focus"),
        Command("Zu den Einsatzmitteln", "F6", "pane.units.take_focus"),
        Command("Zur Checkliste", "F7", "queue.tasks.take_focus"),
        Command("Tagebuch, Übergangene, Kette", "Shift+F6", "pane.next_tab"),
        Command("Nächster Einsatz", "Ctrl+PgDown", "next_incident"),
        Command("Voriger Einsatz", "Ctrl+PgUp", "previous_incident"),
        Command("Abgeschlossene zeigen oder verbergen", "Shift+F5", "toggle_closed"),
        _FLEET,
        _IMPORT,
        Command("Bereiche einlesen …", "Ctrl+Shift+I", "office.import_zones"),
        _DEMO,
        Command("Anruferdaten löschen …", "Ctrl+Shift+O", "office.set_erasure"),
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.desk = Desk(session, self)
        self.queue, self.pane, self.board = (
            QueuePane(self.desk),
            IncidentPane(self.desk),
            BoardPane(self.desk),
        )
        self.do, self.office = Operations(self.desk, self.pane), Office(self.desk, self)
        self.demo = Notice("Demo-Landkreis", "warning", bold=True)
        self._buttons: dict[Command, QPushButton] = {}
        for command, text in _BUTTONS.items():
            made = self._buttons[command] = self._button(command, text)
            made.setMinimumWidth(60)
            self.pane.buttons.addWidget(made)
        for command, text in ((_NEW, ""), (_DEMO, "Demo-Landkreis laden"), (_IMPORT, ""), (_FLEET, "")):
            made = self._buttons[command] = self._button(command, text or command.text)
            self.pane.start_buttons.addWidget(made, alignment=Qt.AlignmentFlag.AlignLeft)
        self._lay_out()
        self.pane.units.typed = {**self.pane.units.typed, "\x7f": self.commands["do.remove_vehicle"].trigger}
        self.pane.units.activated.connect(self.commands["do.swap_vehicle"].trigger)
        self.pane.entries.activated.connect(self.do.correct_entry)
        for command in _WHILE_OPEN:
            self.commands[command.method].setAutoRepeat(False)
        self.desk.changed.connect(self._show)
        session.store_changed.connect(self._store_changed)
        session.failed.connect(self._store_changed)
        session.appearance_changed.connect(self.desk.changed)

    def take_call(self, call: Call) -> bool:
        """Opens an incident under the session's catalog. True once it is on disk."""
        session = self.session
        self.desk.reload()
        assessment = assess(session.catalog, call, session.own_words)
        saved = self.desk.add(incident_from(assessment, self.desk.fleet, session.now()))
        self.focus_location()
        QTimer.singleShot(0, self, self.focus_location)  # The caller may move the focus as it tidies up.
        session.notify(f"{self.desk.incident().name} ist {'angelegt' if saved else 'NICHT gespeichert'}.")
        return saved

    def new_incident(self) -> None:
        def take(keyword: str, typed: str) -> None:
            is_code = self.session.catalog.find(typed) is not None
            self.take_call(Call().typed("" if is_code else typed).choosing(keyword))

        self.do.pick_keyword(self.session.catalog, "Neuer Einsatz", take)

    def activated(self) -> None:
        self.desk.reload()
        (self.queue.rows if self.desk.current else self._buttons[_NEW]).setFocus()

    def may_close(self) -> bool:
        self.desk.save_typed()
        question = "Einsätze oder Eingaben sind nicht gespeichert und gehen beim Beenden verloren."
        return not (self.desk.unsaved or self.desk.typed) or widgets.confirm(self, question, "Beenden")

    def focus_location(self) -> None:
        self.pane.form.lines["location"].setFocus()

    def next_incident(self) -> None:
        self.queue.step(1)

    def previous_incident(self) -> None:
        self.queue.step(-1)

    def toggle_closed(self) -> None:
        self.desk.with_closed = not self.desk.with_closed
        self.desk.reload()

    def _button(self, command: Command, text: str) -> QPushButton:
        keys = command.keys_text.partition(", ")[0]
        made = widgets.button(f"{text} ({keys})", self.commands[command.method].trigger)
        made.setToolTip(command.text)
        return made

    def _lay_out(self) -> None:
        splitter = QSplitter(childrenCollapsible=False)
        for part, share in ((self.queue, 0), (self.pane, 1), (self.board, 0)):
            splitter.addWidget(part)
            splitter.setStretchFactor(splitter.count() - 1, share)
        splitter.setSizes([255, 635, 390])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(splitter, 1)
        foot = QHBoxLayout()
        foot.setContentsMargins(6, 0, 6, 0)
        foot.addWidget(widgets.label(BY_HAND, wrap=True), 1)
        foot.addWidget(self.demo, 1)
        column.addLayout(foot)
        pane, form = self.pane, self.pane.form
        order: list[QWidget] = [
            self.queue.rows,
            form.lines["location"],
            form.zone,
            form.lines["caller"],
            form.lines["phone"],
        ]
        order += [form.urgency, form.lines["report"], pane.units, *self._buttons.values(), self.queue.tasks]
        order += [pane.tabs.tabBar(), pane.entries, pane.entry, pane.passed, pane.chain]
        for before, after in pairwise((*order, self.board.line, self.board.rows)):
            self.setTabOrder(before, after)

    def _store_changed(self) -> None:
        """A hidden workspace catches up when it comes to the front."""
        if self.isVisible():
            self.desk.reload()

    def _show(self) -> None:
        incident, fleet = self.desk.current, self.desk.fleet
        running = bool(incident and not incident.closed_at)
        enabled = dict.fromkeys(_WHILE_OPEN, running) | dict.fromkeys(_WITH_INCIDENT, incident is not None)
        for command, possible in (enabled | {_REOPEN: incident is not None and not running}).items():
            self.commands[command.method].setEnabled(possible)
            if command in _BUTTONS:
                self._buttons[command].setEnabled(possible)
                self._buttons[command].setVisible(incident is not None)
        self._buttons[_DEMO].setVisible(not fleet.vehicles)
        self.demo.say(
            f"Demo-Landkreis: alles erfunden. {_DEMO.keys_text} entfernt ihn." if fleet.demo else ""
        )
        self.pane.start_text.setText(
            "Nehmen Sie im Notruf einen Anruf auf und drücken Sie F9, oder legen Sie hier einen Einsatz an."
            + ("" if fleet.vehicles else _NO_FLEET)
        )
