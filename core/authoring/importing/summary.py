"""A keyword's chains in a few lines, for judging an import before it is stored."""

from dataclasses import replace

from core.authoring.importing.assembling import AS_WRITTEN
from core.catalog.model import Catalog, Entry
from core.chain.resolve import resolve
from core.chain.text import chain_lines

_PLAN = "\0plan"


def chain_summary(catalog: Catalog, entry: Entry) -> list[str]:
    """A line for the entry's own chain unless a plan repeats it, for each plan, and for what is unread."""
    plans = catalog.plans_for(entry.id)
    repeated = any(not plan.adds and plan.items == entry.items for plan in plans)
    lines = [] if repeated else [_text(catalog, entry)]
    for plan in plans:
        case = ", ".join(filter(None, (plan.object, plan.zone, plan.time)))
        shown = Entry(_PLAN, _PLAN, "", items=plan.items, totals=plan.totals, in_order=entry.in_order)
        text = _text(replace(catalog, entries={**catalog.entries, _PLAN: shown}, plans=()), shown)
        lines.append(f"{case}: {'zusätzlich ' * plan.adds}{text}")
    unread = [text.removeprefix(AS_WRITTEN) for text in entry.remarks if text.startswith(AS_WRITTEN)]
    return lines + [f"Nicht verstanden: {'; '.join(unread)}"] * bool(unread)


def _text(catalog: Catalog, entry: Entry) -> str:
    lines = chain_lines(resolve(catalog, entry.id))[1:]
    return " · ".join(line.removeprefix("Alarmieren: ") for line in lines if "Annahme" not in line)
