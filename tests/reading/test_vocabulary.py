"""Medical and English wording. The expected values are model-labelled from the Notarzt indications."""

import pytest

from core.reading.reader import read_report

CONDITIONS = {
    "cpr": [
        "Ineffektive Atmung",
        "Bewusstlos, Atmung agonal",
        "Mein Mann reagiert nicht und schnarcht so komisch",
        "Sie ist nicht ansprechbar und japst",
        "Bewohner ohne Vitalzeichen",
        "He is not breathing",
        "My wife isn't breathing",
        "She has no pulse",
    ],
    "critical": [
        "Bewusstseinstrübung",
        "Bewusstlos, schnarcht, atmet aber normal",
        "Gefährliche Blutung",
        "Penetrierende Verletzung",
        "Zwei Finger ab",
        "Das Kind hat Fieber und zuckt",
        "V.a. SAB",
        "GCS 8",
        "Spannungspneumothorax",
        "Nabelschnurvorfall",
        "Er hat Abflussreiniger getrunken",
        "Sie hat Wasser in der Lunge",
        "Der Schmerz strahlt in den linken Arm aus",
        "Von einer Wespe gestochen, die Zunge schwillt an",
        "My father is unconscious",
        "I have chest pain",
        "She can't breathe",
    ],
    "urgent": [
        "Kniescheibe rausgesprungen",
        "Tierbiss am Unterarm",
        "Eingeklemmter Leistenbruch",
        "Der Zucker ist entgleist",
        "Kälteexposition, wach",
        "Sie halluziniert",
        "Eine Wespe hat mich gestochen",
        "My friend fainted",
    ],
    "minor": ["Bindehautentzündung", "Heuschnupfen"],
}

READINGS = [
    ("Der Schmerz strahlt ins Bein aus", "kind=medical"),
    ("Mir explodiert der Kopf", "kind=medical"),
    ("Das Kind glüht, 40 Fieber", "kind=medical"),
    ("Meine Fußsohlen brennen", "kind=medical"),
    ("Oma hat Wasser in den Beinen", "kind=medical"),
    ("Das Stoma läuft aus", "kind=medical"),
    ("Die Küche brennt, mein Mann hat Schmerzen", "kind=fire"),
    ("Die Steckdose glüht", "kind=fire"),
    ("Gasflasche explodiert, Mann am Kopf verletzt", "kind=fire blaze=explosion"),
    ("Zug entgleist", "kind=crash"),
    ("Wespennest am Balkon", "kind=animal"),
    ("The kitchen is on fire", "kind=fire room=flat blaze=flames"),
    ("Smoke from the basement", "kind=fire room=cellar blaze=smoke"),
    ("The house is burning, my daughter is still inside", "kind=fire danger=yes"),
    ("The house is burning, everyone is out", "kind=fire danger=no"),
    ("The house is burning, not everyone is out", "kind=fire danger=yes"),
    ("Fire in the flat, we can't get out", "kind=fire danger=yes"),
    ("My car is on fire, nobody inside", "fire=vehicle vehicle=car danger=no"),
    ("Car accident, the driver is trapped", "kind=crash trapped=1"),
    ("Two cars crashed, nobody is hurt", "kind=crash vehicles=2 injured=0"),
    ("Car crash, three people injured", "kind=crash injured=3"),
    ("A boy is drowning", "rescue=water"),
    ("I smell gas", "hazard=gas"),
    ("The smoke alarm is beeping, no fire", "fire=alarm"),
    ("Schwimmer in Not im See", "rescue=water"),
]


def values_of(text):
    return {finding.fact: str(finding.value) for finding in read_report(text)}


@pytest.mark.parametrize(
    ("text", "condition"), [(text, condition) for condition, texts in CONDITIONS.items() for text in texts]
)
def test_a_complaint_is_graded_by_the_indications(text, condition):
    values = values_of(text)
    assert (values.get("kind"), values.get("condition")) == ("medical", condition)


@pytest.mark.parametrize(("text", "facts"), READINGS)
def test_reading(text, facts):
    expected = dict(fact.split("=") for fact in facts.split())
    values = values_of(text)
    assert {fact: values.get(fact) for fact in expected} == expected


@pytest.mark.parametrize("text", ["Trainer", "Laken", "Stück", "Fell"])
def test_a_german_word_is_not_read_as_an_english_one(text):
    assert values_of(f"Es brennt, {text}") == values_of("Es brennt")
