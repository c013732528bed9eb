"""The shapes in which planners write an AAO. All lists are invented."""

from datetime import datetime

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from core.authoring.chains.named_vehicles import KnownNames
from core.authoring.loading import import_file
from core.catalog.items import write_item
from core.catalog.source import catalog_from_source, catalog_to_source
from core.chain.resolve import resolve
from core.errors import UserError
from core.tables import write_xlsx
from tests.authoring.lists import HEAD, NIGHT, NOON, SUNDAY, sent, warned


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEAD + "Fahrzeuge\nF 2;Zimmer;Florian Muster 1/11, 2/42", "Florian Muster 1/11, 2/42"),
        (HEAD + "1/11;1/46;2/42\nF 1;Müll;;x;\nF 2;Zimmer;x;;x", "1/11, 2/42"),
        (
            HEAD + "Abt. Stadt;;Abt. Aach\n;;ELW;DLK;LF 10\nF 1;Müll;;;x\nF 2;Zimmer;;x;x",
            "DLK @Abt. Stadt, LF @Abt. Aach",
        ),
        (HEAD + "HLF 20;DLK\n;;1/46;1/33\nF 1;Müll;x;\nF 2;Zimmer;x;x", "1/46, 1/33"),
        (HEAD + "Wache 1;Wache 2\nF 1;Müll;HLF;\nF 2;Zimmer;HLF;HLF", "HLF @Wache 1, HLF @Wache 2"),
        (HEAD + "Aach;Lohe;Wiek\nF 1;Müll;x;;\nF 2;Zimmer;x;;x", "Fahrzeug @Aach, Fahrzeug @Wiek"),
        ("Stichwort;Pos.;Fahrzeug;Wache\nF 2;2;DLK;Stadt\n;1;LF;Aach", "LF @Aach, DLK @Stadt"),
        ("Fahrzeug;Funkrufname;F 1;F 2\nHLF;1/46;1;2\nDLK;1/33;;3\nELW;1/11;;1", "1/11, 1/46, 1/33"),
        ("Stichwort:;F 1\nFahrzeuge:;LF\nStichwort:;F 2\nFahrzeuge:;2 LF", "2 LF"),
        (HEAD + "Fahrzeuge;Stärke\nF 2;Zimmer;LF (1/8), Staffel;1/21", "LF, Staffel"),
        (HEAD + "HLF;DLK\nF 1;Müll;x;\nHilfe\n" + HEAD + "RW;GW-L\nF 2;Öl;;x", "GW-L"),
        (HEAD + "HLF;DLK\nF 0;Müll;x;\nF 1;Dach;x;x\nF 3;Hof;x;x\nHilfe;;RW;GW-L\nF 2;Öl;x;", "RW"),
        (HEAD + "Fahrzeuge;\n;;HLF;DLK\nF 1;Müll;x;\n" + HEAD + "Fahrzeuge;\n;;RW;TLF\nF 2;Öl;;x", "TLF"),
        (HEAD + "HLF;DLK\nF 2;Dach;x;x\n" + HEAD + "RW;TLF\nF 2;Dach;;x", "HLF, DLK, TLF"),
        (HEAD + "ELW;HLF;DLK\nF 1;Müll;;I;\nF 2;Zimmer;III;I;II", "HLF, DLK, ELW 1"),
        (HEAD + "Kette\nF 2;Bus;je 2 RTW und NEF, LF", "2 RTW, 2 NEF, LF"),
        (HEAD + "Kette;bei Ausfall HLF\nF 2;Dach;HLF, DLK;LF", "HLF, DLK"),
        (HEAD + "11;46\nF 1;Müll;;x\nF 2;Zimmer;x;x", "11, 46"),
        (HEAD + "Fahrzeuge\nF 2;Zimmer;LF\n;;DLK\n;;LF", "2 LF, DLK"),
        ("F 1\n- LF\nF 2\n- ELW\n- 2 LF", "ELW 1, 2 LF"),
        ("Stichwort;Kette;;Stichwort;Kette\nF 1;LF;;F 2;2 LF", "2 LF"),
        ("Einsatzart;Stufe;Fahrzeuge\nF;1;LF\nF;2;2 LF\nH;1;RW\nH;2;2 RW", "2 LF"),
    ],
)
def test_shapes(previewed, text, expected):
    imported = previewed(text)
    assert sent(imported) == expected
    stored = catalog_from_source(catalog_to_source(imported.catalog))
    assert stored.entries == imported.catalog.entries


