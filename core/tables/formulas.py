"""Keeping CSV cells from running as formulas or as a "sep=" line, and getting them back unchanged."""

import re

# Text that already starts with the guard gets one more, so that removing one is always right.
_FORMULA = re.compile(r"'*(?:[=+\-@＝＋－＠]|sep=)", re.IGNORECASE)


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
