"""Makes a call for a keyword from the rules that lead to it. The same seed gives the same call."""

import hashlib
from collections.abc import Iterator, Mapping
from random import Random

from core.catalog.model import Catalog
from core.chain.text import heading
from core.decision.table import table_of
from core.errors import UserError
from core.situation.clauses import UNKNOWN, Clause, Value, holds, parse_clauses
from core.situation.facts import vocabulary
from core.situation.model import Situation
from core.training.caller.scene import applies, passes
from core.training.caller.voice import in_voice, phrase
from core.training.scenarios.data import training_data
from core.training.scenarios.model import Correction, Scenario, facts_text, situation_of
from core.training.scenarios.vital import deciding_facts, wizard_path

_TRIES = 12  # for each rule: another draw may get past the rules above it
_HARMLESS: Mapping[str, Value] = {"trapped": 0, "danger": "no", "injured": 0, "hazmat": "no"}
# Not worth a sentence in the whole report, although the caller says so when asked.
_GOES_WITHOUT_SAYING = (
    "hazmat=no; nuclear_plant=no; tunnel=no; high_speed=no; weather=calm; access=normal; patient=none; "
    "setting=town; floor=0"
)
# Their sentences do not say what happened, so the sentence of the fact above them stays.
_NO_EVENT = ("blaze", "target", "transfer", "escort", "trip")


def reachable_keywords(catalog: Catalog) -> list[str]:
    ruled = {rule.then for rule in catalog.rules}
    return [entry_id for entry_id in catalog.entries if entry_id in ruled]


def generate(catalog: Catalog, keyword: str, seed: int) -> Scenario:
    entry = catalog.entry(keyword)
    random = Random(f"{seed} {catalog.id} {entry.id}")
    facts = next(_candidates(catalog, entry.id, random), None)
    if facts is None:
        raise UserError(f"Zu „{entry.id}“ führt keine Regel des Katalogs, daher gibt es dazu keinen Anruf.")
    situation = situation_of(facts)
    said = {fact: phrase(fact, value, random, situation) for fact, value in situation.values.items()}
    deciding = list(deciding_facts(catalog, situation))
    caller, opening = _caller(situation, deciding, random)
    correction = _correction(situation, deciding, said, random) if caller == "correcting" else None
    rule = table_of(catalog).decide(situation.values)
    name = random.choice(training_data("places")["children" if caller == "child" else "adults"])
    location, address = _location(situation, random)
    return Scenario(
        # Without the seed, so that the results of a class meet in one column for each keyword.
        id="zufall-" + hashlib.sha256(f"{catalog.id} {entry.id}".encode()).hexdigest()[:12],
        title=f"Erzeugt: {heading(entry.code, entry.title)}"[:300],
        level=3 if correction else 1 if len(deciding) <= 2 else 2,
        caller=caller,
        name=name,
        location=location,
        address=address,
        opening=f"{in_voice(caller, 'greeting', random)} {opening}",
        report=" ".join(said[fact] for fact in _worth_reporting(situation)),
        facts=facts_text(facts),
        says={fact: in_voice(caller, "answer", random, words) for fact, words in said.items()},
        accept={catalog.id: [entry.id]} if rule and rule.gap else {},
        correction=correction,
    )


def _candidates(catalog: Catalog, keyword: str, random: Random) -> Iterator[dict[str, Value]]:
    """Sets of facts that lead to the keyword: first those that the wizard alone can find out."""
    table = table_of(catalog)
    rows = [row for row, rule in enumerate(table.rules) if rule.then == keyword]
    # Rules with few clauses tend to come first, since the long ones describe rare scenes.
    rows.sort(key=lambda row: len(table.clauses[row]) + 1.5 * random.random())
    rows.sort(key=lambda row: (bool(table.rules[row].gap), bool(table.rules[row].lacks)))
    others = []
    for row in rows:
        clauses = table.clauses[row]
        # The wizard asks for the room only in a dwelling, so a call about a room is set in one.
        settings = [setting for clause in clauses for setting in vocabulary().facts[clause.fact].ask_when]
        for attempt in range(_TRIES):
            wanted = (*settings, *clauses) if attempt < _TRIES // 2 else clauses
            drawn = {clause.fact: _draw(clause, random) for clause in wanted}
            facts = {fact: value for fact, value in drawn.items() if value != UNKNOWN}
            if not _leads_to(catalog, facts, keyword):
                continue
            facts = _filled(catalog, keyword, facts, random)
            truth = situation_of(facts)
            if "kind" not in truth.values:
                continue
            asked = {fact: truth.values[fact] for fact in wizard_path(catalog, truth) if fact in truth.values}
            if _leads_to(catalog, asked, keyword):
                yield facts
            others.append(facts)
    yield from others


def _draw(clause: Clause, random: Random) -> Value:
    if clause.values:
        return random.choice(clause.values)
    high = clause.low + clause.low // 2 if clause.high is None else clause.high
    number = random.randint(min(max(clause.low, 1), high), high)
    rounded = int(float(f"{number:.1g}"))
    return rounded if number > 20 and clause.accepts(rounded) else number


