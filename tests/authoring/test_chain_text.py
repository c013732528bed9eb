import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.authoring.chains.reader import ChainReader
from core.authoring.chains.unit_names import UnitNames
from core.catalog.items import parse_item, write_item


def read(text):
    return ChainReader(UnitNames(), {"b4": "B 4", "modulrw": "Modul RW", "rtw": "RTW"}).read(text)


def lines(text):
    marks = {"alarm": "", "optional": "? ", "inform": "i "}
    return [
        marks[it.status] + write_item(it) + f" wenn {it.condition}" * bool(it.condition)
        for it in read(text).items
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2x LF, DLK, 1-3 RTW, ggf. RW, KBM Info", ["2 LF", "DLK", "1-3 RTW", "? RW", "i KBM"]),
        ("2 × LF; 3xRTW + zwei NEF", ["2 LF", "3 RTW", "2 NEF"]),
        ("LF x2, RTW (3x), NEF: 2, KTW (2)", ["2 LF", "3 RTW", "2 NEF", "2 KTW"]),
        ("Mind. 4Rettungswagen,mind. 3 Notärzte", ["4-n RTW", "3-n Notarzt"]),
        ("1 bis 3 RTW, bis zu 2 NEF", ["1-3 RTW", "1-2 NEF"]),
        ("2 Staffeln, 4 Gruppen, 2 Löschzüge, 2 RTWs", ["2 Staffel", "4 Gruppe", "2 Zug", "2 RTW"]),
        ("DL, FW-EL,Fachberater THW, MTF, ELW1, ELW 2", ["DLK", "EL-FW", "FB-THW", "MTW", "ELW 1", "ELW 2"]),
        ("2 HLF 20, DLA(K) 23/12, TLF 4000", ["2 HLF (HLF 20)", "DLK (DLA(K) 23/12)", "TLF 4000"]),
        ("LF 10/6 oder HLF, RTW/KTW", ["LF / HLF (LF 10/6)", "RTW / KTW"]),
        ("2 Rettungssätze (hydraulisch, schwer)", ["2 Rettungssatz (hydraulisch, schwer)"]),
        ("LF, (RW), DLK bei Bedarf, NEF (ggf.)", ["LF", "? RW", "? DLK", "? NEF"]),
        ("LF; Info: KBM, Polizei\nRTW", ["LF", "i KBM", "i Polizei", "RTW"]),
        ("ELW 1 2x LF DLK", ["ELW 1", "2 LF", "DLK"]),
        ("1 LF 2 RTW 1 NEF", ["1 LF", "2 RTW", "1 NEF"]),
        ("DLK ab 3. OG, TLF (außerorts)", ["DLK wenn ab 3. OG", "TLF wenn außerorts"]),
        ("siehe B 4 + Modul RW + RTW", ["+ B 4", "+ Modul RW", "RTW"]),
        ("1 Boot, 2 Boote, GW-Öl, RWE", ["1 Boot", "2 Boot", "GW-Öl", "RWE"]),
        ("LF 8 DLK, LF 16-TS", ["LF (LF 8)", "DLK", "LF (LF 16-TS)"]),
        ("LF, bei Person: RTW, NEF\nDLK", ["LF", "RTW wenn bei Person", "NEF wenn bei Person", "DLK"]),
        ("LF\nAußerorts:\nTLF\nRW", ["LF", "TLF wenn Außerorts", "RW wenn Außerorts"]),
        ("FW: 2 LF, DLK; Info: KBM; RD: RTW", ["2 LF", "DLK", "i KBM", "RTW"]),
        ("ggf. RTW und NEF, DLK", ["? RTW", "? NEF", "DLK"]),
        ("LF, Info an KBM und Polizei", ["LF", "i KBM", "i Polizei"]),
        ("KBM und Polizei informieren", ["i KBM", "i Polizei"]),
        ("RTW und Polizei informieren", ["RTW", "i Polizei"]),
        ("2 RTW (davon 1 optional)", ["2 RTW (davon 1 optional)"]),
        ("RTH nach Rücksprache, KBM Voralarm", ["? RTH (nach Rücksprache)", "i KBM (Voralarm)"]),
        ("Wache Nord: HLF, DLK; FF Süd: LF", ["HLF @Wache Nord", "DLK @Wache Nord", "LF @FF Süd"]),
        ("Florian Muster 1/46, 1/33, 11-46-1", ["@Florian Muster 1/46", "@1/33", "@11-46-1"]),
        ("1/11 1/46 Oberdorf 2/42", ["@1/11", "@1/46", "@Oberdorf 2/42"]),
        ("HLF 20 (1/46), 1/33 (DLK), LF 2/42", ["@1/46 (HLF 20)", "@1/33 (DLK)", "@2/42 (LF)"]),
        ("HLF 20/16, TLF 16/25, HLF 10/46", ["HLF (HLF 20/16)", "TLF (TLF 16/25)", "@10/46 (HLF)"]),
        ("1/46 oder 2/42, ggf. Christoph 2", ["@1/46 / 2/42", "? @Christoph 2"]),
        ("Florian Nord 1 HLF20 1, 2-LF10-1", ["@Florian Nord 1 HLF20 1", "@2-LF10-1"]),
        ("LF 10 Oberdorf, 2 TLF von Aach", ["LF @Oberdorf (LF 10)", "2 TLF @Aach"]),
        ("Oberdorf: TSF-W; RD: RTW, FF Aach", ["TSF-W @Oberdorf", "RTW", "Fahrzeug @FF Aach"]),
        ("@Florian 1, 1 LF @Aach (LF 10)", ["@Florian 1", "1 LF @Aach (LF 10)"]),
        ("LF Allrad, ELW TSF-W MLF", ["LF (Allrad)", "ELW 1", "TSF-W", "MLF"]),
        ("1. HLF 20 2. DLK 3. 2/42", ["HLF (HLF 20)", "DLK", "@2/42"]),
        ("ELW - HLF – 2 LF > DLK, 1 - 3 RTW", ["ELW 1", "HLF", "2 LF", "DLK", "1-3 RTW"]),
        ("Mo-Fr 06:00-18:00: LF\nTLF (nachts)", ["LF wenn Mo-Fr 06:00-18:00", "TLF wenn nachts"]),
        (
            "LF mit Rettungssatz, 2 HLF davon 1 mit Schaum",
            ["LF (mit Rettungssatz)", "2 HLF (davon 1 mit Schaum)"],
        ),
        ("-", []),
    ],
)
def test_reads(text, expected):
    assert lines(text) == expected
    assert read(text).unread == []


