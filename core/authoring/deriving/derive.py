"""Writes the chosen keyword of every case as a decision table, in as few rows as say the same."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache, cached_property
from itertools import product

from core.authoring.deriving.additions import additions_among
from core.authoring.deriving.choosing import BY_ANALOGY, Choice, Chooser
from core.authoring.deriving.circumstances import Case, least_case
from core.authoring.deriving.claims import claims_of
from core.authoring.deriving.keywords import keywords_of
from core.authoring.deriving.meanings import Meaning
from core.authoring.deriving.ranges import with_fitted_ranges
from core.authoring.deriving.rows import reach, rows_for
from core.authoring.deriving.scenes import (
    Scene,
    by_urgency,
    distances,
    is_called,
    is_vague,
    least_values,
    scenes,
    written,
)
from core.authoring.deriving.wording import wording
from core.catalog.model import Catalog
from core.catalog.rules import PROPOSED, Rule
from core.decision.table import Table
from core.decision.witnesses import winners
from core.progress import Progress, silent
from core.reading.reader import read_report
from core.situation.clauses import Clause, Clauses, holds

_CLEARLY_NAMED = 0.5  # a claim with more doubt than this is only inferred


class Derivation:
    """What was read from a catalog's entries. It stays valid while only the rules change."""

    def __init__(self, catalog: Catalog, progress: Progress = silent) -> None:
        self._catalog = catalog
        self._keywords = keywords_of(catalog.entries.values(), progress)
        self.claims = with_fitted_ranges(claims_of(self._keywords))
        added = additions_among(catalog.entries.values())
        alone = [claim for claim in self.claims if claim.keyword not in added]
        self.chooser = Chooser(catalog, alone, [claim for claim in self.claims if claim.keyword in added])

    def rules(self) -> tuple[Rule, ...]:
        """A whole table, the more dangerous and the narrower rows first."""
        choices = {scene: _choices(self.chooser, scene) for scene in scenes().values()}
        heeds: dict[str, frozenset[str]] = defaultdict(frozenset)
        for _, choice in (pair for pairs in choices.values() for pair in pairs):
            heeds[choice.keyword] |= choice.heeds
        kinds = dict.fromkeys(scene.kind for scene in choices)
        rows = (row for kind in kinds for row in rows_for(kind, choices))
        rules = (rule_for(row.tests, row.choice._replace(heeds=heeds[row.choice.keyword])) for row in rows)
        return without_dead_proposals(replace(self._catalog, rules=tuple(rules))).rules

    @cached_property
    def named_cases(self) -> Mapping[Case, tuple[str, tuple[str, ...]]]:
        """Each case that the list names, with the first phrase for it and all keywords that have one."""
        found: dict[tuple[Meaning, Clauses], tuple[str, list[str]]] = {}
        for one in self._keywords:
            for meaning, text in one.phrases.items():
                if meaning.is_plain_case:
                    found.setdefault((meaning, one.shared), (text, []))[1].append(one.entry.id)
        cases: dict[Case, tuple[str, tuple[str, ...]]] = {}
        for (meaning, shared), (text, owners) in found.items():
            case = least_case(meaning.scene, (*shared, *meaning.clauses))
            first, known = cases.get(case, (text, ()))
            cases[case] = first, (*known, *owners)
        return cases

    @cached_property
    def unread(self) -> list[str]:
        """The examples that say nothing to the readers."""
        return list(dict.fromkeys(text for one in self._keywords for text in one.unread))

    @cached_property
    def errands(self) -> set[str]:
        """The keywords that are for no emergency at all."""
        return {it.keyword for it in self.claims} - {it.keyword for it in self.claims if not it.errand}


@cache
def prepare() -> None:
    """Loads what is the same for any list. It may be called while a file is still being parsed."""
    read_report(f"{wording().burns} qwertz")  # an unknown word loads what finds typos
    for scene in scenes().values():
        distances(scene)
        is_called(scene, "")
        reach(scene)


def derived_rules(catalog: Catalog, progress: Progress = silent) -> tuple[Rule, ...]:
    return Derivation(catalog, progress).rules()


def without_dead_proposals(catalog: Catalog, kind: str = "") -> Catalog:
    """Leaves out each derived row, or each of one kind, whose cases are all taken by rows above it."""
    table = Table(catalog)
    rules = (
        rule
        for row, rule in enumerate(catalog.rules)
        if rule.origin != PROPOSED or not rule.when.startswith(f"kind={kind}") or _can_win(table, row)
    )
    return replace(catalog, rules=tuple(rules))


def _can_win(table: Table, row: int) -> bool:
    """Most rows win their plainest case, which is known already."""
    return table.deciding(least_values(table.clauses[row])) == row or row in winners(table, row, False)


def with_rules_for(catalog: Catalog, entry_ids: Collection[str], progress: Progress = silent) -> Catalog:
    """Adds rules for the cases that these keywords name, each above the row that would take the case.

    A case that a row already tests exactly stays with that row, unless it only stands in by analogy.
    """
    table = Table(catalog)
    claims = claims_of(keywords_of([catalog.entries[key] for key in entry_ids], progress))
    chooser = Chooser(catalog, claims)
    for claim in claims:
        case = Case(claim.scene, claim.clauses)
        choice = chooser.choice(case)
        if claim.doubt >= _CLEARLY_NAMED or choice is None or choice.keyword != claim.keyword:
            continue
        rules, rule = table.rules, rule_for(case.tests, choice)
        taken = table.deciding(case.stated)
        row, old = (len(rules), None) if taken is None else (taken, rules[taken])
        is_same = old is not None and set(table.clauses[row]) >= set(case.tests)
        is_narrower = not is_same and (case.clauses or not is_vague(case.scene))
        if old is None or (old.then != rule.then and (is_narrower or old.gap == BY_ANALOGY or not old.then)):
            table = Table(replace(catalog, rules=(*rules[:row], rule, *rules[row + is_same :])))
    return table.catalog


def rule_for(clauses: Clauses, choice: Choice) -> Rule:
    tests = by_urgency(clause for clause in clauses if not _is_implied(clause, clauses))
    values = least_values(tests)
    tested = {fact for fact in ("danger", "hazmat") if values.get(fact) == "yes"}
    covers, lacks = sorted(choice.heeds - tested), sorted(tested - choice.heeds)
    when = " ".join(map(written, tests))
    return Rule(when, choice.keyword, choice.gap, tuple(covers), tuple(lacks), choice.add, PROPOSED)


def _is_implied(clause: Clause, clauses: Clauses) -> bool:
    """Testing it would be one more needless question: someone in the water is in danger."""
    if clause.fact not in ("danger", "hazmat"):
        return False
    others = [[Clause(it.fact, (value,)) for value in it.values] or [it] for it in clauses if it != clause]
    return all(holds((clause,), least_values(each)) for each in product(*others))


def _choices(chooser: Chooser, scene: Scene) -> list[tuple[Clauses, Choice]]:
    """The cases that have another keyword than the plainer ones."""
    found: list[tuple[Clauses, Choice]] = []
    for case in chooser.cases(scene):
        choice = chooser.choice(case)
        given = next((old for clauses, old in found if holds(clauses, case.values)), None)
        is_same = given and choice and (given.keyword, given.add) == (choice.keyword, choice.add)
        if choice and not (given and is_same and choice.heeds <= given.heeds):
            found.insert(0, (case.clauses, choice))
    return found
