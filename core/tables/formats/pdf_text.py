"""From a PDF's single letters to lines, and from the lines of a cell back to its text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median_high

from core.tables.formats.document import with_symbols
from core.tables.formats.grid import Run
from core.tables.formats.pdf_page import Glyph, Page, Rule, turned
from core.tables.words import word_pattern

# Gaps, as parts of the height of a line.
_WORD_GAP = 0.13
_NARROW_GAP = 0.18
_CELL_GAP = 0.45
_ENDS_WITH_COUNT = re.compile(r"(?:^|[,;+] ?)\d{1,2} ?x?$")
_BEGINS_WITH_COUNT = re.compile(r"[1-6] ?x? ?[A-Z]{2}")


@dataclass(frozen=True)
class Line:
    """Letters side by side, the first and last of them no space."""

    glyphs: tuple[Glyph, ...]
    spaced: bool  # whether a space follows, as some programs write it where they wrap a line

    @property
    def left(self) -> float:
        return self.glyphs[0].left

    @property
    def right(self) -> float:
        return self.glyphs[-1].right

    @property
    def size(self) -> float:
        return max(glyph.size for glyph in self.glyphs)

    @property
    def y(self) -> float:
        return self.glyphs[0].y

    @property
    def runs(self) -> list[Run]:
        size, base = self.size, median_high(glyph.bottom for glyph in self.glyphs)
        found = []
        for before, glyph in pairwise((self.glyphs[0], *self.glyphs)):
            gap = glyph.left - before.right > _WORD_GAP * size and " " not in (glyph.text, before.text)
            raised = glyph.size < 0.9 * size and glyph.bottom < base - 0.2 * size
            found.append(
                (" " * gap + (with_symbols(glyph.text, "", True) if raised else glyph.text), glyph.struck)
            )
        return [
            ("".join(text for text, _ in run), struck) for struck, run in groupby(found, lambda it: it[1])
        ]

    @property
    def text(self) -> str:
        return "".join(text for text, _ in self.runs)

    @property
    def is_jumbled(self) -> bool:
        """Whether two texts are printed over each other."""
        return (
            sum(
                right.x < left.right and right.order != left.order + 1
                for left, right in pairwise(self.glyphs)
            )
            > 2
        )

    def pieces(self, walls: Sequence[float] = (), tight: bool = False) -> list["Line"]:
        """The parts between `walls`, or else those that wide gaps or several spaces set apart.

        With `tight`, words have a space between them, so a gap without one is a cell's edge.
        """
        parts: list[list[Glyph]] = [[]]
        size = self.size
        for before, glyph in pairwise((self.glyphs[0], *self.glyphs)):
            # After a space, the cell's padding is all that stands before the next column.
            gap = glyph.left - before.right + (0.15 * size if before.text == " " else 0)
            apart = gap > _CELL_GAP * size or before.text == glyph.text == " "
            apart |= tight and gap > _NARROW_GAP * size and " " not in (before.text, glyph.text)
            if any(before.x < wall < glyph.x for wall in walls) if walls else apart:
                parts.append([])
            parts[-1].append(glyph)
        *first, last = [line for part in parts if (line := _line(part))]
        return [*first, Line(last.glyphs, self.spaced)]


def lines_of(glyphs: Iterable[Glyph]) -> list[Line]:
    rows: list[list[Glyph]] = []
    for glyph in sorted(glyphs, key=lambda glyph: glyph.y):
        first = rows[-1][0] if rows else glyph
        # A footnote's mark is smaller than its line, and higher.
        reach = 0.6 if first.size < 0.75 * glyph.size and len(rows[-1]) < 8 else 0.35
        if not rows or glyph.y - first.y > reach * max(glyph.size, first.size):
            rows.append([])
        rows[-1].append(glyph)
    return [line for row in rows if (line := _line(sorted(row, key=lambda glyph: glyph.x)))]


def writes_spaces(lines: Sequence[Line]) -> bool:
    """Some programs write a space between words, and others only move on."""
    spaces = sum(glyph.text == " " for line in lines for glyph in line.glyphs)
    return spaces > 2 * sum(len(line.pieces(tight=True)) - len(line.pieces()) for line in lines)


def upright(glyphs: Sequence[Glyph]) -> tuple[list[Glyph], bool]:
    """The letters of a cell as they are read, and whether they stand on end."""
    turns = Counter(glyph.turns for glyph in glyphs).most_common(1)[0][0]
    return [turned(glyph, turns) for glyph in glyphs], turns % 2 == 1


def laid_down(glyphs: Sequence[Glyph]) -> Iterator[Glyph]:
    """Each line that stands on end as one narrow letter at its foot, so that it can head a column."""
    yield from (glyph for glyph in glyphs if not glyph.turns)
    for turns in (1, 3):
        for line in lines_of(turned(glyph, turns) for glyph in glyphs if glyph.turns == turns):
            for piece in line.pieces():
                box = Glyph(
                    piece.text, piece.left, piece.y - piece.size / 4, piece.right, piece.y + piece.size / 4
                )
                seen = turned(box, -turns % 4)
                foot = seen.bottom + 0.25 * piece.size
                yield seen._replace(top=foot - piece.size, bottom=foot, turns=0, order=piece.glyphs[0].order)


def cell_runs(lines: Sequence[Line], room: float | None, spaced: bool, least: float = 0) -> list[Run]:
    """`room` is the width that a line may fill, if known; it is at `least` that much.

    `spaced`: wrapped lines end in a space here.
    """
    runs = lines[0].runs if lines else []
    for line, below in pairwise(lines):
        last, struck = runs.pop()
        joint = _joint(line, below, room, spaced, least)
        runs += [(last[:-1] if joint is None else last, struck), (joint or "", False), *below.runs]
    return runs


def with_strikes(page: Page) -> None:
    """Marks the letters that a line runs through. Such a line is no ruling."""
    by_height: dict[int, list[int]] = {}
    for at, glyph in enumerate(page.glyphs):
        by_height.setdefault(int(glyph.y // 4), []).append(at)

    def crossed(rule: Rule) -> Iterator[int]:
        for step in (-1, 0, 1):
            for at in by_height.get(int(rule.at // 4) + step, ()):
                glyph = page.glyphs[at]
                through = -0.12 * glyph.size < rule.at - glyph.y < 0.2 * glyph.size
                if through and rule.start < glyph.x < rule.end and not glyph.turns and glyph.text != " ":
                    yield at

    rulings = []
    for rule in page.across:
        hit = [page.glyphs[at] for at in crossed(rule)]
        reach = max(glyph.right for glyph in hit) - min(glyph.left for glyph in hit) if hit else 0
        if hit and rule.end - rule.start < reach + 2 * hit[0].size:
            for at in list(crossed(rule)):
                page.glyphs[at] = page.glyphs[at]._replace(struck=True)
        else:
            rulings.append(rule)
    page.across = rulings


def _line(glyphs: Sequence[Glyph]) -> Line | None:
    inked = [at for at, glyph in enumerate(glyphs) if glyph.text != " "]
    return Line(tuple(glyphs[inked[0] : inked[-1] + 1]), inked[-1] < len(glyphs) - 1) if inked else None


def _joint(line: Line, below: Line, room: float | None, spaced: bool, least: float) -> str | None:
    """What stood between two lines before they were wrapped. None takes a hyphen away too."""
    text, rest = line.text, below.text
    small_word = word_pattern("general", "joining").match(rest)
    if text[-1] in "-/" and text[-2:-1].strip() and not line.spaced:
        if text[-1] == "-" and rest[0].islower():
            return " " if small_word else None
        return ""
    free = (room or least) - (line.right - line.left)
    word = next((glyph.left for glyph in below.glyphs if glyph.text == " "), below.right) - below.left
    if room and not line.spaced and free < 1.3 * (below.glyphs[0].right - below.left):
        # Only a word that is wider than its cell is broken without a hyphen.
        start = next((glyph.right for glyph in reversed(line.glyphs) if glyph.text == " "), line.left)
        last = text.split()[-1]
        capitals = last.isupper() and (len(last) > 5 or len(rest.split()[0].strip(",")) == 1)
        own_words = small_word or word_pattern("general", "joining").fullmatch(last)
        broken = last[-1].isalpha() and (rest[0].islower() or capitals) and not own_words
        if rest[0] in ",.;:)" or (broken and line.right - start + word > room):
            return ""
    goes_on = (
        rest[0].islower() and text[-1] not in ",;" and not word_pattern("general", "opening").match(rest)
    )
    if _ENDS_WITH_COUNT.search(text) or goes_on:
        return " "
    if text[-2:].isupper() and text[-1].isalpha() and _BEGINS_WITH_COUNT.match(rest):
        return "\n"  # "ELW" above "2 LF" is no ELW 2
    if not room and text[-1] in ",;":
        return " "
    # Even programs that end a wrapped line with a space leave it out where it does not fit.
    unspaced = spaced and not line.spaced and free > 0.3 * line.size
    return "\n" if free > word + line.size or unspaced else " "
