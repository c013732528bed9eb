"""Further shapes of fleet, zone, street and object tables. All are invented."""

from datetime import UTC, datetime

import pytest

from core.fleet.importing import plan_fleet, plan_zones
from core.fleet.model import Fleet
from core.fleet.tables import FLEET_TABLE, ZONE_TABLE
from core.places.cells import SITE_TABLE, STREET_TABLE, site_from
from core.places.importing import import_streets
from core.places.storage import load_streets
from core.store import Store
from core.tables import Row, Sheet, read_records
from core.tables.records import map_sheets


@pytest.fixture
def source(tmp_path):
    def read(text, kind):
        (path := tmp_path / "liste.csv").write_text(text, encoding="utf-8")
        return read_records(path, kind)

    return read


def test_a_fleet_with_crosses_and_names_in_full(source):
    text = (
        "Funkrufname;Typ;Wache;Löschwasser in Liter;Rettungssatz;außer Dienst\n"
        "1/42;Löschgruppenfahrzeug LF 10;Stadt;1.200;x;\n"
        "1/46;Hilfeleistungslöschfahrzeug (HLF 20);Stadt;;nein;x"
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
        "Straße;Hausnummern\nBereich Mitte\nAm Anger;\nHauptstraße;1-19\nBereich Berg\nTalweg;",
        "Straße;Hausnummern;Bereich\nAm Anger;;Mitte\nHauptstraße;1-19;\nTalweg;;Berg",
        "Straße;von;bis;Bereich\nAm Anger;0;0;Mitte\nHauptstraße;1;19;Mitte\nTalweg;;;Berg",
    ],
)
def test_streets(source, text, data_dir):
    with Store.open(data_dir, datetime(2026, 3, 1, tzinfo=UTC)) as store:
        import_streets(store, source(text, STREET_TABLE))
        rows = sorted(load_streets(store), key=lambda row: row.street)
    assert [(row.street, row.numbers, row.zone) for row in rows] == [
        ("Am Anger", "", "Mitte"),
        ("Hauptstraße", "1-19", "Mitte"),
        ("Talweg", "", "Berg"),
    ]


def test_a_fleet_with_parted_call_signs_and_retired_vehicles(source):
    text = "Rufname;Kennung;Typ;Wache;Status\nFlorian Aach;1/42;LF 10;Aach;Werkstatt\n"
    text += "Ausgemustert\nFlorian Aach;1/41;LF 8;Aach;"
    vehicles = plan_fleet(Fleet(), source(text, FLEET_TABLE)).vehicles
    assert [(it.call_sign, it.status) for it in vehicles] == [("Florian Aach 1/42", 6)]


@pytest.mark.parametrize(
    "text",
    [
        "Objekt;Anschrift\nSchule;97001 Aach, Talweg 2a",
        "Objekt;Anschrift\nSchule;Talweg 2a (Hintereingang), OT Berg, Aach",
        "Objekt;Straße;Hausnr.;Zusatz;Ort\nSchule;Talweg;2;a;Aach",
    ],
)
def test_addresses(source, text):
    site = site_from(source(text, SITE_TABLE).records[0].cells)
    assert (site.street, site.number, site.town) == ("Talweg", "2a", "Aach")


def test_a_header_of_two_rows():
    rows = (
        Row(1, ("Straße", "gerade", "gerade"), from_left=(2,)),
        Row(2, ("", "von", "bis")),
        Row(3, ("Talweg", "2", "8")),
    )
    assert map_sheets([Sheet("", rows)], STREET_TABLE)[0].roles == ("street", "even_first", "even_last")


def test_objects_end_before_their_count(source):
    (record,) = source("Objekt;Straße / Hausnr.\nSchule;Talweg 2\nAnzahl: 1;", SITE_TABLE).records
    assert (site_from(record.cells).street, site_from(record.cells).number) == ("Talweg", "2")
