import tomllib
from pathlib import Path
from random import Random

import pytest

from core.errors import UserError
from core.places.gazetteer import Gazetteer
from core.places.geometry import metres
from core.places.model import Site, StreetRow
from core.places.search import complete, confirmed, draw, find_in_report, locate, nearest, same_place
from core.places.zones import zone_points
from tests.places.district import HOME, district

TEXTS = tomllib.loads(Path(__file__).with_name("texts.toml").read_text("utf-8"))


@pytest.fixture(scope="module")
def places():
    return district()


def first(places, text):
    return locate(places, text)[0]


@pytest.mark.parametrize(
    ("meant", "text"), [(meant, text) for meant, texts in TEXTS["sure"].items() for text in texts]
)
def test_sure(places, meant, text):
    found = locate(places, text)
    assert [(one.text, one.doubt) for one in found[:1]] == [(meant, "")]
    assert all(one.weak for one in found[1:])


@pytest.mark.parametrize(("text", "meant"), TEXTS["doubtful"].items())
def test_doubtful(places, text, meant):
    place, reason = meant.split("|")
    found = first(places, text)
    assert place in found.text
    assert reason in found.doubt


@pytest.mark.parametrize("text", TEXTS["nowhere"]["texts"])
def test_everyday_words_are_no_place(places, text):
    assert [one.text for one in locate(places, text)] == []


@pytest.mark.parametrize("meant", TEXTS["sure"])
def test_the_text_of_a_match_finds_it_again(places, meant):
    for search in (complete, locate):
        assert [(one.text, one.doubt) for one in search(places, meant)[:1]] == [(meant, "")]


@pytest.mark.parametrize(
    ("begun", "meant"),
    [
        ("lin", "Lindenweg, Musterstadt"),
        ("am a", "Am Anger, Musterstadt"),
        ("bahnh 3", "Bahnhofstraße 3, Musterstadt"),
        ("wiesengrund ha", "Hauptstraße, Wiesengrund"),
        ("haupt 5 wie", "Hauptstraße 5, Wiesengrund"),
        ("haus lin", "Haus Lindenhof, Lindenweg 2, Musterstadt"),
        ("Lindenweg Ecke bahn", "Lindenweg / Bahnhofstraße, Musterstadt"),
    ],
)
def test_completion_offers_what_is_begun_but_is_not_sure_of_it(places, begun, meant):
    found = complete(places, begun)[0]
    assert (found.text, found.weak) == (meant, True)


def test_the_span_marks_the_address_in_a_report(places):
    report = "Hallo, es brennt in der Hauptstr. 5 in Nordheide, schnell"
    assert report[slice(*find_in_report(places, report)[0].span)] == "Hauptstr. 5 in Nordheide"


@pytest.mark.parametrize(
    ("text", "zone"),
    [
        ("Am Anger 19", "Mitte"),
        ("Am Anger 12a", "Oberdorf"),
        ("Am Anger 33", "Oberdorf"),
        ("Am Anger", ""),
        ("Lindenweg", "Mitte"),
        ("Haus Lindenhof", "Mitte"),
        ("Schulstraße 4", "Nordheide"),
        ("Schulstraße 13", "Oberdorf"),
        ("Schulstraße", ""),
        ("Mühlgasse 1", ""),
        ("Musterstadt", ""),
        ("Nordheide", "Nordheide"),
        ("97004", "Seeblick"),
        ("A 99 km 11", "Mitte"),
        ("A 99 km 12", ""),
        ("50.00101, 10.0009", "Mitte"),
        ("50.00101, 10.0012", "Oberdorf"),
    ],
)
def test_the_zone_comes_from_the_directory_or_from_the_towns_name(places, text, zone):
    assert first(places, text).zone == zone


def test_an_address_brings_its_object_and_its_neighbour_does_not(places):
    assert first(places, "Zimmerbrand Lindenweg 2").object == HOME
    assert first(places, "Zimmerbrand Lindenweg 4").object is None


def test_positions(places):
    assert metres(first(places, "Hauptstraße 10 Wiesengrund").point, (50.0, 10.103)) < 1
    assert metres(first(places, "A 99 km 12").point, (49.99, 10.028)) < 1
    assert metres(first(places, "Lindenweg 22").point, (50.0, 10.006)) < 1  # at number 20


