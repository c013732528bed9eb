"""The commands of the workspace. Most apply only where the page in front has an act for them."""

from ui.call.commands import IN_A_DRILL
from ui.shell.commands import Command, listed

TABS = {
    "practice": Command("Üben", "Alt+B"),
    "cards": Command("Karteikarten", "Alt+K"),
    "progress": Command("Fortschritt", "Alt+F"),
    "scenarios": Command("Szenarien", "Alt+S"),
    "drills": Command("Übungen", "Alt+U"),
    "classroom": Command("Klasse", "Alt+L"),
}


class Do:
    """Ctrl+D, Ctrl+E and Ctrl+U are left out: on Linux, a text field takes them."""

    PROCEED = Command("Starten, alarmieren, auflegen oder weiter", "F9")
    TYPE_QUESTION = Command("Zum Anrufer sprechen", "F10")
    TYPE_ADDRESS = Command("Einsatzort eintragen", "Alt+O")
    ASK_LOCATION = Command("Nach dem Ort fragen", "F11")
    ASK_PHONE = Command("Nach der Rückrufnummer fragen", "Shift+F11")
    TOGGLE_VOICE = Command("Stimme des Anrufers an oder aus", "Alt+V")
    REPEAT_LINE = Command("Letzten Satz noch einmal hören", "Ctrl+Shift+W")
    SHOW_HINT = Command("Tipp", "Ctrl+H")
    PRACTISE_WEAK = Command("Schwachstellen üben", "Ctrl+W")
    RESUME = Command("Unterbrochene Übung fortsetzen", "Ctrl+J")
    REPLAY = Command("Anruf abspielen", "Alt+A")
    SWITCH_STAGE = Command("Erster oder zweiter Alarm", "Alt+Z")
    CREATE_ITEM = Command("Neu …", "Ctrl+N")
    EDIT_ITEM = Command("Bearbeiten …", "Alt+E")
    DELETE_ITEM = Command("Löschen …", "Alt+Del")
    TRY_OUT = Command("Ausprobieren", "Ctrl+T")
    READ_FACTS = Command("Lage aus der Meldung lesen", "Alt+M")
    ADD_LISTED = Command("Alle gezeigten Szenarien aufnehmen", "Alt+G")
    ADD_GENERATED = Command("Anrufe quer durch den Katalog erzeugen", "Alt+Q")
    ADD_KEYWORD = Command("Anruf zu einem Stichwort erzeugen …", "Alt+W")
    MOVE_UP = Command("Anruf früher", "Ctrl+PgUp")
    MOVE_DOWN = Command("Anruf später", "Ctrl+PgDown")
    PROJECT = Command("Auf dem Beamer zeigen", "Ctrl+B")
    IMPORT_FILE = Command("Einlesen …", "Ctrl+O")
    SAVE = Command("Speichern oder weitergeben …", "Ctrl+S")
    PRINT_OUT = Command("Drucken …", "Ctrl+P")
    SAVE_PDF = Command("Als PDF speichern …", "Alt+P")
    LEAVE = Command("Beenden oder zurück", "Alt+X")
    EXPLAIN_SCORE = Command("So entstehen die Punkte", "Ctrl+I")
    CHOOSE_PROFILE = Command("Profil wählen", "Ctrl+Shift+P")
    ADD_PROFILE = Command("Neues Profil …", "Ctrl+Shift+N")
    RENAME_PROFILE = Command("Profil umbenennen …", "Ctrl+Shift+R")
    DELETE_PROFILE = Command("Profil löschen …", "Ctrl+Shift+L")


COMMANDS = (*listed(Do), *IN_A_DRILL, *TABS.values())
