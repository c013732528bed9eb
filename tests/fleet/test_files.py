from dataclasses import replace
from datetime import UTC, datetime

import pytest

from core.errors import UserError
from core.fleet import importing, storage
from core.fleet.cells import vehicle_from
from core.fleet.lookup import read_status_line
from core.fleet.model import Fleet, Station, Vehicle
from core.fleet.tables import FLEET_TABLE, ZONE_TABLE
from core.fleet.types import Types
from core.incidents import district
from core.store import Store
from core.tables import read_records, write_xlsx

NOW = datetime(2026, 3, 1, tzinfo=UTC)
HEAD = "Funkrufname;Typ;Wache;Status\n"
CLEAN = HEAD + "Florian Nord 1/46;HLF 20;Nord;2\nFlorian Süd 2/48;TSF-W;Süd;6\n"
VEHICLES = [("Florian Nord 1/46", "HLF 20", "Nord", 2), ("Florian Süd 2/48", "TSF-W", "Süd", 6)]


@pytest.fixture
def store(data_dir):
    with Store.open(data_dir, NOW) as opened:
        yield opened


@pytest.fixture
def load(store, tmp_path):
    def run(content, zones=False, replacing=False, columns=()):
        path = tmp_path / "liste.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        source = read_records(path, ZONE_TABLE if zones else FLEET_TABLE, columns)
        planner = importing.plan_zones if zones else importing.plan_fleet
        return district.run_import(store, planner, source, replacing, NOW)

    return run


def listed(store):
    return [(one.call_sign, one.type, one.station, one.status) for one in storage.load_fleet(store).vehicles]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("Funkrufname", "Fahrzeug") + ";;;2\n",
        CLEAN.encode("cp1252"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-8-sig"),
        *(CLEAN.replace(";", separator) for separator in ",\t|"),
        "Fahrzeugliste 2026\n\n" + CLEAN.replace("\n", "\r\n;;;\r\n"),
        CLEAN.replace(HEAD, HEAD.upper()).replace("HLF 20", "hlf20").replace("TSF-W", "Tsf w"),
        CLEAN.replace(";2\n", ";2 - frei auf Wache\n").replace(";6\n", ";S6\n"),
    ],
)
def test_files_as_people_save_them(store, load, content):
    assert load(content).imported == 2
    assert listed(store) == VEHICLES


def test_usual_headings_a_sum_row_and_a_named_column(store, load):
    text = CLEAN.replace(HEAD, "Name;Fahrzeug;Standort;FMS\n") + "Gesamt: 2 Fahrzeuge;;;\n"
    with pytest.raises(UserError, match="Es fehlt: Funkrufname"):
        load(text)
    assert "Zeile 4 ist eine Summenzeile" in load(text, columns=[("call_sign", "name")]).warnings[0]
    assert listed(store) == VEHICLES


def test_an_alias_of_two_vehicles_is_named(load):
    load("Funkrufname;Typ;Wache;Kurzname\nA 1;LF;Nord;Erster\n")
    (warning,) = load("Funkrufname;Typ;Wache;Kurzname\nB 1;LF;Nord;erster, Zweiter\n").warnings
    assert "„Erster“ ist mehrfach vergeben: A 1, B 1" in warning


@pytest.mark.parametrize(
    "content",
    [
        "Ortsteil;2. Wache;1. Wache;3. Wache\nMitte;Süd;Nord;-\nHafen;Nord;Süd;\n",
        "Bereich;Erstwache;Zweitwache\nMitte;Nord;Süd\nHafen;Süd;Nord\n",
        "Bereich;1.;2.\nMitte;Nord;Süd\nHafen;Süd;Nord\n",
        "Zone;Bereichsfolge\nMitte;Nord, Süd\nHafen;1. Süd > 2. Nord\n",
        "Bereich;Wache\nMitte;Nord\n;Süd\nHafen;Süd\n;Nord\n",
        "Ortsteil;Nord;Süd\nMitte;1;2\nHafen;2;1\n",
    ],
)
def test_the_shapes_of_a_bereichsfolge(store, load, content):
    load(content, zones=True)
    zones = {zone.name: zone.stations for zone in storage.load_fleet(store).zones}
    assert zones == {"Mitte": ("Nord", "Süd"), "Hafen": ("Süd", "Nord")}


