"""The commands of the workspace. A key that Notruf has too does the corresponding thing here."""

from dataclasses import replace
from functools import cache

from ui.shell.workspace import Command


def _group(title: str, *commands: Command) -> tuple[Command, ...]:
    return tuple(replace(command, group=title) for command in commands)


_JOBS = "Folgeaufträge und Befehlsstellen"
_UNDO = "Zurücknehmen"
_PLACES = "Orte und Karte"
WHILE_OPEN = (
    Command("Alarmierung eintragen", "F8", "units.alarm"),
    Command("Fahrzeug hinzufügen …", "Ctrl+H; Ins", "units.add_vehicle"),
    Command("Fahrzeug tauschen …", "Ctrl+T", "units.swap_vehicle"),
    Command("Fahrzeug entfernen", "Shift+F8", "units.remove_vehicle"),
    Command("Zurück zum Vorschlag", "Ctrl+R", "units.reset_proposal"),
    Command("Nachfordern …", "Ctrl+M", "chain.request"),
    Command("Empfohlene Ergänzung nachfordern", "F6", "chain.request_recommended"),
    Command("Letzte Nachforderung zurücknehmen", "Shift+F6", "chain.withdraw_request", _UNDO),
    Command("Stufe erhöhen", "Ctrl+Up", "chain.escalate"),
    Command("Stufe senken", "Ctrl+Down", "chain.deescalate"),
    Command("Umbewerten …", "Ctrl+F", "chain.reassess"),
    Command("Stichwort des Objekts übernehmen", "Alt+F", "chain.take_suggestion", _PLACES),
    Command("Einsatzort klären …", "Alt+K", "place.settle", _PLACES),
    Command("Funktext kopieren", "F5; Ctrl+Shift+C", "pane.copy_radio_text"),
    Command("Einsatz abschließen …", "Ctrl+W", "course.close_incident"),
    Command("Doppelmeldung zusammenführen …", "Ctrl+D", "course.merge"),
    Command("Für ein Fahrzeug vormerken …", "Ctrl+F8", "jobs.plan", _JOBS),
    Command("Von der Befehlsstelle zurückholen", "Ctrl+Alt+B", "jobs.take_back", _JOBS),
)
WHILE_CLOSED = (Command("Einsatz wieder öffnen", "Ctrl+Shift+R", "course.reopen_incident"),)
_PAPER = "Drucken und ausgeben"
WITH_INCIDENT = _group(
    _PAPER,
    Command("Alarmdepesche drucken …", "Ctrl+P", "office.print_sheet"),
    Command("Alarmdepesche als PDF …", "Ctrl+Shift+P", "office.save_sheet"),
    Command("Im Einsatzleitsystem nachgetragen …", "Shift+F9", "office.hand_back"),
)
COMMANDS = (
    Command("Neuer Einsatz …", "Ctrl+N", "new_incident"),
    *WHILE_OPEN,
    *WHILE_CLOSED,
    Command("Anrufer anleiten", "F12", "calls.guide"),
    Command("Änderung gesehen, Konflikt geklärt", "Ctrl+B", "desk.acknowledge"),
    Command("Eintrag berichtigen …", "Shift+F4", "course.correct_entry", _UNDO),
    Command("Status zurücknehmen …", "Shift+F3", "units.undo_status", _UNDO),
    Command("Folgeaufträge ansehen und drucken …", "Ctrl+F7", "jobs.show_lists", _JOBS),
    Command("An eine Befehlsstelle übergeben …", "Ctrl+O", "jobs.delegate", _JOBS),
    *_group(
        "Gehe zu",
        Command("Zum Einsatzort", "F2; F11", "focus_location"),
        Command("Status eingeben", "F3", "board.focus_line"),
        Command("Freier Eintrag", "F4", "pane.details.focus_entry"),
        Command("Warum übergangen? Kette, Tagebuch", "F7", "pane.details.next_tab"),
        Command("Zu den Einsätzen", "Alt+E", "queue.table.setFocus"),
        Command("Zu den Einsatzmitteln", "Alt+M", "pane.focus_units"),
        Command("Hinweise ganz zeigen oder kürzen", "Alt+W", "pane.body.toggle_notices"),
        Command("Zur Checkliste", "Alt+C", "checklist.tasks.setFocus"),
        Command("Nächster Einsatz", "Ctrl+PgDown", "next_incident"),
        Command("Voriger Einsatz", "Ctrl+PgUp", "previous_incident"),
        Command("Abgeschlossene zeigen oder verbergen", "Shift+F5", "toggle_closed"),
    ),
    *_group(
        _PLACES,
        Command("Karte zeigen oder verbergen", "Ctrl+Shift+K", "map.toggle"),
        Command("Zur Karte", "Alt+G", "map.focus_map"),
        Command("Karte im eigenen Fenster", "Ctrl+Shift+O", "map.open_window"),
        Command("Karte einlesen …", "Ctrl+Shift+M", "map.import_map"),
        Command("Straßen und Objekte …", "Ctrl+Shift+S", "map.edit_places"),
        Command("Standorte der Wachen, Fahrzeiten …", "Ctrl+Shift+G", "map.plan_stations"),
    ),
    *WITH_INCIDENT,
    *_group(
        _PAPER,
        Command("Tagebuch drucken …", "Ctrl+J", "office.print_diary"),
        Command("Tagebuch als PDF …", "Ctrl+Shift+J", "office.save_diary"),
        Command("Tagebuch aller Einsätze als PDF …", "Ctrl+Shift+T", "office.save_whole_diary"),
        Command("Übergabeblatt drucken …", "Ctrl+F11", "office.print_handover"),
        Command("Übergabeblatt als PDF …", "Ctrl+Shift+F11", "office.save_handover"),
        Command("Alle Einsätze ausgeben …", "Ctrl+Shift+E", "office.export"),
    ),
    *_group(
        "Fuhrpark und Daten",
        Command("Fuhrpark bearbeiten …", "Ctrl+Shift+F", "office.edit_fleet"),
        Command("Fahrzeuge einlesen …", "Ctrl+I", "office.import_vehicles"),
        Command("Bereiche einlesen …", "Ctrl+Shift+I", "office.import_zones"),
        Command("Demo-Landkreis laden oder entfernen", "Ctrl+Shift+L", "office.toggle_demo"),
        Command("Anruferdaten löschen …", "Ctrl+Shift+A", "office.set_erasure"),
    ),
)


@cache
def keys_of(method: str) -> str:
    return next(command for command in COMMANDS if command.method == method).hint
