import tomllib
from pathlib import Path

import pytest

from core.errors import UserError
from core.reading.own_words import OwnWord, check_own_word
from core.reading.reader import read_report

READINGS = tomllib.loads((Path(__file__).parent / "readings.toml").read_text(encoding="utf-8"))
DATSCHE = (OwnWord("Butze", "Gartenhaus"), OwnWord("roter Hahn", "Feuer"))


def findings(text, *more):
    return {finding.fact: finding for finding in read_report(text, *more)}


def marked(text, fact, *more):
    return [text[start:end] for start, end in findings(text, *more)[fact].spans]


@pytest.mark.parametrize(
    ("text", "expected"),
    [pytest.param(*row, id=f"{name}: {row[0]}") for name, rows in READINGS.items() for row in rows.items()],
)
def test_reading(text, expected):
    found = findings(text)
    said = {f"{f.fact}={f.value}{mark}" for f in found.values() for mark in ("*", "?" * f.provisional)}
    said |= {f"+{kind}" for finding in found.values() for kind in finding.also}
    said |= {item for item in expected.split() if item[0] == "!" and item[1:] not in found}
    assert set(expected.split()) <= said


def test_kind_comes_first():
    assert read_report("Zwei Verletzte nach Kellerbrand")[0].fact == "kind"


def test_spans_point_into_the_original_text():
    assert marked("Äh, größere Ölspur, 300 m", "length_m") == ["300", "m"]
    assert marked("Große STRAẞE: die Ku\u0308che brennt", "room") == ["Ku\u0308che"]


def test_a_vague_number_has_bounds():
    assert findings("VU, mehrere Verletzte")["injured"].bounds == (2, None)
    assert findings("VU, 10 bis 15 Verletzte")["injured"].bounds == (10, 15)


def test_words_with_two_readings_name_the_other():
    alarm = findings("Der Feuermelder hat ausgelöst")["alarm"]
    assert (alarm.value, alarm.alternatives, alarm.provisional) == ("home", ("system",), True)


def test_the_wizards_answer_places_a_bare_word():
    assert findings("lkw", (), "crash")["vehicle"].value == "truck"
    assert "fire" not in findings("lkw", (), "crash")
    assert findings("lkw", (), "fire")["fire"].value == "vehicle"
    assert read_report("qwertz", (), "fire") == ()


@pytest.mark.parametrize(
    "text", ["Butze brennt", "Zwei Butzen brennen", "Butzenbrand", "roter Hahn in der Butze"]
)
def test_an_own_word_is_read_like_its_meaning(text):
    assert "outbuilding" not in findings(text)
    assert findings(text, DATSCHE)["outbuilding"].value == "shed"


def test_an_own_word_is_marked_as_typed():
    assert marked("Da ist der rote Hahn: roter Hahn", "blaze", DATSCHE) == ["roter Hahn"]


@pytest.mark.parametrize("means", ["Gartenhaus", "Person im Wasser", "umgestürzt"])
def test_a_meaning_that_the_reader_knows_is_accepted(means):
    assert check_own_word(OwnWord("Butze", means)) is None


@pytest.mark.parametrize(
    ("word", "means", "cause"),
    [
        ("", "Gartenhaus", "Buchstaben"),
        ("123", "Gartenhaus", "Buchstaben"),
        ("Butze", " ", "fehlt die Bedeutung"),
        ("Butze", "Xylophon", "versteht Meldebild nicht"),
        ("Laube", "laube", "mit sich selbst"),
        ("nicht", "Gartenhaus", "fast jeder Meldung"),
        ("x" * 81, "Gartenhaus", "zu lang"),
        ("Butze", "Haus " * 50, "zu lang"),
    ],
)
def test_a_useless_own_word_is_refused(word, means, cause):
    with pytest.raises(UserError, match=cause):
        check_own_word(OwnWord(word, means))
