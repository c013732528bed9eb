"""Cells that are understood, but may be meant otherwise."""

from collections.abc import Mapping

from core.authoring.chains.named_vehicles import is_time
from core.authoring.chains.needs import Needs
from core.authoring.importing.chain_columns import Meaning
from core.tables import Row
from core.tables.words import table_words, word_pattern


def doubt_in(text: str, needs: Needs) -> str:
    """A warning for chain text that was understood, but may be meant otherwise."""
    if needs.without and word_pattern("chains", "open_removal").search(text):
        return "„ohne“ gilt nur bis zum nächsten Komma; was dann folgt, kommt hinzu"
    if looks_ranked(needs):
        return "Die Zahlen gelten als Anzahl, obwohl sie wie eine Ausrückefolge aussehen"
    always = [item for item in needs.items if item.status == "alarm" and not item.condition]
    if (
        always
        and always[-1] is needs.items[-1]
        and "," in text
        and word_pattern("chains", "open_reach").search(text)
    ):
        return "„ggf.“ gilt nur bis zum nächsten Komma; was dann folgt, fährt immer"
    timed = {item.resource for item in needs.items if item.condition and is_time(item.condition)}
    if (
        timed
        and any(item.resource in timed for item in always)
        and not word_pattern("aao", "adds").search(text)
    ):
        return "Was bei einer Zeit steht, kommt zu denselben Einsatzmitteln hinzu und ersetzt sie nicht"
    return ""


def may_be_ranked(needs: Needs) -> bool:
    """Whether its counts are 1, 2, 3 and so on, in any order."""
    if not needs.items or not needs.items[-1].counted:
        return False
    counts = sorted(item.min for item in needs.items if item.counted and item.min == item.max)
    return counts == list(range(1, len(needs.items) + 1))


def looks_ranked(needs: Needs) -> bool:
    """ "ELW (1), HLF (2), DLK (3)": hardly three ladders."""
    rare = table_words("aao")["rare"]
    return may_be_ranked(needs) and any(item.min > 2 and item.resource in rare for item in needs.items)


def is_gap(row: Row, column: int, meanings: Mapping[int, Meaning]) -> bool:
    """An empty "Nacht" beside a filled "Tag" and "Rettungsdienst" may have been meant as "the same"."""
    own = meanings[column]
    if own.unit or own.adds or own.place or own.status != "alarm":
        return False
    return {bool(it.time) for at, it in meanings.items() if row.cells[at] and it.status == "alarm"} == {
        True,
        False,
    }
