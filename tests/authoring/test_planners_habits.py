"""Ways of writing a list that each were misread once. All lists are invented."""

import pytest

from core.authoring.chains.named_vehicles import KnownNames
from core.authoring.importing.sheets import read_together
from core.authoring.loading import open_file, preview, reading_of
from core.tables import write_xlsx
from tests.authoring.lists import HEAD, NIGHT, NOON, SUNDAY, sent, warned

CHAIN = HEAD + "Fahrzeuge\n"
MATRIX = HEAD + "HLF;DLK;TLF\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CHAIN + "F 1;Zimmer;2 LF, DLK\nF 2;Hof;wie F 1 ohne 2. LF", "LF, DLK"),
        (CHAIN + "F 1;Zimmer;LF, DLK\nF 2;Hof;wie Zimmer, keine DLK, dafür RW", "LF, RW"),
        (CHAIN + "F 2;Hof;TLF=2, DLK=1", "2 TLF, DLK"),
        (CHAIN + "F 1;Müll;HLF (1)\nF 2;Hof;ELW (2), HLF (1), DLK (3)", "HLF, ELW 1, DLK"),
        (CHAIN + "F 2;Hof;1 ELW, 2 HLF, 3 RTW", "ELW 1, 2 HLF, 3 RTW"),
        (CHAIN + "F 2;Hof;(1) HLF (2) DLK", "HLF, DLK"),
        (CHAIN + "F 1;Zimmer;LF, DLK\nF 2;Hof;wie F 1 ohne DLK mit TLF", "LF, TLF"),
        (HEAD + "HLF;RW;Reihenfolge\nF 1;Müll;x;;HLF\nF 2;Hof;x;x;RW - HLF", "RW, HLF"),
        (HEAD + "Fahrzeuge;Ausrückefolge\nF 1;Müll;HLF;1/46\nF 2;Hof;HLF, DLK;1/46, 1/33", "1/46, 1/33"),
        (CHAIN + "F 1;Zimmer;LF, DLK\nF 2;Hof;wie F 1, DLK nur bei Bedarf, TLF optional", "LF"),
        (CHAIN + "F 2;Hof;2 x (LF + TLF), 1 weiteres LF. Bei Bedarf RW und DLK.", "3 LF, 2 TLF"),
        (CHAIN + "F 2;Hof;FF Aach (2 LF, DLK), RW", "2 LF @FF Aach, DLK @FF Aach, RW"),
        (MATRIX + "F 2;Hof;1;2;1\nF 3;Dach;1;1;2\n1 = sofort, 2 = auf Anforderung", "HLF, TLF"),
        (MATRIX + "F 2;Hof;X;x;X\nF 3;Dach;X;X;X\nX = Erstalarm, x = Nachforderung", "HLF, TLF"),
        (MATRIX + "Wache;;Stadt;Stadt;Oberdorf\nF 1;Müll;x;;\nF 2;Hof;;x;x", "DLK @Stadt, TLF @Oberdorf"),
        (MATRIX + "F 1;Müll;■;;\nF 2;Hof;■;■;□\n■ Erstalarm  □ nach Lage", "HLF, DLK"),
        (MATRIX + "F 1;Müll;x;;\nF 2;Hof;x;x1;x2\n1) immer 2) auf Anforderung", "HLF, DLK"),
        (HEAD + "Feuerwehr;Rettungsdienst\nF 1;Müll;LF;---\nF 2;Hof;LF;RTW\nF 3;Öl;RW;k. A.", "LF, RTW"),
        (HEAD + "Alarmierung;Fahrzeuge\nF 1;Müll;Schleife 1;LF\nF 2;Hof;Sirene;DLK", "DLK"),
        (HEAD + "Fahrzeuge;Besetzung Gerätehaus;Rückfallebene\nF 2;Hof;LF;MTW;TLF", "LF"),
        (
            HEAD + "FF Aach;FF Lohe\nF 1;Müll;x;x\nF 2;Hof;DLK;x\nF 3;Dach;LF;LF",
            "DLK @FF Aach, Fahrzeug @FF Lohe",
        ),
    ],
)
def test_who_goes(previewed, text, expected):
    assert sent(previewed(text)) == expected