def test_figures_become_totals():
    needs = read("1 Staffel; 1.600 l Löschwasser,4 PA, 120 l Schaummittel")
    assert needs.totals == {"water_l": 1600, "breathing_sets": 4, "foam_l": 120}


@pytest.mark.parametrize(
    "text",
    [
        "keine DLK",
        "RTW entfällt",
        "HLF statt LF",
        "3-1 RTW",
        "nach Rücksprache mit dem Leiter",
        "250 kg Pulver",
        "DLK?",
        "kein RTW und NEF",
    ],
)
def test_what_is_not_understood_alarms_nobody_and_is_kept(text):
    assert (read(text).items, read(text).unread) == ([], [text])


@given(
    st.lists(st.sampled_from([*"12x-+/(), .n", "LF", "RTW", "ggf.", "oder", "Öl", "ab ", "Info"])).map(
        "".join
    )
)
def test_every_item_can_be_stored(text):
    for item in read(text).items:
        stored = parse_item(write_item(item))
        assert (stored.resource, stored.min, stored.max) == (item.resource, item.min, item.max)


def test_a_label_that_is_not_understood_holds_back_all_its_units():
    needs = read("RTW; Sommer: 2 TLF, DLK")
    assert [item.resource for item in needs.items] == ["RTW"]
    assert needs.unread == ["Sommer: 2 TLF", "Sommer: DLK"]
