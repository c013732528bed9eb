"""What the keywords around one say about its family."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from core.authoring.deriving.codes import coded_family, parted
from core.authoring.deriving.meanings import is_plain, meanings_of
from core.authoring.deriving.wording import Family, wording
from core.catalog.model import Entry

_Kinds = Collection[str]
_LONGEST_LETTERS = 2


class Placed(NamedTuple):
    entry: Entry
    kinds: _Kinds
    is_sure: bool  # of its kinds


def families_by_code(entries: Sequence[Entry]) -> list[Family | None]:
    """A letter is no family where most of its titles are of other kinds: "B" may just follow "A"."""
    coded = [(one, coded_family(one), "".join(parted(one.code)[:1]).lower()) for one in entries]
    votes: Counter[str] = Counter()
    for entry, family, letters in coded:
        may_be_chance = len(letters) <= _LONGEST_LETTERS and entry.title != entry.code
        # An ambulance goes to any kind of incident.
        if family and may_be_chance and "medical" not in family.kinds:
            votes[letters] += _vote(entry.title, family)
    return [family if votes[letters] >= 0 else None for _, family, letters in coded]


def _vote(title: str, family: Family) -> int:
    if not is_plain(title):
        return any(not (one.is_general or one.unread) for one in meanings_of(title, family, False))
    return 1 if any(one.scene.kind in family.kinds for one in meanings_of(title, None, False)) else -1


def families_by_place(keywords: Sequence[Placed]) -> list[Family | None]:
    """For each that is not sure: "Keller" among fires is one.

    Those whose codes start like its own say it, or else the nearest above and below.
    """
    sure = [one.kinds if one.is_sure else () for one in keywords]
    stems = [_stem(one.entry.code) for one in keywords]
    by_stem: dict[str, set[str]] = defaultdict(set)
    for stem, kinds in zip(stems, sure, strict=True):
        by_stem[stem].update(kinds if stem else ())
    around = zip(_carried_on(sure), reversed(_carried_on(reversed(sure))), strict=True)
    return [
        None if one.is_sure else _family_for(by_stem[stem] or {*above, *below})
        for one, stem, (above, below) in zip(keywords, stems, around, strict=True)
    ]


def _carried_on(kinds: Iterable[_Kinds]) -> list[_Kinds]:
    carried: list[_Kinds] = [()]
    for own in kinds:
        carried.append(own or carried[-1])
    return carried[1:]


def _stem(code: str) -> str:
    """The "1" of "1.4" and of "104", and the "SE" of "SE 2"."""
    parts = parted(code)
    return parts[0] if parts[1:] else code[:-2] if code.isdecimal() else ""


def _family_for(kinds: _Kinds) -> Family | None:
    wide = (one for one in wording().families.values() if one.scene.startswith("kind=") and not one.otherwise)
    return next((family for family in wide if kinds and set(kinds) <= set(family.kinds)), None)
