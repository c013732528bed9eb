"""The commands of a CallView. Each names a method of its Operations."""

from dataclasses import replace
from functools import cache

from ui.shell.workspace import Command

GO_TO, _CHAIN = "Springen", "Kette ändern"
COMMANDS = (
    Command("Zur Meldung", "F2", "focus_report", GO_TO),
    Command("Zur Abfrage", "F3", "focus_wizard", GO_TO),
    Command("Zur Kette", "F4", "focus_chain", GO_TO),
    Command("Anrufer anleiten", "F12", "guide"),
    Command("Andere Anleitung wählen …", "Shift+F12", "pick_guidance"),
    Command("Lage ergänzen …", "Ctrl+L", "pick_fact"),
    Command("Stichwort wählen …", "Ctrl+F", "pick_keyword"),
    Command("Zurück zum Vorschlag", "Ctrl+R", "back_to_proposal"),
    Command("Modul oder Fahrzeug ergänzen …", "Ctrl+M", "pick_addition", _CHAIN),
    Command("Empfohlene Ergänzung übernehmen", "F6", "add_recommended", _CHAIN),
    Command("Letzte Ergänzung entfernen", "Shift+F6", "remove_addition", _CHAIN),
    Command("Stufe erhöhen", "Ctrl+Up", "raise_level", _CHAIN),
    Command("Stufe senken", "Ctrl+Down", "lower_level", _CHAIN),
    Command("Warum?", "F7", "explain"),
    Command("Als alarmiert vermerken", "F8", "mark_alarmed"),
    Command("Vermerk „alarmiert“ aufheben", "Shift+F8", "unmark_alarmed"),
    Command("Alarmtext kopieren", "F5; Ctrl+Shift+C", "copy_alarm_text"),
)
# Notruf alone offers it: a drill's calls are not the centre's.
KEEP_EXAMPLE = Command("Als Beispiel merken", "Shift+F7", "keep_example")


def hosted_commands(attribute: str = "view") -> tuple[Command, ...]:
    """For the COMMANDS of a workspace that keeps its CallView in `attribute`."""
    return tuple(replace(command, method=f"{attribute}.do.{command.method}") for command in COMMANDS)


@cache
def keys_of(method: str) -> str:
    return next(command for command in (*COMMANDS, KEEP_EXAMPLE) if command.method == method).hint