def _filled(catalog: Catalog, keyword: str, facts: dict[str, Value], random: Random) -> dict[str, Value]:
    """Settles the rest of the branch and what the wizard will ask, without changing the keyword."""
    table, left_open = table_of(catalog), set[str]()
    while fact := _next_open(catalog, facts, left_open):
        situation = situation_of(facts)
        others: list[Value] = [*vocabulary().facts[fact].choices] or [low for low, _ in table.bands[fact]]
        random.shuffle(others)
        values = [*_usual(fact, situation, random), *others]
        if any(
            fact in row["facts"] and passes(row["when"], situation.values)
            for row in training_data("generator")["silent"]
        ):
            values = []
        rule = table.decide(situation.values)
        fitting = (value for value in values if _leads_to(catalog, {**facts, fact: value}, keyword))
        # A value that keeps the keyword only as the nearest one would change what the call is about.
        value = next((v for v in fitting if _gap(catalog, {**facts, fact: v}) == (rule and rule.gap)), None)
        if value is None:
            left_open.add(fact)
        else:
            facts = {**facts, fact: value}
    return facts


def _next_open(catalog: Catalog, facts: Mapping[str, Value], left_open: set[str]) -> str | None:
    values = situation_of(facts).values
    for fact in vocabulary().facts.values():
        in_branch = fact.id in ("kind", "condition") or (fact.parent and fact.id not in ("target", "blaze"))
        if in_branch and fact.id not in {*values, *left_open} and holds(fact.ask_when, values):
            return fact.id
    path = wizard_path(catalog, situation_of(facts))
    return next((fact for fact in path if fact not in values and fact not in left_open), None)


def _usual(fact: str, situation: Situation, random: Random) -> list[Value]:
    found: list[Value] = []
    for row in training_data("generator")["usual"]:
        for clause in parse_clauses(row["facts"]):
            if clause.fact == fact and passes(row["when"], situation.values):
                found += random.sample(clause.values, len(clause.values)) or [clause.low]
    return found


def _gap(catalog: Catalog, facts: Mapping[str, Value]) -> str | None:
    rule = table_of(catalog).decide(situation_of(facts).values)
    return rule.gap if rule else None


def _leads_to(catalog: Catalog, facts: Mapping[str, Value], keyword: str) -> bool:
    values = situation_of(facts).values
    rule = table_of(catalog).decide(values)
    return rule is not None and rule.then == keyword and facts.items() <= values.items()


def _caller(situation: Situation, deciding: list[str], random: Random) -> tuple[str, str]:
    data = training_data("generator")
    own: list[str] = next(
        (row["say"] for row in data["scene_openings"] if passes(row["when"], situation.values)), []
    )
    if passes(data["official"]["when"], situation.values):
        return "calm", random.choice(own or data["official"]["openings"])
    callers = ["calm", "remote"]
    callers += ["panicked"] * 2 * passes("danger=yes; injured>=1; blaze=large|explosion", situation.values)
    callers += ["child"] * applies(data["child"], situation.values)
    callers += ["correcting"] * bool(_correctable(situation, deciding))
    caller = random.choice(callers)
    if caller == "child":
        return caller, random.choice(data["child"]["openings"])
    # The words for a scene are those of an eyewitness.
    plain = data["openings"][situation.values["kind"]]
    return caller, random.choice(plain if caller == "remote" else own or plain)


def _correctable(situation: Situation, deciding: list[str]) -> list[str]:
    return [
        fact
        for fact in deciding
        if fact in _HARMLESS
        and situation.values[fact] != _HARMLESS[fact]
        and situation.findings[fact].origin != "implied"
        and situation.values["kind"] in ("fire", "crash")
    ]


def _correction(
    situation: Situation, deciding: list[str], said: Mapping[str, str], random: Random
) -> Correction:
    fact = random.choice(_correctable(situation, deciding))
    first = _HARMLESS[fact]
    return Correction(
        fact, first, phrase(fact, first, random), in_voice("correcting", "correction", random, said[fact])
    )


def _location(situation: Situation, random: Random) -> tuple[str, str]:
    """What the caller says, and the address to write down."""
    places = training_data("places")
    said, address = random.choice(
        next(row for row in places["locations"] if passes(row["when"], situation.values))["say"]
    )
    parts = {
        "town": random.choice(places["towns"]),
        "street": random.choice(places["streets"]),
        "number": random.randint(1, 48),
    }
    return said.format(**parts), address.format(**parts)


def _worth_reporting(situation: Situation) -> list[str]:
    """What happened, then who is affected. "Es brennt im Keller" needs no "Es brennt in einem Gebäude"."""
    facts, values = vocabulary().facts, situation.values
    parents = {key: facts[key].parent for key in values if key not in _NO_EVENT}
    continued = {parent[0] for parent in parents.values() if parent}
    if "condition" in values:
        continued.add("kind")
    told = [
        fact
        for fact, finding in situation.findings.items()
        if fact not in continued
        and (finding.origin != "implied" or fact == "kind" or facts[fact].parent)
        and not passes(_GOES_WITHOUT_SAYING, {fact: finding.value})
        and not (values["kind"] == "medical" and (fact, finding.value) == ("injured", 1))
    ]
    return sorted(told, key=lambda fact: fact in _HARMLESS or fact == "substance")
