"""What the marks in a matrix mean: by the file's legend, or else by custom."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from core.authoring.chains.items import is_condition
from core.authoring.chains.named_vehicles import is_bare_shift, is_time, shift_of
from core.authoring.chains.pieces import COUNT, NOTHING, status_in
from core.authoring.importing.chain_columns import FOOTNOTE, status_of
from core.catalog.model import Status
from core.tables import Row
from core.tables.words import table_words, word_pattern

_MARK = (
    r"\(?(?:[^\w\s(),;:=]{1,3}|[A-Za-z]{1,2}\*?|Tag\w{0,7}|Nacht\w{0,7}|[¹²³⁴⁵⁶⁷⁸⁹]|\d|\d/\d|\d \(\d\))[)⁾]?"
)
_DEFINITION = re.compile(rf"(?:^|(?<=[\s,;|(]))(?:„|\")?({_MARK})(?:“|\")?\s*(?:=|:(?!\S))\s*")
# Signs that explain themselves without a "=". Within a line they have a space on either side.
_SIGN = r"\*{1,3}\)?|[¹²³⁴⁵⁶⁷⁸⁹][⁾)]?|\d\)|[•■-◿☐-☒✓-✘]"
_BARE_DEFINITION = re.compile(
    rf"(?:^|(?<=\s)(?=\S+\s|[*¹²³⁴⁵⁶⁷⁸⁹]))({_SIGN}|\([xX]\)|[xXoO](?= [-–] )|^[xX](?=\s))\s*[-–]?\s*(?=\w)"
)
_RAISED = "¹²³⁴⁵⁶⁷⁸⁹"
_DIGITS = str.maketrans(_RAISED, "123456789", ")⁾")
_NUMBER_AND_MORE = re.compile(r"(\d{1,2}) ?\((\+)? ?(\d{1,2})\)")
_DAY_AND_NIGHT = re.compile(r"(\d|x|-) ?/ ?(\d|x|-)", re.IGNORECASE)
_WITH_REMARK = re.compile(r"(\d{1,2}|x|ja\b|[●✓]),?\s*(?:\((.+)\)|([^\W\d].*))", re.IGNORECASE)
_PLAIN_FOOTNOTE = re.compile(r"(?:(?<=^\D)|(?<=^\d )|(?<=^\D ))([1-9])\)$")  # "x1)"
_BARE_FOOTNOTE = re.compile(r"(?<=^[xX●✓]) ?([1-9])$")  # "x1", where the legend has a "1)"
_FOOTNOTE_IN_TEXT = re.compile(r"(?<=\w) ?([1-9])\)(?= *(?:[,;+\n]|$))")  # "TLF 1)"
_FOOTNOTE_SIGN = re.compile("[*¹²³⁴⁵⁶⁷⁸⁹]")  # far quicker to look for than a whole footnote
_MAX_MEANING = 200
NUMBER = re.compile(r"(\d{1,2})(?:\.|[.,]0{1,2})?")


@dataclass(frozen=True)
class Mark:
    """What a cell asks for of its column's unit. `condition` may be a time."""

    count: str = "1"
    status: Status = "alarm"
    condition: str = ""
    detail: str = ""