def test_numbers_are_an_order_where_each_stands_once(previewed):
    text = HEAD + "ELW;HLF;DLK;RW\nF 1;Müll;;1;;\nF 2;Zimmer;1;3;2;\nH 2;Unfall;2;1;;3"
    assert sent(previewed(text)) == "ELW 1, DLK, HLF"
    assert warned(previewed(text), "--numbers count")
    counted = previewed(text, numbers="count")
    assert (sent(counted), counted.warnings) == ("ELW 1, 3 HLF, 2 DLK", ())


def test_plain_counts_raise_no_question(previewed):
    assert previewed(HEAD + "ELW;HLF;DLK\nF 1;Müll;;1;\nF 2;Zimmer;1;2;1\nF 3;Halle;1;3;1").questions == ()


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "Fahrzeuge Tag;Fahrzeuge Nacht\nF 2;Zimmer;3 HLF, DLK;2 HLF, DLK",
        HEAD + "HLF;;DLK;\n;;T;N;T;N\nF 1;Müll;1;1;;\nF 2;Zimmer;3;2;1;1",
        ";;Tag;;Nacht;\n" + HEAD + "HLF;DLK;HLF;DLK\nF 1;Müll;1;;1;\nF 2;Zimmer;3;1;2;1",
        HEAD + ";Tag;;Nacht\n;;HLF;DLK;HLF;DLK\nF 1;Müll;1;;1;\nF 2;Zimmer;3;1;2;1",
        HEAD + "HLF Tag;HLF Nacht;DLK\nF 2;Zimmer;3;2;1",
        HEAD + "HLF;DLK\nF 2;Zimmer;3/2;x",
        HEAD + "Zeit;HLF;DLK\nF 2;Zimmer;Tag;3;1\n;;Nacht;2;1",
        HEAD + "Fahrzeuge\nF 2;Zimmer;Tag: 3 HLF, DLK / Nacht: 2 HLF, DLK",
        HEAD + "Von;Bis;Tage;Kette\nF 2;Zimmer;06:00;18:00;Mo-Fr;3 HLF, DLK\n;;18:00;06:00;Mo-Fr;2 HLF, DLK",
        HEAD + "Wochentag;Uhrzeit;Kette\nF 2;Zimmer;Mo-Fr;6-18;3 HLF, DLK\n;;Mo-Fr;18-6;2 HLF, DLK",
        HEAD + "Fahrzeuge;nachts\nF 2;Zimmer;3 HLF, DLK;2 HLF, DLK",
        HEAD + "Fahrzeuge;zusätzlich tagsüber\nF 2;Zimmer;2 HLF, DLK;HLF",
    ],
)
def test_day_and_night(previewed, text):
    imported = previewed(text)
    assert (sent(imported), sent(imported, at=NIGHT)) == ("3 HLF, DLK", "2 HLF, DLK")


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "Tag (Mo-Fr 7-17 Uhr);Nacht\nF 2;Zimmer;3 LF;2 LF",
        HEAD + "Tag;Nacht\nF 2;Zimmer;3 LF;2 LF\nTag = Mo-Fr 7-17 Uhr",
        HEAD + "werktags 7-17 Uhr;übrige Zeit\nF 2;Zimmer;3 LF;2 LF",
    ],
)
def test_night_is_whatever_the_day_leaves(previewed, text):
    moments = (NOON, NOON.replace(hour=17, minute=30), SUNDAY)
    assert [sent(previewed(text), at=at) for at in moments] == ["3 LF", "2 LF", "2 LF"]


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "Aach;Lohe\nF 1;Müll;TSF;MLF\nF 2;Zimmer;TSF, DLK;MLF, DLK",
        HEAD + "Ortsteil;Fahrzeuge\nF 2;Zimmer;Aach;TSF, DLK\n;;Lohe, Wiek;MLF, DLK",
        HEAD + "Fahrzeuge\nOrtsteil Aach\nF 1;Müll;TSF\nF 2;Zimmer;TSF, DLK\nOrtsteil Lohe\nF 1;Müll;MLF\n"
        "F 2;Zimmer;MLF, DLK",
        "Aach\n"
        + HEAD
        + "Kette\nF 1;Müll;TSF\nF 2;Dach;TSF, DLK\nLohe\n"
        + HEAD
        + "Kette\nF 1;Müll;MLF\nF 2;Dach;MLF, DLK",
        "Aach\n" + HEAD + "TSF;DLK\nF 2;Dach;x;x\nLohe\n" + HEAD + "MLF;DLK\nF 2;Dach;x;x",
        "Ortsteil;F 1;F 2\nAach;TSF;TSF, DLK\nLohe;MLF;MLF, DLK",
    ],
)
def test_a_chain_for_each_district(previewed, text):
    imported = previewed(text)
    assert [sent(imported, zone=zone) for zone in ("Aach", "Lohe", "")] == [
        "TSF, DLK",
        "MLF, DLK",
        "TSF, DLK",
    ]


