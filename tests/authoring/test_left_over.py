"""What a list says is either read or named in a warning. All lists are invented."""

import pytest

from tests.authoring.lists import HEAD, NIGHT, SUNDAY, sent, warned

CHAIN = HEAD + "Einsatzmittel\n"
BASE = CHAIN + "F 1;Müll;LF, DLK\n"
SERVICES = HEAD + "Feuerwehr;Rettungsdienst\nF 1;Müll;LF, DLK;RTW\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CHAIN + "F 1 / F 2;Zimmer;LF\n;;DLK", "LF, DLK"),
        (CHAIN + '"F 1\nF 2";"Müll\nZimmer";"LF\n2 LF"', "2 LF"),
        (CHAIN + "F 0;Müll;LF\nF 1, F 2;Zimmer;+ DLK", "DLK, LF"),
        (HEAD + "Mindestens;Soll\nF 2;Zimmer;LF;2 LF, DLK", "2 LF, DLK"),
        (HEAD + "Mindestanforderung;Ergänzung\nF 2;Zimmer;LF;DLK", "LF, DLK"),
        (HEAD + "Fahrzeuge 2024;Fahrzeuge 2025\nF 2;Zimmer;LF;2 LF", "2 LF"),
        (HEAD + "ELW;HLF;DLK\nF 1;Müll;;A;\nF 2;Zimmer;C;A;B", "HLF, DLK, ELW 1"),
        (HEAD + "HLF;DLK\nF 1;Müll;A;\nF 2;Zimmer;A;B\nA = Alarm, B = bei Bedarf", "HLF"),
        (HEAD + "Anzahl LF;Anzahl DLK\nF 1;Müll;1;0\nF 2;Zimmer;3;1\nF 3;Hof;1;1", "3 LF, DLK"),
        (HEAD + "Fahrzeug 1;Anz.;Fahrzeug 2;Anz.\nF 1;Müll;LF;1;;\nF 2;Zimmer;LF;3;DLK;2", "3 LF, 2 DLK"),
        (HEAD + "Kette;nicht alarmieren\nF 2;Zimmer;LF;DLK", "LF"),
        (HEAD + "Kette;RD (nur bei Verletzten)\nF 2;Zimmer;LF;RTW", "LF"),
        (HEAD + "Kette;RD-Stichwort\nF 2;Zimmer;LF;R 2\nR 2;Notarzt;RTW, NEF;", "LF, RTW, NEF"),
        (HEAD + "Kette;Status\nF 2;Zimmer;TSF;entfällt\nF 2;Zimmer;LF;\nF 2;Zimmer;DLK;optional", "LF"),
        (HEAD + "HLF;DLK\nF 1;Müll;2;1\nF 2;Zimmer;dto.;dto.\nF 3;Hof;1;1\nF 4;Hof;1;1", "2 HLF, DLK"),
        (HEAD + "HLF;DLK\nF 1;Müll;x;x\nF 2;Zimmer;wie F 1;wie F 1\nF 3;Hof;x;\nF 4;Hof;x;x", "HLF, DLK"),
        (CHAIN + 'F 2;Zimmer;"LF\nNachalarmierung:\nTLF"', "LF"),
        (CHAIN + 'F 2;Zimmer;"LF\nbei Bedarf\nTLF\nRW"', "LF"),
        (CHAIN + "F 2;Zimmer;LF, bei Personen RTW und NEF", "LF"),
        (CHAIN + "F 2;Zimmer;LF, ggf.\n;;TLF\n;;DLK\n;;bei Bedarf:\n;;RW\n;;GW-L", "LF, DLK"),
        (HEAD + "Typ;Funkrufname\nF 2;Zimmer;HLF 20;1/46\n;;DLK;1/33", "1/46, 1/33"),
        (HEAD + "bis 2 Patienten;ab 3 Patienten\nF 2;Bus;2 RTW;4 RTW", "2 RTW"),
        (HEAD + "Kette;Rückt nicht aus;Altes Stichwort\nF 2;Zimmer;LF;RW;B 3", "LF"),
        ("Stichwort;Zusatz;Kette\nF 2;Y;3 LF\nF 2;;2 LF\nH 1;;RW", "2 LF"),
        (SERVICES + "F 2;Zimmer;wie F 1 ohne DLK;2 RTW", "LF, 2 RTW"),
        (SERVICES + "F 3;Hof;dto.;dto.\nF 2;Zimmer;TLF;dto.", "TLF, RTW"),
        (SERVICES + "F 2;Zimmer;wie F 1;", "LF, DLK, RTW"),
        (SERVICES + "F 2;Zimmer;wie F 1;+ NEF", "NEF, LF, DLK, RTW"),
        (HEAD + "Kette;Nach Lage\nF 1;Müll;LF;TLF\nF 2;Zimmer;DLK;wie F 1", "DLK"),
        (BASE + "F 2;Zimmer;2 x F 1", "2 LF, 2 DLK"),
        (BASE + "F 2;Zimmer;F 1 zzgl. TLF", "TLF, LF, DLK"),
        (BASE + "F 2;Zimmer;wie F 1 mit 2 DLK", "LF, 2 DLK"),
        (BASE + "F 3;Hof;RW\nF 2;Zimmer;zusätzlich zu F 1: TLF", "TLF, LF, DLK"),
        (BASE + "F 3;Hof;RW\nF 2;Zimmer;wie F 1, ggf. F 3, ohne DLK", "LF"),
        (BASE + "F 2;Zimmer;2 LZ\nLZ = ELW, 2 HLF", "2 ELW 1, 4 HLF"),
        (BASE + "LZ;Löschzug;ELW, 2 HLF\nF 2;Zimmer;LZ", "ELW 1, 2 HLF"),
        (BASE + "F 2;Zimmer;1/11 - 1/46 u. RTW, MTW (Anforderung EL), DLK (entfällt)", "1/11, 1/46, RTW"),
        (BASE + "F 2;Zimmer;LF, TLF 1)\n1) nur außerorts", "LF"),
        ("F 2\nFahrzeuge: LF\nF 3\nFahrzeuge: RW\nFahrzeuge", "LF"),
        ("F 1 Müll\nFahrzeuge: LF\nF 2 Zimmer\nBeispiele: Küche\nFahrzeuge: 2 LF", "2 LF"),
    ],
)
def test_what_is_read(previewed, text, expected):
    assert sent(previewed(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "Arbeitszeit;Freizeit\nF 2;Zimmer;2 LF, TLF;2 LF",
        HEAD + "Arbeitszeit (Mo-Fr 7-17 Uhr);Freizeit\nF 2;Zimmer;2 LF, TLF;2 LF",
        HEAD + "Kette;Bemerkung\nF 2;Zimmer;2 LF;werktags 6-18 Uhr zusätzlich TLF",
        HEAD + "Nacht/Wochenende;Mo-Fr 6-18\nF 2;Zimmer;2 LF;wie links + TLF",
        HEAD + "Tag;Nacht und Wochenende\nF 2;Zimmer;2 LF, TLF;2 LF",
        CHAIN + 'F 2;Zimmer;"Mo-Fr 6-18 Uhr\n2 LF, TLF\nNacht\n2 LF"',
        CHAIN + "F 2;Zimmer;2 LF, werktags 6-18 Uhr TLF",
        CHAIN + "F 2;Zimmer;2 LF\nF 2;Zimmer (Mo-Fr 6-18 Uhr);2 LF, TLF",
    ],
)
def test_working_hours(previewed, text):
    imported = previewed(text)
    assert [sent(imported), sent(imported, at=NIGHT), sent(imported, at=SUNDAY)] == [
        "2 LF, TLF",
        "2 LF",
        "2 LF",
    ]


