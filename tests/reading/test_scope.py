"""Names, addresses and side remarks are not the incident."""

import pytest

from core.call.state import Call
from core.call.understanding import understand
from core.reading.names import without_names
from core.reading.report import reading_of
from core.reading.scope import scope_of
from core.reading.statements import statements_of
from core.reading.tokens import tokens_of


def set_aside(text):
    return [text[start:end] for start, end in scope_of(tokens_of(text)).set_aside]


def facts(text):
    return dict(understand(Call(report=text)).situation.values)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Lindenweg 12 Mann bewusstlos", ["Lindenweg 12"]),
        ("Bahnhofstr. 30a Kind verletzt", ["Bahnhofstr. 30a"]),
        ("Feuer in der Robert-Koch-Straße 7-9", ["in der Robert-Koch-Straße 7-9"]),
        ("Brandenburger Straße, Frau gestürzt", ["Brandenburger Straße"]),
        ("Am Alten Gaswerk 5 Mülltonne brennt", ["Am Alten Gaswerk 5"]),
        ("Mülltonne brennt Euskirchen", ["Euskirchen"]),
        ("Atemnot, Weisenheim am Berg", ["Weisenheim am Berg"]),
        ("Ölspur in Brand-Erbisdorf", ["in Brand-Erbisdorf"]),
        ("Sturz, 06108 Halle", ["06108 Halle"]),
        ("Frau Rauch hat Atemnot", ["Rauch"]),
        ("Mein Name ist Brand, der Hund steckt fest", ["Brand"]),
        # These only look like names.
        ("Feuer in Halle 3", []),
        ("Die Scheune steht in Brand", []),
        ("Im Keller 3 Gasflaschen", []),
        ("Am Bahnübergang 4 Verletzte", []),
        ("Der Steinbach ist über die Ufer getreten", []),
        ("Da hat meine Frau Rauch eingeatmet", []),
        ("Unfall auf der Landstraße", []),
        ("Parkplatz 2 Autos brennen", []),
    ],
)
def test_names(text, names):
    assert [text[start:end] for start, end in without_names(tokens_of(text))[1]] == names


def test_a_street_that_the_report_is_about_stays_a_road():
    assert facts("Baum liegt auf der Kirchstraße")["target"] == "road"
    assert facts("Hauptstraße überflutet")["flood"] == "road"


def test_a_floor_behind_a_street_is_no_house_number():
    assert facts("Zimmerbrand Lindenstraße 4. OG")["floor"] == 4


def test_statements_and_their_sorts():
    found = statements_of(tokens_of("Hallo, es brennt und keiner kommt. Eine Person ist in Gefahr"))
    assert [(" ".join(one.words), one.sort) for one in found] == [
        ("hallo", "chatter"),
        ("es brennt", "open"),
        ("und keiner kommt", "open"),
        ("eine person ist in gefahr", "danger"),
    ]


@pytest.mark.parametrize(
    "text", ["Es ist keine Person in Gefahr", "Es besteht Gefahr", "Menschenleben nicht in Gefahr"]
)
def test_only_a_plain_danger_to_life_is_taken_for_one(text):
    assert [one.sort for one in statements_of(tokens_of(text))] == ["open"]


@pytest.mark.parametrize(
    "remark",
    [
        "Ich arbeite nebenan im Chemielabor",
        "Ich komme gerade aus dem Krankenhaus",
        "Ich habe Angst, dass die Tankstelle explodiert",
        "Letztes Jahr hat hier die Scheune gebrannt",
        "Die Höhenrettung weiß schon Bescheid",
    ],
)
@pytest.mark.parametrize(
    "report", ["Am Straßenrand brennt eine Mülltonne", "Mein Mann hat starke Brustschmerzen"]
)
def test_a_side_remark_changes_nothing(report, remark):
    assert facts(f"{report}. {remark}") == facts(f"{remark}. {report}") == facts(report)
    assert ", ".join(set_aside(f"{report}. {remark}")) == remark


def test_a_report_that_sounds_like_a_side_remark_is_read_all_the_same():
    assert facts("Gestern hat hier die Scheune gebrannt")["farm"] == "barn"


def test_a_space_or_the_start_of_a_word_is_not_read_but_a_short_word_is():
    read = reading_of("Feuer im Keller")
    assert all(reading_of("Feuer im Keller" + more) is read for more in (" ", ", ", ", zwe"))
    assert all(reading_of("Feuer im Keller" + more) is not read for more in (" aus", " elf", " 2", " OG"))