def test_districts_can_be_read_as_stations(previewed):
    text = HEAD + "Oberdorf;Unterdorf\nF 2;Zimmer;LF;LF"
    assert warned(previewed(text), "--chains sum")
    assert sent(previewed(text, chains="sum")) == "LF @Oberdorf, LF @Unterdorf"


def test_rows_for_objects_and_rows_that_add(previewed):
    imported = previewed(
        HEAD + "Ortsteil;Objekt;Kette\nF 2;Zimmer;;;LF\nF 2;Zimmer;Aach;;+ TLF\nF 2;Zimmer;;Klinik;3 LF"
    )
    assert (sent(imported), sent(imported, zone="Aach"), sent(imported, site="Klinik")) == (
        "LF",
        "LF, TLF",
        "3 LF",
    )


def test_a_slash_lists_where_there_are_no_commas(previewed):
    text = HEAD + "Fahrzeuge\nF 2;Zimmer;ELW / LF 8/6 / DLK"
    assert (sent(previewed(text)), sent(previewed(text, slash="either"))) == ("ELW 1, LF, DLK", "ELW 1")
    assert previewed(HEAD + "Fahrzeuge\nF 2;Zimmer;LF, RTW/KTW").questions == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("wie B 2, ohne DLK", "2 HLF, RW"),
        ("wie B 2 ohne DLK und RW, zusätzlich TLF", "2 HLF, TLF"),
        ("wie B 2 (ohne 1 HLF)", "HLF, DLK, RW"),
        ("wie B 2, statt der DLK ein TLF", "2 HLF, RW, TLF"),
        ("wie B 2 ohne DLK und mit 2 TLF", "2 HLF, RW, 2 TLF"),
        ("wie B 2, aber nur 1 HLF", "DLK, RW, HLF"),
        ("B 2 - DLK", "2 HLF, RW"),
        ("analog B 2 ./. RW", "2 HLF, DLK"),
        ("wie oben, aber TM statt DLK", "2 HLF, RW, TM"),
    ],
)
def test_another_chain_with_changes(previewed, text, expected):
    imported = previewed(HEAD + f"Fahrzeuge\nB 1;Müll;HLF\nB 2;Dach;wie B 1, HLF, DLK, RW\nF 2;Keller;{text}")
    assert (sent(imported), imported.warnings) == (expected, ())


def test_what_is_taken_away_is_gone_at_night_too(previewed):
    imported = previewed(
        HEAD + "Tag;Nacht\nB 2;Dach;3 LF, DLK;2 LF, DLK\nF 2;Keller;wie B 2 ohne DLK;wie Tag"
    )
    assert (sent(imported), sent(imported, at=NIGHT)) == ("3 LF", "2 LF")


def test_chains_that_multiply_are_refused(previewed):
    rows = "".join(f"B {at + 1};Dach;{f'wie B {at}, ' * 8}ohne RW\n" for at in range(1, 11))
    with pytest.raises(UserError, match="zu oft"):
        previewed(HEAD + "Fahrzeuge\nB 1;Müll;LF, RW\n" + rows)