@pytest.mark.parametrize(
    ("text", "by_day", "by_night"),
    [
        (CHAIN + "F 2;Hof;LF, TLF (tagsüber), RW (Mo-Fr 8-16 Uhr), DLK (Januar-März)", "LF, TLF, RW", "LF"),
        (
            CHAIN + 'F 2;Hof;"Tags (7-17 Uhr):\n2 LF\nNachts (17-7 Uhr):\nLF\nImmer:\nDLK"',
            "DLK, 2 LF",
            "DLK, LF",
        ),
        (
            HEAD + "Wache;Zeit;Fahrzeuge\nF 2;Hof;Aach;0-24 Uhr;DLK\nF 2;Hof;Lohe;tags;LF",
            "LF @Lohe, DLK @Aach",
            "DLK @Aach",
        ),
        (HEAD + "Tag;Nacht\nF 1;Müll;LF;LF\nF 2;Hof;LF, DLK;+ TLF", "LF, DLK", "LF, DLK, TLF"),
        (CHAIN + "F 1;Müll;LF\nF 2;Hof;Tag: 2 LF, DLK\n;;Nacht: LF, DLK", "2 LF, DLK", "LF, DLK"),
        (HEAD + "06-18;18-06\nF 2;Hof;2 LF;LF", "2 LF", "LF"),
        (HEAD + "HLF (Tag/Nacht);DLK (Tag/Nacht)\nF 2;Hof;3/2;1/0", "3 HLF, DLK", "2 HLF"),
        (
            HEAD + "Tag;;Nacht;\n;;LF;DLK;LF;DLK\nF 1;Müll;1;;1;\nF 2;Hof;3;1;wie Tag;\nF 3;Öl;1;1;1;1",
            "3 LF, DLK",
            "3 LF",
        ),
        (HEAD + "Tag;Nacht;RD\nF 1;Müll;2 LF;LF;RTW\nF 2;Hof;wie F 1;wie F 1;NEF", "2 LF, NEF", "LF, NEF"),
        (CHAIN + "F 2 Tag;Hof;3 LF\nF 2 Nacht;Hof;2 LF", "3 LF", "2 LF"),
        (CHAIN + "F 2;Hof;3 LF (tags) bzw. 2 LF (nachts)", "3 LF", "2 LF"),
        (CHAIN + "F 2;Hof;LF, DLK, nachts ohne DLK", "LF, DLK", "LF"),
        (HEAD + "Tag;Nacht\nF 2;Hof;2 LF, DLK;wie Tag, ohne DLK", "2 LF, DLK", "2 LF"),
        (HEAD + "Tag;Nacht\nF 1;Müll;LF;LF\nF 2;Hof;Nacht + TLF;LF", "LF, TLF", "LF"),
        (HEAD + "Fahrzeug;Tag;Nacht\nF 2;Hof;LF;x;x\nF 2;Hof;TLF;x;", "LF, TLF", "LF"),
        (
            "STICHWORT_KURZ;EM_TYP;EM_ANZAHL;GUELTIG_VON;GUELTIG_BIS\n"
            "F 2;DLK;1;00:00;23:59\nF 2;LF;3;06:00;18:00\nF 2;LF;2;18:00;06:00",
            "DLK, 3 LF",
            "DLK, 2 LF",
        ),
    ],
)
def test_who_goes_when(previewed, text, by_day, by_night):
    imported = previewed(text)
    assert (sent(imported, at=NOON), sent(imported, at=NIGHT)) == (by_day, by_night)


@pytest.mark.parametrize(
    "text",
    [
        CHAIN + "F 2;Hof;LF, im OT Berg zusätzlich TLF",
        CHAIN + "F 2;Hof;LF, TLF (nur im Ortsteil Berg)",
        HEAD + "Fahrzeuge;zusätzlich im Ortsteil Berg\nF 2;Hof;LF;TLF",
        HEAD + "OT Mitte;OT Tal, Berg\nF 2;Hof;LF;LF, TLF",
        HEAD + "Ortsteil;Fahrzeuge\nF 1;Öl;Mitte;RW\nF 2;Hof;Mitte;LF\n;;Berg;dto. + TLF",
        HEAD + "OT Mitte;OT Berg\nF 2;Hof;LF;zusätzlich TLF",
        HEAD + "Einsatzort;Fahrzeuge\nF 2;Hof;Mitte;LF\n;;Berg;LF, TLF",
    ],
)
def test_who_goes_where(previewed, text):
    imported = previewed(text)
    assert [sent(imported, zone=zone, at=SUNDAY) for zone in ("", "Mitte", "Berg")] == ["LF", "LF", "LF, TLF"]


