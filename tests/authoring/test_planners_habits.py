"""Ways of writing a list that each were misread once. All lists are invented."""

import pytest

from tests.authoring.lists import HEAD, NIGHT, NOON, SUNDAY, sent, warned

CHAIN = HEAD + "Fahrzeuge\n"
MATRIX = HEAD + "HLF;DLK;TLF\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CHAIN + "F 1;Zimmer;2 LF, DLK\nF 2;Hof;wie F 1 ohne 2. LF", "LF, DLK"),
        (CHAIN + "F 1;Zimmer;LF, DLK\nF 2;Hof;wie Zimmer, keine DLK, dafür RW", "LF, RW"),
        (CHAIN + "F 2;Hof;TLF=2, DLK=1", "2 TLF, DLK"),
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


def test_a_ditto_beside_another_time_says_which_cell_it_repeats(previewed):
    assert warned(
        previewed(HEAD + "Tag;Nacht\nF 1;Müll;2 LF;LF\nF 2;Hof;3 LF;dto."), "nicht als die Spalte links"
    )
