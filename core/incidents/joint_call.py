"""One call from two on the same event. It asks for all that either did, and for what they mean together."""

from collections import Counter
from dataclasses import replace

from core.call import steps
from core.call.assessment import Assessment, assess
from core.call.state import DISMISSED, MAX_REPORT, Answer, Call
from core.catalog.model import Catalog
from core.chain.model import FORMATIONS, Chain
from core.chain.reinforcement import beyond
from core.chain.resolve import resolve
from core.decision.table import table_of
from core.decision.wizard import answer_finding
from core.fleet.types import standards
from core.reading.own_words import OwnWord
from core.situation.clauses import UNKNOWN
from core.situation.facts import vocabulary
from core.text import squash

_SPREADING = ("fire", "hazard")
_NO_VEHICLES = ("office", "person", "equipment")
_HEADCOUNTS = ("injured", "trapped", "persons")


def joint_report(first: str, second: str) -> str:
    """Where both do not fit, the older gives way. The journal has each whole."""
    if f" {' '.join(second.lower().split())} " in f" {' '.join(first.lower().split())} " or not squash(
        second
    ):
        return first
    kept = first[: max(MAX_REPORT - len(second) - 2, 0)].strip()
    return f"{kept}{'' if kept[-1] in '.!?' else '.'} {second}" if kept else second


def joint_call(catalog: Catalog, first: Call, second: Call, own_words: tuple[OwnWord, ...]) -> Call:
    """Both are calls of incidents under `catalog`, or `second` has no keyword. The chain never shrinks."""

    def assessed(call: Call) -> Assessment:
        return assess(catalog, call, own_words)

    before, alone = assessed(first), assessed(second.for_other_catalog())
    call = replace(first.typed(joint_report(first.report, second.report)), answers=_answers(first, second))
    call = _counted_once(assessed(call), before, alone)
    together, table = assessed(call.for_other_catalog()), table_of(catalog)
    switched = {key for key, active in second.switches.items() if active}
    switched |= {*table.active_conditions(together.situation.values)} - {
        *table.active_conditions(before.situation.values)
    }
    call = replace(call, switches={**call.switches, **dict.fromkeys(sorted(switched), True)})
    # A dispatcher who chose against the first report's proposal is not overruled by that same proposal.
    if together.keyword and together.keyword != assessed(first.for_other_catalog()).keyword:
        call = _with_keyword(assessed(call), together.keyword, may_lead=True)
    if second.chosen:
        chosen = steps.chain_of(assessed(second)).id
        spreads = not _kinds(catalog, chosen).isdisjoint(_SPREADING)  # A fire goes before a fallen tree.
        call = _with_keyword(assessed(call), chosen, may_lead=spreads)
    # Read together, the louder event can hide the other.
    kind = alone.situation.values.get("kind")
    unmet = kind in _SPREADING and kind not in _kinds(catalog, steps.chain_of(assessed(call)).id)
    if alone.keyword and alone.standing == "proposed" and unmet:
        call = _with_keyword(assessed(call), alone.keyword, may_lead=False)
    call = replace(call, added=(*call.added, *(Counter(second.added) - Counter(call.added)).elements()))
    known = {gap.text for gap in before.gaps}
    for _ in vocabulary().dangers:  # One addition can close several gaps.
        wanted = (
            name
            for gap in assessed(call).gaps
            if gap.about != "kind" and gap.text not in known
            for name in gap.add
        )
        if (name := next((name for name in wanted if name not in call.added), None)) is None:
            break
        call = call.adding(name)
    return call


def _counted_once(joint: Assessment, *each: Assessment) -> Call:
    """Two callers who see three injured see the same three."""
    call = joint.call
    for fact in _HEADCOUNTS:
        counts = [count for one in each if isinstance(count := one.situation.values.get(fact), int)]
        if len(counts) == len(each) and joint.situation.values.get(fact) != max(counts):
            call = call.answered(fact, str(max(counts)), joint.read.get(fact))
    return call


def _answers(first: Call, second: Call) -> tuple[Answer, ...]:
    """The first caller's stand, unless the second knows more or worse."""
    found = {answer.question: answer for answer in first.answers}
    for new in second.answers:
        if _weight(new) > _weight(found.get(new.question)):
            found[new.question] = new
    return tuple(found.values())


def _weight(answer: Answer | None) -> int:
    if answer is None or answer.answer == DISMISSED:
        return 0
    value = answer_finding(answer.question, answer.answer).value
    if value == UNKNOWN:
        return 0
    return 1 + (value if isinstance(value, int) else {"yes": 1, "critical": 1, "cpr": 2}.get(value, 0))


def _with_keyword(found: Assessment, keyword: str, may_lead: bool) -> Call:
    """A larger keyword of the same kind takes over. One for another kind of event is added to the chain."""
    catalog, call, chain = found.catalog, found.call, steps.chain_of(found)
    if keyword in (chain.id, *chain.added):
        return call
    own, other = (resolve(catalog, one, facts=found.situation.values) for one in (chain.id, keyword))
    kinds = [_kinds(catalog, one) for one in (chain.id, keyword)]
    # A fire stays a fire. A keyword for any damage is no hazard's, though an oil spill gets it too.
    yields = may_lead and kinds[0].isdisjoint(("fire",) if "damage" in kinds[0] else _SPREADING)
    related = yields or not all(kinds) or not kinds[0].isdisjoint(kinds[1])
    provided = [table_of(catalog).provided_for(one) for one in (chain.id, keyword)]
    # Some catalogs send the same for a keyword with "Person", or name no units at all.
    graver = set(provided[1]) > set(provided[0])
    if related and not _exceeds(own, other) and (graver or _exceeds(other, own)):
        return call.choosing(keyword)
    if not related:
        return call.adding(keyword) if _exceeds(other, chain) or not kinds[1].isdisjoint(_SPREADING) else call
    if graver or _formed(other) > _formed(own) or (yields and not kinds[1].isdisjoint(_SPREADING)):
        call, chain, other = call.choosing(keyword), other, own
    return replace(call, added=(*call.added, *_lacking(chain, other)))


def _kinds(catalog: Catalog, keyword: str) -> set[str]:
    """The kinds of event for which some rule gives this keyword."""
    table, facts = table_of(catalog), vocabulary()
    rows = (clauses for rule, clauses in zip(table.rules, table.clauses, strict=True) if rule.then == keyword)
    found: set[str] = set()
    for clause in (clause for clauses in rows for clause in clauses):
        branch = [(clause.fact, value) for value in clause.values] + facts.ancestors(clause.fact)
        found |= {value for fact, value in branch if fact == "kind"}
    return found


def _exceeds(one: Chain, other: Chain) -> bool:
    return _formed(one) > _formed(other) or bool(_lacking(other, one))


def _formed(chain: Chain) -> int:
    return sum(size * chain.count(name) for name, size in FORMATIONS.items())


def _lacking(chain: Chain, other: Chain) -> list[str]:
    """The single vehicles that only `other` alarms."""
    items = (
        item
        for item in beyond(chain, other)
        if item.status == "alarm"
        and (item.unit.shape not in _NO_VEHICLES or item.resource in standards().essential)
    )
    return [item.resource for item in items if item.resource not in FORMATIONS for _ in range(item.min)]