@dataclass
class Legend:
    """`guesses` collects what was read without its help, each with how, for the warnings."""

    meanings: Mapping[str, str] = field(default_factory=dict)
    guesses: dict[str, str] = field(default_factory=dict)
    has_digits: bool = False  # as marks: "1 = sofort, 2 = auf Anforderung"

    def marks(self, cell: str) -> list[Mark] | None:
        """None for a cell that is not understood."""
        text = " ".join(cell.split())
        key, words = _key(text), table_words("aao")["marks"]
        meaning = self.meanings.get(text) or self.meanings.get(key)
        explained = meaning and (self.has_digits or not text.isdigit()) and not FOOTNOTE.fullmatch(text)
        if meaning and explained and (meant := _meant(Mark(), meaning)) is not None:
            return meant
        if text.casefold() in NOTHING or key in words["nothing"] or re.fullmatch("0[.,]0+", text):
            return []
        text = _PLAIN_FOOTNOTE.sub(lambda match: _RAISED[int(match[1]) - 1], text)
        text = _BARE_FOOTNOTE.sub(self._raised, text)
        if note := FOOTNOTE.search(text):
            rest = FOOTNOTE.sub("", text)
            found = self.marks(rest or "x")
            return found and [noted for mark in found for noted in self.noted(mark, note[1])]
        if number := NUMBER.fullmatch(text):
            return [Mark(number[1])]
        if key in words["sure"]:
            return [Mark()]
        if key in words["guessed"]:
            self.guesses[text] = words["guessed"][key]
            return _meant(Mark(), words["guessed"][key])
        return self._worded(text)

    def noted(self, mark: Mark, footnote: str) -> list[Mark]:
        meaning = self.meanings.get(_key(footnote))
        meant = None if meaning is None else _meant(mark, meaning)
        if meant is None:
            self.guesses[footnote] = "ohne Einschränkung alarmieren"
            return [replace(mark, detail=meaning or "")]
        return meant

    def time_of(self, mark: str) -> str:
        (meant,) = _meant(Mark(), self.meanings.get(_key(mark), "")) or [Mark()]
        return meant.condition if is_time(meant.condition) else ""

    def hours(self, time: str) -> str:
        """The hours that the legend gives for a bare "Tag" or "Nacht", and else one spelling for these."""
        if not is_bare_shift(time):
            return time
        shift = shift_of(time)
        keys = (key for key in self.meanings if key == shift or (is_time(key) and shift_of(key) == shift))
        return next(filter(None, map(self.time_of, keys)), table_words("aao")["times"][shift])

    def spelled_out(self, text: str) -> str:
        """Chain text with its footnotes in brackets: "DLK (nur nachts)" for "DLK*"."""

        def remark(match: re.Match[str]) -> str:
            if match[1] == "*" and re.search(r"(?:^|[,;+]) ?\d$", text[: match.start()]):
                return match[0]  # "2* LF"
            (mark,) = self.noted(Mark(), match[1]) or [Mark(status="optional")]
            words = {"alarm": "", "optional": "bei Bedarf", "inform": "Info"}[mark.status]
            said = re.sub("[()]", "", mark.condition or words or mark.detail)
            return f" ({said})" if said else ""

        if ")" in text and "(" not in text:
            text = _FOOTNOTE_IN_TEXT.sub(self._raised, text)
        return FOOTNOTE.sub(remark, text) if _FOOTNOTE_SIGN.search(text) else text

    def _raised(self, match: re.Match[str]) -> str:
        return _RAISED[int(match[1]) - 1] if match[1] in self.meanings else match[0]

    def _worded(self, text: str) -> list[Mark] | None:
        times = table_words("aao")["times"]
        status, rest, _ = status_in("Info" if text.casefold() == "i" else text)
        if status:
            inner = self.marks(rest) if rest else [Mark("")]
            counted = "" if status == "inform" and not rest[:1].isdigit() else None
            return inner and [
                replace(it, status=status, count=it.count if counted is None else "") for it in inner
            ]
        if COUNT.fullmatch(text):
            return [Mark(text)]
        if both := _DAY_AND_NIGHT.fullmatch(text):
            self.guesses[text] = f"{both[1]} {times['day']}, {both[2]} {times['night']}"
            halves = zip(both.groups(), (times["day"], times["night"]), strict=True)
            return [replace(mark, condition=time) for half, time in halves for mark in self.marks(half) or ()]
        if more := _NUMBER_AND_MORE.fullmatch(text):
            extra = int(more[3]) - (0 if more[2] or int(more[3]) <= int(more[1]) else int(more[1]))
            self.guesses[text] = f"{more[1]} sofort, {extra} weitere bei Bedarf"
            return [Mark(more[1]), Mark(str(extra), "optional")]
        if re.fullmatch("x{2,4}", text, re.IGNORECASE):
            self.guesses[text] = f"{len(text)} Fahrzeuge"
            return [Mark(str(len(text)))]
        remarked = _WITH_REMARK.fullmatch(text)
        count, remark = (remarked[1], remarked[2] or remarked[3]) if remarked else ("x", text)
        if remarked and len(remark) < 3:
            inner = self.marks(remark)
            return inner and [replace(mark, count=count if count.isdigit() else "1") for mark in inner]
        mark = Mark(count if count.isdigit() else "1")
        return [replace(mark, condition=remark)] if is_condition(remark) else None