def test_a_cell_of_endless_chain_text_is_refused(previewed):
    with pytest.raises(UserError, match=r"Zeile 2: Die Kette ist länger als 10\.000"):
        previewed(HEAD + "Fahrzeuge\nF 2;Dach;" + "LF, " * 3000)


def test_a_change_that_fits_nothing_is_named(previewed):
    assert warned(previewed(HEAD + "Fahrzeuge\nB 2;Dach;LF\nF 2;Keller;wie B 2, ohne RW"), "ohne RW")


def test_a_legend_goes_before_custom(previewed):
    text = HEAD + "HLF;DLK;RW;MTW\nF 1;Müll;●;;;\nF 2;Zimmer;●;o;x*;W\n"
    guessed = previewed(text)
    assert (sent(guessed), sent(guessed, status="optional")) == ("HLF, RW", "DLK")
    assert all(warned(guessed, mark) for mark in ("„o“", "„*“", "MTW: W"))
    told = previewed(text + "Legende:\no;sofort alarmieren\nW = nur werktags\n* auf Anforderung")
    assert list(told.catalog.entries) == ["F 1", "F 2"]
    assert (sent(told), sent(told, at=SUNDAY), sent(told, status="optional")) == (
        "HLF, DLK, MTW",
        "HLF, DLK",
        "RW",
    )


@pytest.mark.parametrize("marks", ["✓;✗", "J;N"])
def test_a_mark_for_no(previewed, marks):
    assert sent(previewed(HEAD + f"HLF;DLK\nF 2;Zimmer;{marks}"), at=NIGHT) == "HLF"


def test_the_fleet_tells_stations_and_what_it_lacks(previewed):
    imported = previewed(
        HEAD + "Fahrzeuge\nF 2;Zimmer;LF Aach, 1/46, 9/99", KnownNames(("Florian 1/46",), ("Aach",))
    )
    assert [write_item(it) for it in imported.catalog.entries["F 2"].items] == ["LF @Aach", "@1/46", "@9/99"]
    assert imported.warnings == ("Diese Funkrufnamen kennt der Fuhrpark nicht: 9/99.",)


def test_titles_and_examples(previewed):
    entries = previewed(
        "Stichwort;Kategorie;Titel;Lage\nB 3;im Haus;Keller;Küche, Bad\nB 3;im Haus;Dach;\nB 1;Hof;Müll;"
    ).catalog.entries
    assert (entries["B 3"].title, entries["B 3"].examples) == (
        "im Haus: Keller, Dach",
        ("Keller", "Dach", "Küche", "Bad"),
    )


def test_only_a_pure_escalation_is_no_first_alarm(previewed):
    entries = previewed(
        "Stichwort;Titel\nB 5;Altenheim, Alarmstufenerhöhung\nB 6;Alarmstufenerhöhung"
    ).catalog.entries
    assert [entry.initial for entry in entries.values()] == [True, False]


def test_sheets_with_other_columns_and_sheets_for_districts(tmp_path):
    sheets = {
        "Aach": [["Stichwort", "TSF", "DLK"], ["F 2", "x", "x"]],
        "Lohe": [["Stichwort", "Fahrzeuge"], ["F 2", "MLF, DLK"]],
        "Hilfe": [["Stichwort", "RW"], ["H 1", "o"]],
        "Zeichen": [["o", "sofort alarmieren"]],
    }
    write_xlsx(tmp_path / "a.xlsx", sheets)
    imported = import_file(tmp_path / "a.xlsx", "k")
    assert (sent(imported, zone="Aach"), sent(imported, zone="Lohe")) == ("TSF, DLK", "MLF, DLK")
    assert sent(imported, "H 1") == "RW"


def test_sheets_for_the_services_add_up(tmp_path):
    head = ["Stichwort", "Fahrzeuge"]
    write_xlsx(
        tmp_path / "a.xlsx",
        {"Feuerwehr": [head, ["F 2", "LF, DLK"]], "Rettungsdienst": [head, ["F 2", "RTW, NEF"]]},
    )
    assert sent(import_file(tmp_path / "a.xlsx", "k")) == "LF, DLK, RTW, NEF"


