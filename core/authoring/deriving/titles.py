"""What the title and the examples of one entry mean."""

import re
from collections.abc import Sequence
from functools import lru_cache

from core.authoring.deriving.codes import family_of
from core.authoring.deriving.known import respelled
from core.authoring.deriving.meanings import Meaning, is_plain, meanings_of
from core.authoring.deriving.scenes import wider
from core.authoring.deriving.wording import MAX_PHRASE, Family, parts_of, wording
from core.catalog.model import CONTEXT_MARK, Entry

MOST_PHRASES = 200
_LONGEST_ABBREVIATION = 4
_LAST_NAME = re.compile(r" (?:(?:Bad|Sankt) \w+|[A-ZÄÖÜ][a-zäöüß]{5,})$")
NUMBERED = re.compile(r"(?:[^\W\d]+ ){1,2}\d")  # "Gefahrgut 2" only spells out the code


def title_of(entry: Entry) -> str:
    """Empty where it only spells out the code, or only repeats some of the many rows of a keyword."""
    title = entry.title
    heads = [example.partition(CONTEXT_MARK)[0] for example in entry.examples[:MOST_PHRASES]]
    listed = title.rpartition(": ")[2]
    is_a_row = len(heads) > 1 and (
        (listed.endswith(tuple(heads)) and any(listed.startswith(f"{head}, ") for head in heads))
        or (listed in heads and heads != list(entry.examples))
    )
    if is_a_row or title == entry.code or (entry.examples and NUMBERED.fullmatch(title)):
        return ""
    return wording().refers.sub(" ", title)


def family_in_words(entry: Entry, is_long: bool) -> Family | None:
    """Under the code 101, "Kleinbrand" and "Hilfeleistung" say which family it is of."""
    # Without its place, the title of a long list is read only once.
    title = _LAST_NAME.sub("", entry.title) if is_long else respelled(entry.title[:MAX_PHRASE])
    texts = (title, *entry.examples[:1], *entry.details.values())
    leads = (it.partition(" ")[0] for text in texts for it in (parts_of(text)[0].text, text))
    return next(filter(None, (family_of(lead) for lead in leads if len(lead) > _LONGEST_ABBREVIATION)), None)


def title_meanings(title: str, family: Family | None, is_long: bool) -> tuple[Meaning, ...]:
    """A long list repeats one case for many places. Without their names, it is read only once."""
    name = _LAST_NAME.search(title) if is_long else None
    if name and (short := _before_a_name(title[: name.start()], family)) is not None:
        return short
    return meanings_of(title, family, not is_long) if title else ()


@lru_cache(maxsize=16384)
def _before_a_name(start: str, family: Family | None) -> tuple[Meaning, ...] | None:
    """None where what follows is the case and no name: "Brand Scheune"."""
    short = meanings_of(start, family, False)
    is_a_case = " " in start or any(one.unread or not one.is_general for one in short)
    return tuple(one.with_unread(1) for one in short) if is_a_case else None


def continued(start: str, title: str, named: Sequence[Meaning], family: Family | None) -> tuple[Meaning, ...]:
    """A title may go on from its code or its heading: "VU" with "Person eingeklemmt", "Öl" with "klein"."""
    above = {one.scene for one in meanings_of(start, family, False) if not (one.is_general or one.unread)}
    if not above or any(above.intersection(wider(one.scene)) for one in named):
        return ()
    joined = meanings_of(f"{start} {title}", family, False)
    is_lost = all(one.is_general or one.unread for one in named) or not (family or is_plain(title))
    is_within = all(above.intersection(wider(one.scene)) for one in joined)
    says_more = all(one.scene not in above and not one.unread for one in joined)
    return joined if (is_within and says_more) or (is_lost and not any(one.unread for one in joined)) else ()


def example_meanings(
    entry: Entry, lead: str, family: Family | None, is_long: bool
) -> dict[str, tuple[Meaning, ...]]:
    """Without examples, a further column may hold some."""
    phrases = entry.examples or [text for text in entry.details.values() if not text[:1].isdigit()]
    return {text: _understood(lead + text, family, not is_long) for text in phrases[:MOST_PHRASES]}


@lru_cache(maxsize=16384)
def _understood(example: str, family: Family | None, may_guess: bool) -> tuple[Meaning, ...]:
    """An example that names no more than its family says nothing."""
    return tuple(
        one
        for one in meanings_of(example, family, may_guess)
        if not one.is_general or (not one.unread and (one.clauses or one.denies or one.size is not None))
    )