@lru_cache(maxsize=4096)
def is_mark(cell: str) -> bool:
    """Also a letter or sign that only a legend can explain."""
    sign = len(cell) == 1 or (len(cell) == 3 and cell[0] == "(")
    return sign or (len(cell) < 30 and Legend().marks(cell) is not None)


def legend_from(texts: Iterable[str], cells: Iterable[str]) -> Legend:
    """`cells` are those of the matrix: a cross means "yes" unless ticks stand beside it."""
    written = dict(definition for text in texts for definition in definitions(text))
    # "X" and "x" may differ.
    meanings = {_key(mark): meaning for mark, meaning in written.items()} | written
    marks = set(cells)
    used, never = set(map(_key, marks)), table_words("aao")["marks"]["never"]
    digits = [_meant(Mark(), meaning) for mark, meaning in written.items() if mark.isdecimal()]
    has_digits = len(digits) > 1 and None not in digits and any(it != [Mark()] for it in digits if it)
    has_digits &= not any(
        it.search(mark) for mark in marks for it in (FOOTNOTE, _PLAIN_FOOTNOTE, _BARE_FOOTNOTE)
    )
    refusals = [
        mark
        for negative, beside, unless in table_words("aao")["marks"]["opposed"]
        for mark in negative
        if mark in used - meanings.keys() and used & set(beside) and not used & set(unless)
    ]
    return Legend(meanings | dict.fromkeys(refusals, never), dict.fromkeys(refusals, never), has_digits)


def definitions(text: str) -> Iterator[tuple[str, str]]:
    """The marks that a text explains: "x = sofort, o = bei Bedarf", "* nur nachts"."""
    for line in text[:2000].split("\n"):
        heading = word_pattern("aao", "legend").match(line)
        line = line[heading.end() :].strip() if heading else line.strip()
        found = list(_DEFINITION.finditer(line))
        bare = [
            match
            for match in _BARE_DEFINITION.finditer(line)
            if line.count("(", 0, match.start()) <= line.count(")", 0, match.start())  # not "(Anlage 1) …"
        ]
        found = sorted((*found, *bare), key=re.Match.start)
        for match, following in zip(found, [*found[1:], None], strict=False):
            meaning = line[match.end() : following.start() if following else None].strip(" \t,;|.")
            meaning = meaning.removesuffix(")") if meaning.count(")") > meaning.count("(") else meaning
            if meaning:
                yield match[1] if match[1][-1] == ")" else match[1].lstrip("("), meaning[:_MAX_MEANING]


def legend_text(row: Row) -> str:
    """A row's cells as the lines of a legend. A mark in a cell of its own is explained by the next one."""
    cells = list(dict.fromkeys(filter(None, row.cells)))
    return "".join(
        f"{text} = " if re.fullmatch(_MARK, text) else f"{text.lstrip('=: ')}\n"
        for text in cells
        if text != "="
    )


def _key(mark: str) -> str:
    return mark.casefold().translate(_DIGITS) if mark[:1] != "(" else mark.casefold()


def _meant(mark: Mark, meaning: str) -> list[Mark] | None:
    """None where the legend's words are not understood."""
    words = meaning.replace("(", " ( ").split()
    spans = [(start, end) for start in range(min(len(words), 4)) for end in (len(words), len(words) - 1)]
    texts = (" ".join(words[start:end]).replace("( ", "(") for start, end in spans)
    time = next((text for text in texts if is_time(text) and not text.startswith("(")), "")
    stays = word_pattern("aao", "stays").search(meaning)
    if status := status_of(meaning):
        return [replace(mark, status=status, detail=meaning if time else "")]
    if time and (not stays or stays[0] in time):
        return [replace(mark, condition=time)]
    if is_condition(meaning[:1].lower() + meaning[1:]):
        return [replace(mark, condition=meaning)]
    if word_pattern("aao", "goes").search(meaning) or (stays and stays[0] == meaning):
        return [] if stays else [mark]
    return None