def test_xlsx(store, load, tmp_path):
    write_xlsx(tmp_path / "f.xlsx", {"Titel": [["Deckblatt"]], "Liste": [HEAD.strip().split(";"), *VEHICLES]})
    load((tmp_path / "f.xlsx").read_bytes())
    assert listed(store) == VEHICLES


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (";LF 10;Nord;2", "Zeile 4: Der Funkrufname fehlt"),
        ("Florian 9;;Nord;2", "Zeile 4: Der Typ fehlt"),
        ("Florian 9;LF 10;Nord;12", "Zeile 4: Der Status „12“"),
        ("florian nord 1-46;LF 10;Nord;2", "Zeile 4: .* schon in Zeile 2"),
        ("01.01.1946;LF 10;Nord;2", "Zeile 4: .* Datum"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_taken(store, load, row, cause):
    with pytest.raises(UserError, match=cause):
        load(CLEAN + row)
    assert not store.path.exists()


@pytest.mark.parametrize(
    ("figure", "typed", "value"),
    [
        *(("water_l", typed, 1600) for typed in ("1600", "1.600", "1 600 l", "1,600", "1600,00")),
        *(("crew", typed, 9) for typed in ("9", "1/8", "1:8", "1/8/9", "0/1/8/9", "1/8 = 9")),
        ("crew", "1/1/2", 4),
        ("crew", "", None),
    ],
)
def test_figures(figure, typed, value):
    cells = {"call_sign": "A", "type": "LF", "station": "N", figure: typed}
    assert getattr(vehicle_from(cells, Types()), figure) == value


@pytest.mark.parametrize("typed", ["1,6", "-5", "viel", "1.6 m³", "999999"])
def test_doubtful_figures_are_refused(typed):
    with pytest.raises(UserError, match="Wasser"):
        vehicle_from({"call_sign": "A", "type": "LF", "station": "N", "water_l": typed}, Types())


def test_a_second_import_shows_and_makes_only_its_changes(store, load):
    load("Funkrufname;Typ;Wache;Status;Wasser\nFlorian Nord 1/46;HLF 20;Nord;2;2400\nAlt;MTW;Nord;2;\n")
    plan = load(CLEAN.replace("Nord;2", "NORD;1"))
    assert [(change.action, change.detail) for change in plan.changes] == [
        ("geändert", "Status: 2 → 1"),
        ("neu", "TSF-W, Süd, Status 6"),
    ]
    assert [one.water_l for one in storage.load_fleet(store).vehicles] == [None, 2400, None]
    assert load(CLEAN, replacing=True).summary == "1 geändert, 1 entfernt"
    assert load(CLEAN).summary == "keine Änderung"
    assert listed(store) == VEHICLES


def test_unknown_types_are_kept_with_a_warning(store, load):
    plan = load(HEAD + "A;HLF 20/24;N;2\nB;GW-Tier;N;2\n")
    assert ["gilt als HLF 20" in plan.warnings[0], "nur für sich selbst" in plan.warnings[1]] == [True, True]
    assert [one.crew for one in storage.load_fleet(store).abilities.values()] == [9, 0]


def test_zones_go_by_rank_and_may_come_before_the_fleet(store, load):
    load("Bereich;Rang;Wache\nAltstadt;10;Süd\naltstadt;2.;Nord\n", zones=True)
    load(CLEAN)
    assert storage.load_fleet(store).zone("ALTSTADT").stations == ("Nord", "Süd")
    with pytest.raises(UserError, match=r"Zeile 3: Rang 1 .* Zeile 2"):
        load("Bereich;Rang;Wache\nAltstadt;1;Süd\nAltstadt;1;Nord\n", zones=True)
    assert "„Ost“ ist neu" in load("Bereich;Rang;Wache\nHafen;1;Ost\n", zones=True).warnings[0]


def test_the_demo_comes_and_goes_and_never_mixes_with_an_import(store, load):
    assert storage.load_fleet(store) == Fleet()
    district.load_demo(store, NOW)
    assert all("Demo" in one.call_sign for one in storage.load_fleet(store).vehicles)
    district.remove_demo(store, NOW)
    assert storage.load_fleet(store) == Fleet()
    district.load_demo(store, NOW)
    assert "Demo-Landkreis" in load(CLEAN).warnings[0]
    assert listed(store) == VEHICLES
    with pytest.raises(UserError, match="eigene Fahrzeuge"):
        district.load_demo(store, NOW)


def test_an_export_reads_back_unchanged(store, load, tmp_path):
    storage.save_vehicle(
        store, Vehicle("=Florian 1", "LF 10", "Nord", 1, ("1/46", "Erster"), ("Pulver",), 6, 0)
    )
    load("Bereich;Rang;Wache\nAltstadt;1;Nord\n", zones=True)
    for export, zones in ((importing.export_fleet, False), (importing.export_zones, True)):
        export(storage.load_fleet(store), tmp_path / "out.csv")
        assert load((tmp_path / "out.csv").read_bytes(), zones).changes == ()


def test_an_edited_type_and_a_renamed_station_reach_their_vehicles(store, load):
    load(CLEAN)
    load("Bereich;Rang;Wache\nAltstadt;1;Nord\n", zones=True)
    storage.save_type(store, replace(Types().exact("HLF 20"), water_l=2000))
    storage.save_station(store, Station("Mitte"), former="Nord")
    fleet = storage.load_fleet(store)
    assert (fleet.abilities[1].water_l, fleet.by_id[1].station, fleet.zones[0].stations) == (
        2000,
        "Mitte",
        ("Mitte",),
    )
    storage.reset_type(store, "HLF 20")
    assert storage.load_fleet(store).abilities[1].water_l == 1600


def test_status_lines():
    names = [
        "Florian Nord 1/46",
        "Florian Nord 11/46",
        "Florian Süd 14/6",
        "Florian Süd 2/46",
        "Florian Ost 2/46",
    ]
    fleet = Fleet(
        tuple(Vehicle(name, "LF", "W", aliases=("Erster",) * (not at)) for at, name in enumerate(names))
    )
    for line, at, status in (
        ("1/46 4", 0, 4),
        ("01-46 0", 0, 0),
        ("erster j", 0, None),
        ("1/46 Status 3", 0, 3),
        ("1 46 s4", 0, 4),
        ("sued 2/46 1", 3, 1),
    ):
        assert read_status_line(fleet, line) == (fleet.vehicles[at], status)
    for line, cause in (("2/46 4", "passt auf 2"), ("1/46", "Leerzeichen"), ("3/46 1", "gibt es nicht")):
        with pytest.raises(UserError, match=cause):
            read_status_line(fleet, line)


def test_a_station_that_stands_only_at_its_first_vehicle(store, load):
    plan = load("Wache;Typ;Funkrufname\nNord;HLF;1/46\n;DLK;1/33\nSüd;TSF;2/47\n;MTW;2/19")
    assert {row[0]: row[2] for row in listed(store)} == {
        "1/46": "Nord",
        "1/33": "Nord",
        "2/47": "Süd",
        "2/19": "Süd",
    }
    assert plan.warnings == ("Wo „Wache“ leer ist, gilt die Zeile darüber: Zeile 3, Zeile 5.",)
    with pytest.raises(UserError, match="Zeile 4: Die Wache fehlt"):
        load("Wache;Typ;Funkrufname\nNord;HLF;1/46\nNord;DLK;1/33\n;TSF;2/47")


def test_a_bereichsfolge_may_leave_out_the_ff(store, load):
    load("Wache;Typ;Funkrufname\nFF Nord;HLF;1/46\nSüd;TSF;2/47")
    load("Bereich;Wache\nMitte;Nord, Abt. Süd", zones=True)
    assert storage.load_fleet(store).zones[0].stations == ("FF Nord", "Süd")


@pytest.mark.parametrize(
    "content",
    [
        "Funkrufname;Typ;Einsatzbereit\nNord\nFlorian Nord 1/46;HLF 20;ja\nSüd:\nFlorian Süd 2/48;TSF-W;nein",
        "Nord\nFunkrufname;Typ;Status\nFlorian Nord 1/46;HLF 20;2\nSüd\nFunkrufname;Typ;Status\n"
        "Florian Süd 2/48;TSF-W;6",
    ],
)
def test_subheadings_name_the_stations(load, store, content):
    assert "Überschriften: Nord, Süd" in load(content).warnings[0]
    assert listed(store) == VEHICLES


def test_sheets_name_the_stations(tmp_path):
    sheets = {name: [["Funkrufname", "Typ"], [f"{name} 46", "HLF"]] for name in ("Nord", "Süd")}
    write_xlsx(path := tmp_path / "wachen.xlsx", sheets)
    assert [record.cells["station"] for record in read_records(path, FLEET_TABLE).records] == ["Nord", "Süd"]


def test_cubic_metres(load):
    plan = load("Funkrufname;Typ;Wache;Wasser (m³)\n1/24;TLF 4000;Nord;4,5\n1/46;HLF 20;Nord;2")
    assert [vehicle.water_l for vehicle in plan.vehicles] == [4500, 2000]


def test_what_may_change_a_vehicle_is_named(load):
    warnings = " ".join(load("Funkrufname;Typ;Wache;Notiz\n1/46, 1/47;HLF 20;Nord;außer Dienst").warnings)
    assert "„außer Dienst“" in warnings
    assert "„1/46, 1/47“" in warnings


@pytest.mark.parametrize(
    "content",
    [
        "Ortsteil;Zuständig;Unterstützung\nMitte;Nord;Süd\nBerg;Süd;Nord",
        "Bereich;Wache;Fahrzeit\nMitte;Süd;10\n;Nord;4:30\nBerg;Nord;4,5\n;Süd;4:10",
        "Ortsteil;Nord;Süd\nMitte;4 min;11 min\nBerg;12 min;5 min",
        "Wache;Mitte;Berg\nNord;1;2\nSüd;2;1",
        "Bereich;Bereichsfolge\nMitte;1. Nord 2. Süd\nBerg;1. Süd 2. Nord",
    ],
)
def test_orders_by_rank_or_distance(load, content):
    zones = load(content, zones=True).zones
    assert [(zone.name, zone.stations) for zone in zones] == [
        ("Mitte", ("Nord", "Süd")),
        ("Berg", ("Süd", "Nord")),
    ]


def test_a_station_that_a_matrix_loses_is_named(load):
    assert "Nicht gelesene Spalten: Ost." in load("Ortsteil;Nord;Süd;Ost\nMitte;1;2;3*", zones=True).warnings


def test_a_station_without_its_distance_is_refused(load):
    with pytest.raises(UserError, match="Zeile 3: Der Rang fehlt"):
        load("Bereich;Wache;Fahrzeit\nMitte;Süd;10\nMITTE;Nord;\nmitte;Ost;4", zones=True)
