"""The commands of a CallView, and those that only Notruf has."""

from ui.shell.commands import Command, listed

_GO_TO, _CHAIN, _OWN = "Springen", "Kette ändern", "Eigene Leitstelle"


class Do:
    FOCUS_REPORT = Command("Zur Meldung", "F2", _GO_TO)
    FOCUS_WIZARD = Command("Zur Abfrage", "F3", _GO_TO)
    FOCUS_CHAIN = Command("Zur Kette", "F4", _GO_TO)
    GUIDE = Command("Anrufer anleiten", "F12")
    PICK_GUIDANCE = Command("Andere Anleitung wählen …", "Shift+F12")
    PICK_FACT = Command("Lage ergänzen …", "Ctrl+L")
    PICK_KEYWORD = Command("Stichwort wählen …", "Ctrl+F")
    BACK_TO_PROPOSAL = Command("Zurück zum Vorschlag", "Ctrl+R")
    PICK_ADDITION = Command("Modul oder Fahrzeug ergänzen …", "Ctrl+M", _CHAIN)
    ADD_RECOMMENDED = Command("Empfohlene Ergänzung übernehmen", "F6", _CHAIN)
    REMOVE_ADDITION = Command("Letzte Ergänzung entfernen", "Shift+F6", _CHAIN)
    RAISE_LEVEL = Command("Stufe erhöhen", "Ctrl+Up", _CHAIN)
    LOWER_LEVEL = Command("Stufe senken", "Ctrl+Down", _CHAIN)
    EXPLAIN = Command("Warum?", "F7")
    MARK_ALARMED = Command("Als alarmiert vermerken", "F8")
    UNMARK_ALARMED = Command("Vermerk „alarmiert“ aufheben", "Shift+F8")
    COPY_ALARM_TEXT = Command("Alarmtext kopieren", "F5; Ctrl+Shift+C")


class Notruf:
    NEXT_CALL = Command("Neuer Anruf", "Ctrl+N")
    LAST_CALL = Command("Letzter Anruf", "Ctrl+Shift+N")
    OPEN_INCIDENT = Command("Einsatz anlegen", "F9")
    FOCUS_LOCATION = Command("Zum Ort", "F11", _GO_TO)
    FOCUS_CALLER = Command("Zu Anrufer und Nummer", "Shift+F11", _GO_TO)
    SHOW_MAP = Command("Karte", "Ctrl+Shift+O")
    CONFIRM_DICTATION = Command("Diktat bestätigen", "Ctrl+B")
    COMPARE = Command("Alle Kataloge vergleichen …", "Ctrl+G")


class Centre:
    KEEP_EXAMPLE = Command("Als Beispiel merken", "Shift+F7", _OWN)
    EDIT_WORDS = Command("Eigene Wörter …", "Ctrl+Shift+W", _OWN)
    EDIT_FIGURES = Command("Örtliche Werte …", "Ctrl+Alt+O", _OWN)
    EDIT_GUIDANCE = Command("Anleitungen …", "Ctrl+F12", _OWN)


IN_NOTRUF = (*listed(Notruf), *listed(Do), *listed(Centre))
IN_A_DRILL = tuple(one for one in listed(Do) if one not in (Do.MARK_ALARMED, Do.UNMARK_ALARMED))
