"""The commands of the workspace. A key that Notruf has too does the corresponding thing here."""

from ui.shell.commands import Command

_JOBS, _UNDO, _GO_TO = "Folgeaufträge und Befehlsstellen", "Zurücknehmen", "Gehe zu"
_PLACES, _PAPER, _DATA, _TABLE = "Orte und Karte", "Drucken und ausgeben", "Fuhrpark und Daten", "Lagetabelle"


class WithIncident(Command):
    """It needs a chosen incident."""


class WhileOpen(Command):
    """The chosen incident must be open."""


class WhileClosed(Command):
    """The chosen incident must be closed."""


class Do:
    NEW_INCIDENT = Command("Neuer Einsatz …", "Ctrl+N")

    ALARM = WhileOpen("Alarmierung eintragen", "F8")
    ADD_VEHICLE = WhileOpen("Fahrzeug hinzufügen …", "Ctrl+H; Ins")
    SWAP_VEHICLE = WhileOpen("Fahrzeug tauschen …", "Ctrl+T")
    REMOVE_VEHICLE = WhileOpen("Fahrzeug entfernen", "Shift+F8")
    RESET_PROPOSAL = WhileOpen("Zurück zum Vorschlag", "Ctrl+R")
    REQUEST = WhileOpen("Nachfordern …", "Ctrl+M")
    REQUEST_RECOMMENDED = WhileOpen("Empfohlene Ergänzung nachfordern", "F6")
    WITHDRAW_REQUEST = WhileOpen("Letzte Nachforderung zurücknehmen", "Shift+F6", _UNDO)
    ESCALATE = WhileOpen("Stufe erhöhen", "Ctrl+Up")
    DEESCALATE = WhileOpen("Stufe senken", "Ctrl+Down")
    REASSESS = WhileOpen("Umbewerten …", "Ctrl+F")
    TAKE_SUGGESTION = WhileOpen("Stichwort des Objekts übernehmen", "Alt+F", _PLACES)
    SETTLE_PLACE = WhileOpen("Einsatzort klären …", "Alt+K", _PLACES)
    COPY_RADIO_TEXT = WhileOpen("Funktext kopieren", "F5; Ctrl+Shift+C")
    CLOSE_INCIDENT = WhileOpen("Einsatz abschließen …", "Ctrl+W")
    MERGE = WhileOpen("Doppelmeldung zusammenführen …", "Ctrl+D")
    PLAN_JOB = WhileOpen("Für ein Fahrzeug vormerken …", "Ctrl+F8", _JOBS)
    TAKE_BACK = WhileOpen("Von der Befehlsstelle zurückholen", "Ctrl+Alt+B", _JOBS)

    REOPEN_INCIDENT = WhileClosed("Einsatz wieder öffnen", "Ctrl+Shift+R")

    GUIDE = Command("Anrufer anleiten", "F12")
    ACKNOWLEDGE = Command("Änderung gesehen, Konflikt geklärt", "Ctrl+B")
    CORRECT_ENTRY = Command("Eintrag berichtigen …", "Shift+F4", _UNDO)
    UNDO_STATUS = Command("Status zurücknehmen …", "Shift+F3", _UNDO)
    SHOW_JOBS = Command("Folgeaufträge ansehen und drucken …", "Ctrl+F7", _JOBS)
    DELEGATE = Command("An eine Befehlsstelle übergeben …", "Ctrl+O", _JOBS)

    FOCUS_LOCATION = Command("Zum Einsatzort", "F2; F11", _GO_TO)
    FOCUS_LINE = Command("Status eingeben", "F3", _GO_TO)
    FOCUS_ENTRY = Command("Freier Eintrag", "F4", _GO_TO)
    NEXT_TAB = Command("Warum übergangen? Kette, Tagebuch", "F7", _GO_TO)
    FOCUS_TABLE = Command("Zu den Einsätzen", "Alt+E", _GO_TO)
    FOCUS_UNITS = Command("Zu den Einsatzmitteln", "Alt+M", _GO_TO)
    TOGGLE_NOTICES = Command("Hinweise ganz zeigen oder kürzen", "Alt+W", _GO_TO)
    FOCUS_TASKS = Command("Zur Checkliste", "Alt+C", _GO_TO)
    NEXT_INCIDENT = Command("Nächster Einsatz", "Ctrl+PgDown", _GO_TO)
    PREVIOUS_INCIDENT = Command("Voriger Einsatz", "Ctrl+PgUp", _GO_TO)
    TOGGLE_CLOSED = Command("Abgeschlossene zeigen oder verbergen", "Shift+F5", _GO_TO)

    TOGGLE_MAP = Command("Karte zeigen oder verbergen", "Ctrl+Shift+K", _PLACES)
    FOCUS_MAP = Command("Zur Karte", "Alt+G", _PLACES)
    OPEN_MAP_WINDOW = Command("Karte im eigenen Fenster", "Ctrl+Shift+O", _PLACES)
    IMPORT_MAP = Command("Karte einlesen …", "Ctrl+Shift+M", _PLACES)
    EDIT_PLACES = Command("Straßen und Objekte …", "Ctrl+Shift+S", _PLACES)
    PLAN_STATIONS = Command("Standorte der Wachen, Fahrzeiten …", "Ctrl+Shift+G", _PLACES)

    PRINT_SHEET = WithIncident("Alarmdepesche drucken …", "Ctrl+P", _PAPER)
    SAVE_SHEET = WithIncident("Alarmdepesche als PDF …", "Ctrl+Shift+P", _PAPER)
    HAND_BACK = WithIncident("Im Einsatzleitsystem nachgetragen …", "Shift+F9", _PAPER)

    PRINT_DIARY = Command("Tagebuch drucken …", "Ctrl+J", _PAPER)
    SAVE_DIARY = Command("Tagebuch als PDF …", "Ctrl+Shift+J", _PAPER)
    SAVE_WHOLE_DIARY = Command("Tagebuch aller Einsätze als PDF …", "Ctrl+Shift+T", _PAPER)
    PRINT_HANDOVER = Command("Übergabeblatt drucken …", "Ctrl+F11", _PAPER)
    SAVE_HANDOVER = Command("Übergabeblatt als PDF …", "Ctrl+Shift+F11", _PAPER)
    EXPORT = Command("Alle Einsätze ausgeben …", "Ctrl+Shift+E", _PAPER)

    EDIT_FLEET = Command("Fuhrpark bearbeiten …", "Ctrl+Shift+F", _DATA)
    IMPORT_VEHICLES = Command("Fahrzeuge einlesen …", "Ctrl+I", _DATA)
    IMPORT_ZONES = Command("Bereiche einlesen …", "Ctrl+Shift+I", _DATA)
    TOGGLE_DEMO = Command("Demo-Landkreis laden oder entfernen", "Ctrl+Shift+L", _DATA)
    SET_ERASURE = Command("Anruferdaten löschen …", "Ctrl+Shift+A", _DATA)

    FOCUS_SEARCH = Command("Einsätze durchsuchen", "Alt+N", _TABLE)
    FOCUS_FILTERS = Command("Einsätze filtern", "Alt+I", _TABLE)
    CLEAR_FILTERS = Command("Suche und Filter aufheben", "Alt+O", _TABLE)
    SEE_ALL = Command("Alle Änderungen gesehen", "Alt+J", _TABLE)
    TOGGLE_WIDE = Command("Tabelle breit oder schmal", "Alt+V", _TABLE)
