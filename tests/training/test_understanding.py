from collections import Counter
from pathlib import Path

import pytest

from core.situation.facts import vocabulary
from core.training.caller.conversation import ring
from core.training.caller.questions import CONTACT, question_text
from core.training.caller.understanding import understand_line
from core.training.scenarios.model import shipped_scenarios, situation_of

FIRE = situation_of({"room": "cellar", "building": "dwelling"}).values
CRASH = situation_of({"crash": "road"}).values
MEDICAL = situation_of({"kind": "medical"}).values


@pytest.mark.parametrize(
    ("facts", "question", "topics"),
    [
        (FIRE, "Wo?", ["location"]),
        (FIRE, "wie lautet die adresse", ["location"]),
        (FIRE, "Welche Hausnummer?", ["location"]),
        (FIRE, "Wo sind Sie, und wie kann ich Sie erreichen?", ["location", "phone"]),
        (FIRE, "Rückrufnummer", ["phone"]),
        (FIRE, "Wie heißen Sie?", ["name"]),
        (FIRE, "Ist noch jemand im Haus?", ["danger"]),
        (FIRE, "Sind alle draußen?", ["danger"]),
        (FIRE, "gibt es verlezte", ["injured"]),
        (FIRE, "Wo brennt es?", ["room"]),
        (FIRE, "Ist es im Keller?", ["room"]),
        (FIRE, "Sehen Sie Flammen?", ["blaze"]),
        (FIRE, "Lagern da Gasflaschen?", ["hazmat"]),
        (FIRE, "Welche Etage?", ["floor"]),
        (FIRE, "Was ist passiert?", ["more"]),
        (FIRE, "Bleiben Sie ruhig.", ["soothe"]),
        (FIRE, "Ist das ein Mehrfamilienhaus?", ["building"]),
        (FIRE, "Von wo rufen Sie an?", ["location"]),
        (FIRE, "Ist jemand zu Hause?", ["danger"]),
        (FIRE, "Hat jemand Rauch eingeatmet?", ["injured"]),
        (CRASH, "Kann der Fahrer aussteigen?", ["trapped"]),
        (CRASH, "Wie viele Personen sind betroffen?", ["injured"]),
        (MEDICAL, "Hat er Puls?", ["condition"]),
        (FIRE, "xyzzy", []),
        (FIRE, "Ist das so?", []),
        (CRASH, "Ist jemand eingeklemmt?", ["trapped"]),
        (CRASH, "Wie viele Autos?", ["vehicles"]),
        (CRASH, "Ist der Fahrer ansprechbar?", ["danger"]),
        (MEDICAL, "Atmet er?", ["condition"]),
    ],
)
def test_typed_questions(facts, question, topics):
    assert topics_of(question, facts) == topics


def test_the_listed_questions_reach_their_topic():
    rows = (Path(__file__).parent / "typed_questions.tsv").read_text(encoding="utf-8").splitlines()[1:]
    for scenario, topic, question in (row.split("\t") for row in rows):
        topics = ring(shipped_scenarios()[scenario]).understanding(question).topics
        assert topics == [] if topic == "offtopic" else topic in topics, question
    assert understand_line("Wo ist das?", FIRE).text == "Verstanden als: Einsatzort"
    assert understand_line("xyzzy", FIRE).text.startswith("Nicht verstanden")


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("fitted_lines.tsv", Counter(topic=882, offtopic=76, harmful=154, harmless=160)),
        ("measured_lines.tsv", Counter(topic=279, offtopic=27, harmful=56, harmless=60)),
    ],
)
def test_lines_that_were_written_without_sight_of_the_program_stay_understood(name, least):
    text = (Path(__file__).parent / name).read_text(encoding="utf-8")
    right = Counter()
    for key, label, line in (row.split("\t") for row in text.splitlines() if not row.startswith("#")):
        call = ring(shipped_scenarios()[key])
        topics = set(call.understanding(line).topics)
        if label in ("harmful", "harmless"):
            right[label] += any(told.harm for told in call.saying(line, 1).told) == (label == "harmful")
        elif label == "offtopic":
            right[label] += not topics
        else:
            right["topic"] += all(topics & set(part.split("|")) for part in label.split("+"))
    assert right >= least


def test_each_question_of_the_wizard_is_understood_when_typed():
    for fact in vocabulary().facts.values():
        steering = {clause.fact: clause.values[0] for clause in fact.ask_when}
        facts = situation_of({**steering, fact.id: next(iter(fact.choices), 1)}).values
        assert topics_of(question_text(fact.id, facts), facts) == ["more" if fact.id == "kind" else fact.id]
    assert [topics_of(text, FIRE) for text in CONTACT.values()] == [[key] for key in CONTACT]


def test_a_list_of_cues_gets_three_answers_at_most():
    assert len(topics_of("adresse telefon name verletzte gefahr gefahrgut etage", FIRE)) == 3


def topics_of(line, scene):
    return understand_line(line, scene).topics