def test_a_point_keeps_its_position_and_names_what_is_near(places):
    house, field = nearest(places, 50.0501, 10.0015), nearest(places, 50.06, 10.0)
    assert house.text == "50.05010, 10.00150, bei Hauptstraße 5, Nordheide"
    assert first(places, house.text).point == house.point
    assert (field.street, field.number, field.zone, field.weak) == ("", "", "Nordheide", False)
    assert "Lindenweg 4" in first(places, "Brand Lindenweg 4, Handy bei 50.0501, 10.0015").doubt


def test_choosing_settles_the_town_but_not_an_unknown_number(places):
    assert [confirmed(places, one).weak for one in complete(places, "Hauptstraße 25")] == [False, True]


def test_a_directory_alone_parts_one_street_from_two():
    def found(*rows):
        places = Gazetteer(rows=[StreetRow("Dorfstraße", *row) for row in rows])
        return first(places, "Dorfstr. 30")

    through = found(("1-19", "Adorf", "", "A"), ("20-44", "Bedorf", "", "B"))
    assert (through.zone, through.weak) == ("B", False)
    assert found(("1-19", "Adorf", "", "A"), ("1-44", "Bedorf", "", "B")).weak
    assert found(("", "Stadt", "", "A"), ("", "Stadt", "", "B")).weak
    assert found(("", "Stadt", "", "A"), ("28-32", "Stadt", "", "B")).zone == "B"


def test_objects_alone_are_found_by_their_address():
    shops = [Site("Aldi", "Supermarkt", "Ringstraße", "1", town) for town in ("Adorf", "Bedorf")]
    places = Gazetteer(
        own_sites=[HOME, *shops, Site("Kita Pusteblume", "Kita", "Lindenweg", "2", "Musterstadt")]
    )
    assert "mehrere Objekte" in first(places, "Lindenweg 2").doubt
    assert first(places, "Lindenweg 3").weak
    assert first(places, "Aldi").weak
    assert (places.site("1001"), places.site("aldi, Bedorf")) == (HOME, shops[1])
    with pytest.raises(UserError, match="mehrmals"):
        places.site("Aldi")
    assert (first(places, "Aldi Bedorf").object, first(places, "Aldi Bedorf").weak) == (shops[1], False)


def test_same_place(places):
    home, house, other = (first(places, text) for text in ("Haus Lindenhof", "lindenweg 2", "Lindenweg 4"))
    assert same_place(home, house)
    assert same_place(house, nearest(places, *house.point))
    assert not same_place(house, other)
    assert not same_place(*locate(places, "Hauptstraße 5")[:2])


def test_drawn_addresses_can_be_found(places):
    random = Random(1)
    for drawn in (draw(places, random) for _ in range(60)):
        found = first(places, drawn.text)
        assert drawn.number
        assert same_place(drawn, found)
        assert not (found.weak or found.object)
    assert draw(places, random, "Altenheim").object == HOME
    assert draw(places, random, "Gefängnis") is None
    assert draw(Gazetteer(), random) is None


def test_each_zone_has_points_in_its_own_town(places):
    points = zone_points(places)
    assert sorted(points) == ["Mitte", "Nordheide", "Oberdorf", "Seeblick", "Wiesengrund"]
    assert all(metres(point, (50.05, 10.1)) < 1000 for point in points["Seeblick"])


def test_no_text_breaks_the_search(places):
    random = Random(3)
    texts = [*TEXTS["doubtful"], *(text for texts in TEXTS["sure"].values() for text in texts)]
    pieces = [*" ".join(texts).split(), *"-/.,:()\n²°ẞİ½٣", "km", "Nr.", "0", "9" * 30, "\u0301"]
    for _ in range(600):
        text = "".join(
            random.choice(pieces) + random.choice(("", " ", " ")) for _ in range(random.randint(1, 8))
        )
        for search in (complete, find_in_report):
            assert all(0 <= one.span[0] < one.span[1] <= len(text) for one in search(places, text)), text


def test_the_two_words_of_an_object_in_either_order():
    works = Site("Fa. Kolb Lackiererei", "Gewerbe", "Ringstraße", "1", "Adorf")
    assert first(Gazetteer(own_sites=[HOME, works]), "Lackiererei Kolb").object == works


@pytest.mark.parametrize("named", ["Hauptstraße 3", "Unfall auf der A 99", "Ich wohne im Lindenweg 4"])
def test_coordinates_stay_sure_beside_a_place_that_does_not_contradict_them(places, named):
    found = first(places, f"{named}, 50.0001, 10.1010")
    assert (found.place, found.doubt) == ("Wiesengrund", "")
