"""What is new, gone and changed from one catalog or edition to another."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from core.authoring.chains.reader import code_key
from core.authoring.editing.rule_text import outcome_text, warning_text, when_text
from core.catalog.model import Catalog, Entry
from core.chain.model import Chain
from core.chain.resolve import resolve
from core.chain.text import STATUS_NAMES, figures, item_text, items_text, summed
from core.progress import Progress, counted, silent

CHANGES = {"new": "Neu", "gone": "Entfällt", "changed": "Geändert"}
ENTRY_KINDS = {"keyword": "Stichwort", "module": "Modul", "level": "Stufe"}
WHOLE = "Katalog"


@dataclass(frozen=True)
class Difference:
    change: Literal["new", "gone", "changed"]
    entry: str
    about: str  # a unit, a field, or the title of a whole entry
    before: str
    after: str


def compare(old: Catalog, new: Catalog, progress: Progress = silent) -> list[Difference]:
    """Chains are compared as resolved, so a change to a module shows in every keyword that uses it."""
    found = list(_differences(WHOLE, _general(old), _general(new)))
    by_key = {code_key(key): key for key in old.entries if key not in new.entries}
    old_rules, new_rules, matched = _rules(old), _rules(new), set()
    for entry in counted(new.entries.values(), progress):
        chain = resolve(new, entry.id)
        former = old.entries.get(entry.id) or old.entries.get(by_key.get(code_key(entry.id), ""))
        if former is None:
            found.append(Difference("new", entry.id, entry.title, "", _summary(chain)))
            continue
        matched.add(former.id)
        before = _aspects(former, resolve(old, former.id), old_rules[former.id])
        found += _differences(entry.id, before, _aspects(entry, chain, new_rules[entry.id]))
    gone = (entry for entry in old.entries.values() if entry.id not in matched)
    return found + [Difference("gone", it.id, it.title, _summary(resolve(old, it.id)), "") for it in gone]


def _differences(
    entry: str, old: Mapping[str, Sequence[str]], new: Mapping[str, Sequence[str]]
) -> Iterator[Difference]:
    for about in dict.fromkeys((*old, *new)):
        before, after = old.get(about, ()), new.get(about, ())
        if sorted(before) != sorted(after):
            yield Difference("changed", entry, about, _only(before, after), _only(after, before))


def _only(these: Iterable[str], others: Sequence[str]) -> str:
    return "; ".join(text for text in these if text and text not in others)


def _aspects(entry: Entry, chain: Chain, rules: Sequence[str]) -> dict[str, Sequence[str]]:
    units: dict[str, list[str]] = defaultdict(list)
    for item in summed(chain.items):
        status = "" if item.status == "alarm" else f"{STATUS_NAMES[item.status]}: "
        units[item.resource].append(status + item_text(item, chain))
    return {
        **units,
        "Summen und Stufen": [line for line in figures(chain) if "(Annahme)" not in line],
        "Kürzel": [entry.code, *entry.aliases],
        "Titel": [entry.title, entry.description],
        "Art": [ENTRY_KINDS[entry.kind], "Erstalarmierung" * entry.initial],
        "Kategorie": [entry.group],
        "Beispiele": entry.examples,
        "Nächste Stufe": [entry.raises_to],
        "Hinweise": [*entry.contradictions, *entry.assumptions, *entry.remarks],
        "Weitere Angaben": [f"{label}: {value}" for label, value in entry.details.items()],
        "Regeln": rules,
    }


def _general(catalog: Catalog) -> dict[str, Sequence[str]]:
    return {
        "Hinweise": catalog.remarks,
        "Einstellungen": [
            f"{setting.text}: {catalog.figures[key]}" for key, setting in catalog.settings.items()
        ],
        "Bedingungen": [
            f"{condition.text}: {when_text(catalog, way)}" if way.strip() else condition.text
            for condition in catalog.conditions.values()
            for way in condition.when.split(";")
        ],
    }


def _rules(catalog: Catalog) -> dict[str, list[str]]:
    found: dict[str, list[str]] = defaultdict(list)
    for rule in catalog.rules:
        extra = f" → {outcome_text(rule)}" * bool(rule.add)
        found[rule.then].append(f"{when_text(catalog, rule.when)}{extra} {warning_text(rule)}".strip())
    return found


def _summary(chain: Chain) -> str:
    return items_text(item for item in chain.items if item.status == "alarm")
