"""The pages of the Kataloge workspace, and its commands with their keys."""

from ui.shell.commands import Command, listed

PAGES = (
    "Stichworte",
    "Regeln",
    "Bausteine",
    "Prüfung",
    "Vergleich",
    "Abfragebaum",
    "Messung",
    "Beispiele",
    "Pläne",
    "Durchsicht",
)
_OWN_CALLS = "Messung und Beispiele"


class OnPage(Command):
    """It applies where the page that is shown has an act for it."""


class Do:
    CHOOSE_FILE = Command("Einlesen …", "Ctrl+O")
    COPY_CATALOG = Command("Kopie anlegen …", "Ctrl+Shift+K")
    NEW_CATALOG = Command("Leerer Katalog …", "Ctrl+Shift+N")
    EDIT_HEADING = Command("Name und Stand …", "Ctrl+I")
    EXPORT = Command("Weitergeben …", "Ctrl+E")
    PRINT_PAPER = Command("Drucken …", "Ctrl+P")
    DELETE_CATALOG = Command("Katalog löschen …", "Ctrl+Shift+Del")
    UNDO = Command("Rückgängig", "Ctrl+Z")
    REDO = Command("Wiederholen", "Ctrl+Y; Ctrl+Shift+Z")

    NEW = OnPage("Neu …", "Ctrl+N")
    EDIT = OnPage("Ändern …", "F2")
    DUPLICATE = OnPage("Doppeln …", "Ctrl+D")
    DELETE = OnPage("Löschen", "Del")
    PROPOSE = OnPage("Regeln vorschlagen", "Ctrl+R")
    CONFIRM = OnPage("Regel bestätigen", "Ctrl+B")
    CONFIRM_ALL = OnPage("Alle Regeln bestätigen", "Ctrl+Shift+B")
    MOVE_UP = OnPage("Regel höher", "Ctrl+Up")
    MOVE_DOWN = OnPage("Regel tiefer", "Ctrl+Down")
    CHOOSE_TABLE = OnPage("Tabelle messen …", "Ctrl+M", _OWN_CALLS)
    CHOOSE_COLUMNS = OnPage("Spalten wählen …", "Ctrl+L", _OWN_CALLS)
    TAKE_ALL = OnPage("Alle Zeilen als Beispiele", "Ctrl+Shift+M", _OWN_CALLS)
    TAKE_MARKED = OnPage("Markierte als Beispiele", "Ctrl+Return", _OWN_CALLS)
    EXPORT_MISSES = OnPage("Abweichungen speichern …", "Ctrl+S", _OWN_CALLS)
    SORT_BY_NEXT = OnPage("Anders sortieren", "F6", _OWN_CALLS)
    DELETE_ALL = OnPage("Alle Beispiele löschen …", "Ctrl+Shift+L", _OWN_CALLS)
    IMPORT_PLANS = OnPage("Pläne einlesen …", "Ctrl+Shift+O", "Pläne")
    EXPORT_PLANS = OnPage("Pläne als Tabelle …", "Ctrl+Shift+E", "Pläne")
    TRY_OUT = OnPage("Pläne ausprobieren", "Ctrl+T", "Pläne")

    SEARCH = Command("Suchen", "Ctrl+F")
    RECOMPUTE = Command("Neu berechnen", "F5")


TO_PAGES = tuple(Command(name, f"Alt+{(at + 1) % 10}") for at, name in enumerate(PAGES))
COMMANDS = (*listed(Do), *TO_PAGES)