def test_a_column_may_refer_to_another(previewed):
    imported = previewed(HEAD + "OT Mitte;OT Aach\nF 2;Zimmer;HLF;wie Mitte + TSF", chains="either")
    assert sent(imported, zone="Aach") == "HLF, TSF"


def test_a_keyword_for_two_services_stays_one(previewed):
    assert list(previewed(BASE + "F 2 / R 1;Zimmer;LF").catalog.entries) == ["F 1", "F 2 / R 1"]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (BASE + "F 2 / F 3;Zimmer;LF", "„F 2 / F 3“"),
        (BASE + "TH 1-3;Hilfe;RW", "„TH 1-3“"),
        (BASE + "alle Brände;immer;ELW", "„alle Brände“"),
        (BASE + "F 2;Kamin (entfällt);LF", "aufgehoben"),
        (BASE + "F 2;Bus;RTW pro Patient", "„RTW (pro Patient)“"),
        (BASE + "F 2;Dach;ELW 2 LF", "„ELW 2 LF“ bleibt"),
        (BASE + "F 2;Bus;RTW 2, NEF 1", "„RTW (RTW 2)“"),
        (BASE + "F 2;Dach;nachts LF, DLK", "„nachts LF“ bleibt"),
        (BASE + "F 2;Dach;LF, RTW/NEF", "Schrägstrich"),
        (BASE + "F 2;Dach;LF, ggf. TLF DLK", "„ggf. TLF DLK“"),
        (BASE + "F 2;Dach;1,5 Züge", "„1,5 Züge“ bleibt"),
        (HEAD + "Kette;Bemerkung\nF 2;Zimmer;LF;RTW immer dabei", "„RTW immer dabei“"),
        (HEAD + "Kette;Gültig\nF 2;Zimmer;LF;ab Mai", "„ab Mai“"),
        (HEAD + "Einsatzmittel;Fahrzeuge\nF 2;Zimmer;LF, DLK;LF", "zusammengezählt"),
        ("Stichwort;Kette;Stichwort;Kette;\nF 1;LF;F 2;2 LF;mit NEF", "„mit NEF“"),
    ],
)
def test_what_is_not_read_is_named(previewed, text, named):
    assert warned(previewed(text), named)


def test_harmless_text_raises_no_warning(previewed):
    rows = "F 2;Zimmer;HLF 20 (Besatzung 9), LF mit Rettungssatz;Plan beachten\nR 2;Atmet nicht mehr;RTW;"
    assert previewed(HEAD + "Kette;Bemerkung\n" + rows).warnings == ()


def test_a_case_beside_a_keyword_of_one_row_is_its_title(previewed):
    rows = "F 1;ohne Menschenrettung;Kamin\nF 2;mit Menschenrettung;Scheune"
    entry = previewed("Stichwort;Erläuterung;Einsatzbeispiel\n" + rows).catalog.entries["F 2"]
    assert (entry.title, entry.examples) == ("mit Menschenrettung", ("Scheune",))


def test_a_family_before_a_colon_is_no_code(previewed):
    entries = previewed(
        "Stichwort\nBrand: Hecke\nBrand: Halle\nH 1: Öl\nH 1: Baum\nBMA: Melder"
    ).catalog.entries
    assert list(entries) == ["Brand: Hecke", "Brand: Halle", "H 1", "BMA"]