def test_a_merged_cell_counts_once_but_for_each_time(tmp_path):
    book = Workbook()
    head = ["Stichwort", "1. Fzg", "2. Fzg", "Tag", "Nacht"]
    for row in (head, ["F 1", "LF", "LF", "RW", "TLF"], ["F 2", "ELW, 2 LF", None, "DLK", None]):
        book.active.append(row)
    for cells in ("B3:C3", "D3:E3"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "a.xlsx")
    imported = import_file(tmp_path / "a.xlsx", "k")
    assert sent(imported) == sent(imported, at=NIGHT) == "ELW 1, 2 LF, DLK"


def test_codes_as_shown_and_a_struck_out_keyword(tmp_path):
    book = Workbook()
    for row in (["Stichwort", "Kette"], [1.1, "LF"], [7, "RW"], [None, "TLF"], [datetime(2026, 2, 1), "DLK"]):
        book.active.append(row)
    book.active["A2"].number_format, book.active["A5"].number_format = "0.00", "d.m"
    book.active["A3"].font = Font(strike=True)
    book.save(tmp_path / "a.xlsx")
    imported = import_file(tmp_path / "a.xlsx", "k")
    assert {key: sent(imported, key) for key in imported.catalog.entries} == {"1.10": "LF", "1.2": "DLK"}
    assert warned(imported, "als Datum")
    assert warned(imported, "Zeile 3 entfällt")


def switched(imported, case):
    chain = resolve(imported.catalog, "F 2", when=[case])
    return {name: chain.count(name) for name in ("HLF", "TLF", "RTW") if chain.count(name)}


@pytest.mark.parametrize(
    ("text", "case"),
    [
        (HEAD + "Innerorts;Außerorts;Autobahn\nF 2;Pkw;HLF;HLF, TLF;2 HLF, TLF", "Autobahn"),
        (HEAD + "Fahrzeuge;Fahrzeuge BAB\nF 2;Pkw;HLF;2 HLF, TLF", "BAB"),
        (HEAD + "Fahrzeuge;außerorts;Autobahn\nF 2;Pkw;HLF;2 HLF, TLF;3 HLF", "außerorts"),
        (HEAD + "Kette;zusätzlich bei Wind\nF 2;Pkw;HLF;HLF, TLF", "bei Wind"),
        (HEAD + "Außerorts;Innerorts\nF 2;Pkw;2 HLF, TLF;HLF", "außerorts"),
        (HEAD + "Alarmstufe 1;Alarmstufe 2\nF 2;Pkw;HLF;2 HLF, TLF", "Alarmstufe 2"),
        (HEAD + "mit Menschenrettung;ohne Menschenrettung\nF 2;Pkw;2 HLF, TLF;HLF", "mit Menschenrettung"),
        (HEAD + "Ortslage;Kette\nF 2;Pkw;innerorts;HLF\n;;außerorts;2 HLF, TLF", "außerorts"),
        (HEAD + "innerorts;;außerorts;\n;;HLF;TLF;HLF;TLF\nF 1;Müll;1;;1;\nF 2;Pkw;1;;2;1", "außerorts"),
        (HEAD + "Kette\nF 2;Pkw;HLF, außerorts zusätzlich HLF und TLF", "außerorts"),
    ],
)
def test_a_case_that_needs_more_is_a_switch_and_no_sum(previewed, text, case):
    imported = previewed(text)
    assert (sent(imported), switched(imported, case)) == ("HLF", {"HLF": 2, "TLF": 1})
    assert catalog_from_source(catalog_to_source(imported.catalog)).entries == imported.catalog.entries


def test_people_in_danger_switch_their_case_on(previewed):
    catalog = previewed(HEAD + "ohne Menschenrettung;mit Menschenrettung\nF 2;Dach;HLF;HLF, RTW").catalog
    assert [condition.when for condition in catalog.conditions.values()] == ["danger=yes"]


def test_a_case_that_needs_less_stays_in_words(previewed):
    imported = previewed(HEAD + "Sommer;Winter\nF 2;Feld;HLF, TLF;HLF")
    assert imported.catalog.entries["F 2"].contradictions == ("Unter „Winter“ nennt die Liste: HLF",)


