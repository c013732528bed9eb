"""German for the few sentences that click writes itself. It ships no translations."""

import re

import click

_PHRASES = {
    r"^Usage:": "Aufruf:",
    r"^Options:": "Optionen:",
    r"^Commands:": "Befehle:",
    r"\[OPTIONS\]": "[OPTIONEN]",
    r"\[?COMMAND\]? \[ARGS\]": "[BEFEHL] [ANGABEN]",
    r"\[required\]": "[nötig]",
    r"Show this message and exit\.": "Zeigt diese Hilfe.",
    r"Missing (?:argument|option|parameter) (.+?)\.": r"Es fehlt \1.",
    r"No such option:? (\S+?)\.?(?= |$)": r"Die Option \1 gibt es nicht.",
    r"\(?Did you mean(?: one of:)? (.+?)\?\)?": r"Meinten Sie \1?",
    r"\(Possible options: (.+?)\)": r"Möglich: \1.",
    r"Got unexpected extra arguments? \((.*)\)": r"Zu viele Angaben: \1. Fehlen Anführungszeichen?",
    r"Invalid value for (.+?):": r"Ungültiger Wert für \1:",
    r"is not a valid integer(?: range)?": "ist keine ganze Zahl",
    r"Option (\S+) requires an argument": r"Die Option \1 braucht einen Wert",
    r"Option (\S+) does not take a value": r"Die Option \1 nimmt keinen Wert",
}


def in_german(text: str) -> str:
    for english, german in _PHRASES.items():
        text = re.sub(english, german, text, flags=re.MULTILINE)
    return text


class GermanContext(click.Context):
    def get_help(self) -> str:
        return in_german(super().get_help())
