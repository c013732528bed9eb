"""What the command line and the Python API ask for in one go."""

from collections.abc import Iterable, Sequence
from typing import Any

from core.call.assessment import Assessment, assess
from core.call.state import Call
from core.catalog.model import Catalog
from core.chain.model import Chain
from core.chain.record import chain_json, item_json
from core.chain.reinforcement import Reinforcement, reinforcement
from core.chain.resolve import resolve
from core.decision.wizard import answer_finding
from core.reading.own_words import OwnWord


def assess_report(
    catalog: Catalog,
    report: str,
    answers: Iterable[tuple[str, str]] = (),
    own_words: tuple[OwnWord, ...] = (),
) -> Assessment:
    """The report first, then the answers."""
    assessment = assess(catalog, Call().typed(report), own_words)
    call = assessment.call
    for question, answer in answers:
        answer_finding(question, answer)
        call = call.answered(question, answer, assessment.read.get(question))
    return assess(catalog, call, own_words) if call.answers else assessment


def requested_chain(
    catalog: Catalog,
    keyword: str,
    add: Sequence[str] = (),
    when: Sequence[str] = (),
    raise_by: int = 0,
    since: str | None = None,
    injured: int | None = None,
) -> tuple[Chain, Reinforcement | None]:
    """The chain, and what it brings beyond the plain keyword, or beyond `since` after a re-assessment."""
    facts = {} if injured is None else {"injured": injured}
    chain = resolve(catalog, keyword, add=add, when=when, raise_by=raise_by, facts=facts)
    if not (add or raise_by or since):
        return chain, None
    return chain, reinforcement(catalog, resolve(catalog, since or keyword, when=when, facts=facts), chain)


def requested_chain_json(chain: Chain, more: Reinforcement | None) -> dict[str, Any]:
    return chain_json(chain) | {
        "additional": [item_json(item) for item in more.items] if more else [],
        "lacking": [item_json(item) for item in more.lacking] if more else [],
    }