@pytest.mark.parametrize(
    ("text", "zone"),
    [
        (HEAD + "Fahrzeuge;Oberdorf\nF 1;Müll;HLF;\nF 2;Dach;HLF, DLK;TSF, HLF, DLK", "Oberdorf"),
        (HEAD + "Kernstadt;Oberdorf;Autobahn\nF 2;Dach;HLF, DLK;LF, DLK;TSF, HLF, DLK", "Autobahn"),
        (HEAD + "LG 1;LG 2;LG 3\nF 2;Dach;HLF, DLK;LF, DLK;TSF, HLF, DLK", "LG 3"),
    ],
)
def test_a_district_that_repeats_the_general_chain_replaces_it(previewed, text, zone):
    imported = previewed(text)
    assert (sent(imported), sent(imported, zone=zone)) == ("HLF, DLK", "TSF, HLF, DLK")
    assert warned(imported, "--chains sum")


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "FF Aach;;FF Lohe\n;;11/1;40/1;40/1\nF 1;Müll;;x;\nF 2;Dach;x;x;x",
        HEAD + "Kette\nF 2;Dach;Aach 11/1, 40/1, Lohe 40/1",
        HEAD + "Kette\nF 2;Dach;FF Aach: 11/1, 40/1 / FF Lohe: 40/1",
        HEAD + "Wache;Kette\nF 2;Dach;Aach;11/1, 40/1\n;;Lohe;40/1",
    ],
)
def test_a_number_that_every_brigade_has_keeps_its_brigade(previewed, text):
    assert sent(previewed(text)) == "Aach 11/1, Aach 40/1, Lohe 40/1"


def test_call_signs_are_held_against_the_fleet_as_an_alarm_does(previewed):
    known = KnownNames(("Florian Aach 40/1", "Florian Lohe 40/1"))
    assert previewed(HEAD + "Kette\nF 1;Müll;Fl. Aach 40-1\nF 2;Dach;40/1", known).warnings == (
        "Diese Funkrufnamen passen auf mehrere Fahrzeuge und alarmieren keines: 40/1.",
    )


@pytest.mark.parametrize(
    ("text", "by_day", "by_night"),
    [
        ("LF (tagsüber zusätzlich MTW)", "LF, MTW", "LF"),
        ("LF, nachts zusätzlich MTW, RTW", "LF, RTW", "LF, RTW, MTW"),
        ("Löschzug (ELW, 2 HLF, DLK), RTW", "ELW 1, 2 HLF, DLK, RTW", "ELW 1, 2 HLF, DLK, RTW"),
    ],
)
def test_units_inside_a_remark_go_too(previewed, text, by_day, by_night):
    imported = previewed(HEAD + f"Kette\nF 2;Dach;{text}")
    assert (sent(imported), sent(imported, at=NIGHT)) == (by_day, by_night)


def test_a_spare_is_an_alternative_and_a_restriction_is_named(previewed):
    imported = previewed(
        HEAD + "Kette\nF 2;Dach;LF (ersatzweise TSF-W), HLF (nachts nur TSF), DLK (nur Kernstadt)"
    )
    assert imported.catalog.entries["F 2"].items[0].alternatives == ("TSF-W",)
    assert [warned(imported, text) for text in ("ersatzweise", "nur TSF", "nur Kernstadt")] == [
        False,
        True,
        True,
    ]


def test_a_chain_that_only_adds_stands_on_the_keyword_above(previewed):
    imported = previewed(HEAD + "Kette\nF 0;Müll;HLF\nF 1;Pkw;+ TLF\nF 2;Dach;zusätzlich DLK, ELW")
    assert set(sent(imported).split(", ")) == {"HLF", "TLF", "DLK", "ELW 1"}
    assert warned(imported, "darüber: Zeile 3, Zeile 4")


def test_a_column_that_is_added_without_being_understood_is_named(previewed):
    assert warned(previewed(HEAD + "Kette;Variante Ost-West\nF 2;Dach;HLF;TLF"), "immer mit")


def test_a_p_for_person_belongs_to_the_title(previewed):
    entries = previewed("Stichwort;Kette\nH1 P klemmt;RW\nF2 Y Keller;LF\nH2 P: Sturz;LF").catalog.entries
    assert [(it.id, it.title) for it in entries.values()] == [
        ("H1", "P klemmt"),
        ("F2 Y", "Keller"),
        ("H2 P", "Sturz"),
    ]
