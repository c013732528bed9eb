"""Further shapes of fleet, zone, street and object tables. All are invented."""

import pytest

from core.fleet.importing import plan_fleet, plan_zones
from core.fleet.model import Fleet
from core.fleet.tables import FLEET_TABLE, ZONE_TABLE
from core.places.cells import SITE_TABLE, STREET_TABLE, site_from, street_row_from
from core.tables import read_records


@pytest.fixture
def source(tmp_path):
    def read(text, kind):
        (path := tmp_path / "liste.csv").write_text(text, encoding="utf-8")
        return read_records(path, kind)

    return read


def test_a_fleet_with_crosses_and_names_in_full(source):
    text = (
        "Funkrufname;Typ;Wache;Löschwasser in Liter;Rettungssatz;außer Dienst\n"
        "1/42;Löschgruppenfahrzeug LF 10;Stadt;1.200;x;\n1/46;Hilfeleistungslöschfahrzeug (HLF 20);Stadt;;nein;x"
    )
    vehicles = plan_fleet(Fleet(), source(text, FLEET_TABLE)).vehicles
    assert [(it.type, it.water_l, it.equipment, it.status) for it in vehicles] == [
        ("LF 10", 1200, ("Rettungssatz",), 2),
        ("HLF 20", None, ("ohne Rettungssatz",), 6),
    ]


def test_a_fleet_with_a_column_for_each_type(source):
    vehicles = plan_fleet(
        Fleet(), source("Wache;LF 10;MTW\nStadt;1/42, 1/43;-\nDorf;;2/19", FLEET_TABLE)
    ).vehicles
    assert [(it.call_sign, it.type, it.station) for it in vehicles] == [
        ("1/42", "LF 10", "Stadt"),
        ("1/43", "LF 10", "Stadt"),
        ("2/19", "MTW", "Dorf"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Wache;Zuständig für;Unterstützt in\nStadt;;Berg, Tal\nDorf;Berg, Tal;",
        "Bereich;Stadt;Dorf\nBerg;(X);X\nTal;(X);X",
        "Bereich;1. Wache;Fahrzeit;2. Wache;Fahrzeit\nBerg;Dorf;3;Stadt;8\nTal;Dorf;2;Stadt;7",
        "Ortsteil;Erstalarm;Nachbarwehr\nBerg, Tal;Dorf;Stadt",
    ],
)
def test_zones(source, text):
    zones = plan_zones(Fleet(), source(text, ZONE_TABLE)).zones
    assert {zone.name: zone.stations for zone in zones} == {
        "Berg": ("Dorf", "Stadt"),
        "Tal": ("Dorf", "Stadt"),
    }


@pytest.mark.parametrize(
    "text",
    [
        "Bereich;Straßen\nMitte;Am Anger, Hauptstraße 1-19\nBerg;Talweg",
        "Straße;Bereich;Straße;Bereich\nAm Anger;Mitte;Talweg;Berg\nHauptstraße 1-19;Mitte;;",
        "Straße;von;bis;Bereich\nAm Anger;0;0;Mitte\nHauptstraße;1;19;Mitte\nTalweg;;;Berg",
    ],
)
def test_streets(source, text):
    rows = [street_row_from(record.cells) for record in source(text, STREET_TABLE).records]
    assert [(row.street, row.numbers, row.zone) for row in rows] == [
        ("Am Anger", "", "Mitte"),
        ("Hauptstraße", "1-19", "Mitte"),
        ("Talweg", "", "Berg"),
    ]


def test_objects_end_before_their_count(source):
    (record,) = source("Objekt;Straße / Hausnr.\nSchule;Talweg 2\nAnzahl: 1;", SITE_TABLE).records
    assert (site_from(record.cells).street, site_from(record.cells).number) == ("Talweg", "2")