def test_a_title_may_repeat_its_code_and_a_count_is_no_keywords_row(previewed):
    imported = previewed(
        MATRIX + "F 1;Müll;x;;\nF 2;Hof;x;x;\nÖlspur;Ölspur\nF 3;Dach;x;x;x\n;Anzahl Einsätze;3;2;1"
    )
    assert list(imported.catalog.entries) == ["F 1", "F 2", "Ölspur", "F 3"]
    assert not imported.catalog.entries["F 3"].contradictions


def test_what_adds_at_a_place_and_at_a_time_adds_up(previewed):
    rows = previewed(HEAD + "Ortsteil;Zeit;Fahrzeuge\nF 2;Hof;;;LF\nF 2;Hof;;tags;+ TLF\nF 2;Hof;Berg;;+ RW")
    assert sent(rows, zone="Berg") == "LF, RW, TLF"
    cells = previewed(HEAD + "Tag;Nacht;Sonderfahrzeuge\nF 2;Hof;2 LF;LF;TLF (am Wochenende)")
    assert sent(cells, at=SUNDAY) == "2 LF, TLF"


def test_a_sheet_of_objects_holds_at_those_objects_only(tmp_path):
    sheets = {
        "AAO": [["Stichwort", "Meldebild", "Fahrzeuge"], ["F 1", "Müll", "LF"], ["F 2", "Hof", "2 LF"]],
        "Sonderobjekte": [["Objekt", "Stichwort", "zusätzlich"], ["Klinik", "F 2", "DLK"]],
    }
    write_xlsx(path := tmp_path / "aao.xlsx", sheets)
    layouts = open_file(path).layouts
    imported = preview(reading_of(read_together(layouts), layouts, {}, KnownNames()))
    assert (sent(imported), sent(imported, site="Klinik")) == ("2 LF", "2 LF, DLK")


def test_a_parted_number_is_the_code_beside_phrases(previewed):
    imported = previewed("Nr.;Stichwort;Fahrzeuge\n2,10;Zimmerbrand;LF\n2,20;Dachstuhl;wie 2.10 + DLK")
    assert set(sent(imported, "2.20").split(", ")) == {"LF", "DLK"}


def test_bare_levels_take_their_category(previewed):
    imported = previewed(CHAIN + "Brand\nklein;Müll;LF\ngroß;Halle;3 LF\nHilfe\nklein;Öl;RW\ngroß;Bus;2 RW")
    assert list(imported.catalog.entries) == ["Brand klein", "Brand groß", "Hilfe klein", "Hilfe groß"]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (CHAIN + "F 1;Müll;LF, DLK, RW\nF 2;Hof;wie F 1 ohne DLK, RW", "„ohne“ gilt nur bis"),
        (CHAIN + "F 2;Hof;HLF (DLK)", "der Zusatz ist nur Text"),
        (CHAIN + "F 2;Hof;LF, ggf. TLF, RW", "nur bis zum nächsten Komma"),
        (CHAIN + "F 2;Hof;LF, tagsüber 2 LF", "ersetzt sie nicht"),
        (CHAIN + "F 2;Hof;LF, Info: KBM, DLK", "nur informiert, nicht alarmiert: F 2 (DLK)"),
        (HEAD + "Tag;Nacht;RD\nF 1;Müll;LF;LF;RTW\nF 2;Hof;LF;;RTW", "ist die Zelle leer"),
        (HEAD + "Tag;Nacht\nF 1;Müll;2 LF;LF\nF 2;Hof;3 LF;dto.", "nicht als die Spalte links"),
    ],
)
def test_what_may_be_meant_otherwise_is_named(previewed, text, warning):
    assert warned(previewed(text), warning)


def test_a_category_is_no_title_where_the_titles_are_empty(previewed):
    entry = previewed("Stichwort;Bezeichnung;Gruppe\nF 1;;Brand\nH 1;;Hilfe").catalog.entries["F 1"]
    assert (entry.title, entry.group) == ("F 1", "Brand")
