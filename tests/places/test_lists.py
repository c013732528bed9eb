import json
from dataclasses import replace

import pytest

from core.errors import UserError
from core.places import editing, importing, storage
from core.places.cells import SITE_TABLE, STREET_TABLE
from core.places.kinds import facts_of, kinds
from core.places.loading import gazetteer
from core.places.model import Site, StreetRow
from core.places.numbers import ranges_of
from core.places.search import locate
from core.situation.facts import vocabulary
from core.store.mirror import MirroredStore
from core.tables import read_records
from tests.places.district import ROWS, SITES, map_places

STREETS = (
    "Straße;Hausnummern;Ort;Bereich\nAm Anger;1-19 ungerade;Musterstadt;Mitte\nLindenweg;;Musterstadt;Mitte\n"
)
OBJECTS = """Objekt;Straße;Hausnummer;Ort;Art;Hinweis
Haus Lindenhof;Lindenweg;2;Musterstadt;Pflegeheim;Zufahrt von Norden
"""


@pytest.fixture
def run(cli, tmp_path):
    def call(command, text, *more):
        if command != "locate":
            (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        code, output, error = cli(
            command, text if command == "locate" else tmp_path / "list.csv", *more, "--json"
        )
        return json.loads(output) if code == 0 else error

    return call


@pytest.fixture
def found(run):
    def first(text, *names):
        match = run("locate", text)["matches"][0]
        return tuple(match[name] for name in names)

    return first


@pytest.mark.parametrize(
    ("numbers", "held"),
    [
        ("1-5", [1, 2, 3, 4, 5]),
        ("1 – 5 ungerade", [1, 3, 5]),
        ("2 bis 6 (gerade)", [2, 4, 6]),
        ("1-5 u, 2-4 g", [1, 2, 3, 4, 5]),
        ("ungerade", [1, 3, 5, 7, 9]),
        ("gerade ab 6", [6, 8]),
        ("ab 6 g", [6, 8]),
        ("bis 5 u", [1, 3, 5]),
        ("7-Ende", [7, 8, 9]),
        ("8 ff.", [8, 9]),
        ("bis 2; 9", [1, 2, 9]),
        ("1, 4 und 7", [1, 4, 7]),
        ("2a-4", [3, 4]),
    ],
)
def test_ranges(numbers, held):
    assert [one for one in range(1, 10) if any(part.holds((one, "")) for part in ranges_of(numbers))] == held


@pytest.mark.parametrize("numbers", ["19-1", "19. Jan", "1 3 5", "außer 7", "2024-01-19"])
def test_unreadable_ranges_are_refused(numbers):
    with pytest.raises(UserError, match="nicht lesbar"):
        ranges_of(numbers)


def test_the_two_tables_lead_from_a_report_to_zone_and_object(run, found):
    assert run("locate", "Lindenweg 2") == {"matches": []}
    assert [run("import-streets", STREETS)[name] for name in ("imported", "warnings")] == [2, []]
    assert [run("import-objects", OBJECTS)[name] for name in ("imported", "warnings")] == [1, []]
    names = ("street", "number", "place", "zone", "object", "lat", "lon", "weak", "notes")
    assert found("Zimmerbrand im Lindenweg 2", *names) == (
        *("Lindenweg", "2", "Musterstadt", "Mitte", "Haus Lindenhof", None, None, False),
        ["Hinweis: Zufahrt von Norden"],
    )
    assert found("Am Anger 4", "zone", "weak") == (None, True)


@pytest.mark.parametrize(
    "table",
    [
        "Straße;Hausnummern;Ortsteil;Wache\nAm Anger;1-19;Mitte;Stadt\nAm Anger;20-44;Oberdorf;Oberdorf",
        "Straßenname;von;bis;Seite;Ausrückebereich\nAm Anger;1;19;ungerade;Mitte\n;20;;;Oberdorf",
        "Straße;ungerade von;ungerade bis;gerade von;gerade bis;Bereich\n"
        "Am Anger;1;19;;;Mitte\nAm Anger;21;43;2;44;Oberdorf",
        "Straße;Hausnummern;Seite;Bereich\nAm Anger;5;u;Mitte\nAm Anger;ab 22;g;Oberdorf",
        "Straße;Bereich\nAm Anger 1-19 ungerade;Mitte\nAm Anger (ab Nr. 20);Oberdorf",
        "Straße;Hausnummern;Bereich\nAm Anger;alle;Oberdorf\nAm Anger;5;Mitte",
    ],
)
def test_directories_of_other_shapes(run, found, table):
    assert run("import-streets", table)["imported"] == 2
    assert [found(f"Am Anger {number}", "zone", "weak") for number in (5, 22)] == [
        ("Mitte", False),
        ("Oberdorf", False),
    ]


def test_a_bad_row_refuses_the_whole_file(run):
    assert "Zeile 4: Die Hausnummern „19. Jan“" in run(
        "import-streets", STREETS + "Feldweg;19. Jan;Musterstadt;Mitte"
    )
    assert run("locate", "Lindenweg 2") == {"matches": []}


def test_a_second_directory_replaces_only_the_numbers_it_gives(run, found):
    run("import-streets", STREETS + "Am Anger;21-29;Musterstadt;Mitte")
    update = "Straße;Hausnummern;Ort;Bereich\nam anger;21-44;Musterstadt;Oberdorf"
    run("import-streets", update, "--dry-run")
    assert found("Am Anger 23", "zone") == ("Mitte",)
    assert run("import-streets", update)["removed"] == 1
    assert [found(f"Am Anger {number}", "zone") for number in (5, 23)] == [("Mitte",), ("Oberdorf",)]
    run("import-streets", update, "--replace")
    assert run("locate", "Lindenweg 2") == {"matches": []}


def test_a_second_object_list_keeps_what_it_has_no_column_for(run, found):
    run("import-objects", OBJECTS)
    run("import-objects", "Name;Anschrift;BMA-Nr.\nHaus Lindenhof;Lindenweg 4, 97001 Musterstadt;4.711")
    assert found("BMA 4711", "number", "place", "object_kind") == ("4", "Musterstadt", "Pflegeheim")
    assert found("Lindenweg 2", "object") == (None,)
    run("import-objects", "Objekt;Gefahren\nHaus Lindenhof;Sauerstoff")
    assert found("Haus Lindenhof", "number", "weak") == ("4", False)
    assert "Gefahren: Sauerstoff" in found("Lindenweg 4", "notes")[0]


def test_an_object_that_moves_takes_neither_its_number_along_nor_its_zone_unsaid(run, found):
    run("import-objects", "Objekt;Anschrift;Bereich\nHaus Lindenhof;Lindenweg 2;Mitte")
    assert run("import-objects", "Objekt;Anschrift\nHaus Lindenhof;Lindenweg")["warnings"] == []
    (warning,) = run("import-objects", "Objekt;Anschrift\nHaus Lindenhof;Am Markt")["warnings"]
    assert "neue Anschrift" in warning
    assert found("Haus Lindenhof", "street", "number") == ("Am Markt", None)


def test_without_a_map_coordinates_do_not_hide_the_address(run):
    run("import-streets", STREETS)
    point, address = run("locate", "Lindenweg 2 brennt, Ortung 50.0010, 10.0020")["matches"]
    assert (point["weak"], address["zone"]) == (True, "Mitte")


def test_what_will_not_work_is_named(run):
    run("import-streets", STREETS)
    table = "Objekt;Straße;Art;BMA\nSilo;Feldweg 1;Dings;7\nTurm;;Hochhaus;7"
    warnings = " ".join(run("import-objects", table)["warnings"])
    assert all(
        part in warnings for part in ("Stichwort: Dings", "finden: Turm", "stehen: Feldweg", "Silo, Turm")
    )


def test_kinds_stand_for_facts_that_exist():
    facts = vocabulary()
    assert all(
        value in facts.facts[name].choices for kind in kinds() for name, value in facts_of(kind).items()
    )
    assert facts_of("Alten- und Pflegeheim")["institution"] == "care_home"
    assert facts_of("Kreiskrankenhaus")["institution"] == "hospital"
    assert facts_of("Fahrschule") == facts_of("Netzwerk") == {}


def test_own_lists_outweigh_the_map_and_survive_a_new_one(shared):
    storage.replace_map(shared, map_places())
    editing.save_row(shared, StreetRow("Schulstraße", "1-9", "Nordheide", zone="Nord"))
    (proposed,) = gazetteer(shared).all_sites
    editing.save_site(
        shared, replace(proposed, name="Alte Schule", kind="Unterkunft", proposed=False), proposed
    )
    storage.replace_map(shared, map_places())
    assert gazetteer(shared) is gazetteer(shared)
    best = locate(gazetteer(shared), "Schulstraße 4")[0]
    assert (best.zone, best.object.kind, best.lat) == ("Nord", "Unterkunft", 50.051)
    assert [site.name for site in gazetteer(shared).all_sites] == ["Alte Schule"]
    storage.remove_map(shared)
    assert locate(gazetteer(shared), "Alte Schule")[0].zone == "Nord"


def test_a_change_to_an_entry_that_another_seat_changed_is_refused(shared):
    row, site = StreetRow("Feldweg"), Site("Silo")
    editing.save_row(shared, row)
    editing.save_site(shared, site)
    editing.save_row(shared, replace(row, zone="A"), row)
    editing.save_site(shared, replace(site, zone="A"), site)
    for save, old in ((editing.save_row, row), (editing.save_site, site)):
        with pytest.raises(UserError, match="inzwischen"):
            save(shared, replace(old, zone="B"), old)


def test_another_seats_mirror_gets_the_places(server_url, tmp_path):
    with MirroredStore(tmp_path / "a", server_url) as one, MirroredStore(tmp_path / "b", server_url) as other:
        storage.replace_map(one, map_places())
        other.refresh()
        editing.save_site(one, SITES[0])
        other.refresh()
    with MirroredStore(tmp_path / "b", server_url) as mirror:
        assert locate(gazetteer(mirror), "Lindenweg 2")[0].object == SITES[0]


def test_damaged_places_are_named(shared):
    with shared.transaction() as db:
        db.execute("INSERT INTO place_packs VALUES (1, 'x', ?)", (b"garbage",))
    with pytest.raises(UserError, match="beschädigt"):
        gazetteer(shared)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_exported_lists_are_read_as_they_were(shared, tmp_path, ending):
    sites, path = (
        [*SITES, Site("=Silo", lat=50.5, lon=10.25, hazards="Staub; Gas")],
        tmp_path / f"list.{ending}",
    )
    importing.export_streets(ROWS, path)
    importing.import_streets(shared, read_records(path, STREET_TABLE))
    importing.export_sites(sites, path)
    importing.import_sites(shared, read_records(path, SITE_TABLE))
    assert (storage.load_streets(shared), storage.load_sites(shared)) == (list(ROWS), sites)


def test_an_object_in_a_street_of_two_villages_gets_no_zone_by_guess(run, found):
    run("import-streets", "Straße;Ort;Bereich\nDorfstraße;Adorf;A\nDorfstraße;Bedorf;B")
    assert "mehrmals" in run("import-objects", "Objekt;Straße\nHaus Abendrot;Dorfstraße 3")["warnings"][0]
    assert found("Haus Abendrot", "street", "number", "zone") == ("Dorfstraße", "3", None)


def test_runs_that_overlap_are_the_sides_of_the_street(run, found):
    rows = "Straße;Nr.;Bereich\nAnger, Am;1-19;Mitte\n;2-20;Berg\n;Rest;Tal"
    assert "Straßenseiten: Am Anger" in run("import-streets", rows)["warnings"][0]
    assert [found(f"Am Anger {number}", "zone") for number in (3, 4, 40)] == [("Mitte",), ("Berg",), ("Tal",)]


def test_excepted_numbers_are_no_range(run):
    assert "eigene Zeile" in run("import-streets", "Straße;Bereich\nBergstraße (außer 5-9);Berg")


def test_an_object_over_several_lines(run, found):
    rows = 'Objekt;Adresse;BMA;Gefahren\nLager;"Werkstraße 5\n97001 Aach";1002 / 1003;Chlor\n;;;Ammoniak\n'
    assert run("import-objects", rows + "Schule;Weg 1;nein;\nHeim;Weg 2;nein;")["warnings"] == []
    street, number, place, notes = found("BMA 1003", "street", "number", "place", "notes")
    assert (street, number, place) == ("Werkstraße", "5", "Aach")
    assert "Chlor; Ammoniak" in " ".join(notes)


def test_a_broken_formula_is_named(run):
    assert "Formelfehler" in run("import-objects", "Objekt;Straße;Nr.\nHeim;Weg;#NV")["warnings"][0]
