"""A number or a date as a German spreadsheet shows it under its format code."""

import re
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from core.tables.model import cell_text
from core.tables.words import table_words

# The formats that a file names only by number.
BUILT_IN = {
    **{1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??"},
    **{14: "dd.mm.yyyy", 15: "dd. mmm yy", 16: "dd. mmm", 17: "mmm yy", 18: "hh:mm", 19: "hh:mm:ss"},
    **{20: "hh:mm", 21: "hh:mm:ss", 22: "dd.mm.yyyy hh:mm", 37: "#,##0", 38: "#,##0", 39: "#,##0.00"},
    **{40: "#,##0.00", 45: "mm:ss"},
}
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|AM/PM|d+|m+|y+|h+|s+|.', re.IGNORECASE | re.DOTALL)
_INVISIBLE = ";;;"
_DIGITS = ("0", "#", "?")
_CONDITION = re.compile(r"\[[<>=]")


def shown(value: object, code: str) -> str:
    """What the format cannot say is shown in the general way."""
    if code == _INVISIBLE:
        return ""
    if code in ("", "General", "@") or isinstance(value, bool | str | timedelta) or _CONDITION.search(code):
        return cell_text(value)
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    if isinstance(value, date | time):
        return _date(value, sections[0]).strip()
    if not isinstance(value, int | float) or not abs(value) < 1e15:
        return cell_text(value)
    at = 1 if value < 0 and len(sections) > 1 else 2 if value == 0 and len(sections) > 2 else 0
    return ("-" * (value < 0 and at == 0) + _number(abs(value), sections[at])).strip()


def _literal(token: str) -> str:
    if token[0] == "[":
        return token[2:-1].partition("-")[0] if token[1:2] == "$" else ""
    if len(token) > 1 and token[0] in "_*":
        return " " * (token[0] == "_")
    return token[1:-1] if token[0] == '"' else token.removeprefix("\\")


def _number(value: float, tokens: list[str]) -> str:
    places = [at for at, token in enumerate(tokens) if token in _DIGITS]
    if not places:
        return "".join(cell_text(value) if it.lower() in ("general", "@") else _literal(it) for it in tokens)
    if "E" in tokens or "e" in tokens:
        return cell_text(value)
    if "/" in tokens and "?" in tokens:
        return _fraction(value, tokens)
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = [at for at in places if at < point], [at for at in places if at > point]
    exact = Decimal(f"{value:.15g}") * (100 if "%" in tokens else 1)
    rounded = exact.quantize(Decimal(10) ** -min(len(after), 12), ROUND_HALF_UP)
    whole, _, decimals = f"{rounded:f}".partition(".")
    whole = whole.lstrip("0").zfill(sum(tokens[at] == "0" for at in before))
    decimals = decimals.rstrip("0").ljust(sum(tokens[at] == "0" for at in after), "0")
    if "," in tokens[places[0] : places[-1]]:
        whole = re.sub(r"(?<=\d)(?=(?:\d{3})+$)", ".", whole)
    parts = ["" if token in (*_DIGITS, ",") else _literal(token) for token in tokens]
    for at in reversed(before):  # Text may stand between the digits: 0"."00
        parts[at], whole = (whole, "") if at == before[0] else (whole[-1:], whole[:-1])
    for at, digit in zip(after, decimals, strict=False):
        parts[at] = digit
    if point < len(tokens):
        parts[point] = whole + "," * bool(decimals)
    return "".join(parts)


def _fraction(value: float, tokens: list[str]) -> str:
    """A call sign like 1/46 may have become one."""
    below = "".join(token for token in tokens[tokens.index("/") + 1 :] if token in "?0123456789")
    whole = int(value) if " " in map(_literal, tokens[: tokens.index("/")]) else 0
    if below.isdigit() and int(below):
        top, bottom = round((value - whole) * int(below)), int(below)
    else:
        top, bottom = (
            Fraction(value - whole).limit_denominator(10 ** len(below or "?") - 1).as_integer_ratio()
        )
    return f"{whole or ''} {top}/{bottom}" if top else str(whole)


def _date(value: date | time, tokens: list[str]) -> str:
    if isinstance(value, time):
        value = datetime.combine(date(1900, 1, 1), value)
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    names = table_words("general")["dates"]
    fields = [(at, token[0].lower()) for at, token in enumerate(tokens) if token[0].lower() in "dmyhs"]
    parts = ["" if token.upper() == "AM/PM" else _literal(token) for token in tokens]
    for index, (at, kind) in enumerate(fields):
        size = len(tokens[at])
        around = [other for _, other in fields[max(index - 1, 0) : index + 2]]
        if kind == "y":
            parts[at] = str(moment.year)[-4 if size > 2 else -2 :]
        elif kind in "dm" and size > 2:
            name = names["days"][moment.weekday()] if kind == "d" else names["months"][moment.month - 1]
            parts[at] = name if size > 3 else name[: 2 if kind == "d" else 3]
        elif kind == "m" and (around[0] == "h" or around[-1] == "s"):
            parts[at] = str(moment.minute).zfill(size)
        else:
            number = {"d": moment.day, "m": moment.month, "h": moment.hour, "s": moment.second}[kind]
            parts[at] = str(number).zfill(size)
    return "".join(parts)
