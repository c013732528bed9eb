"""What a title takes from its code, its heading, its number and its neighbours. The lists are invented."""

import pytest

from core.call.requests import assess_report
from core.catalog.builtin import builtin_catalog
from core.decision.table import table_of

ROOM = "Das Wohnzimmer brennt, alle sind draußen"
MAN_INSIDE = "Die Wohnung brennt, ein Mann ist noch drin"
CAR = "Auf der Hauptstraße brennt ein Auto"
HURT = "Zwei Autos sind zusammengestoßen, einer ist verletzt, niemand eingeklemmt"
TRAPPED = "Auto gegen Mauer, der Fahrer ist eingeklemmt"
DROWNING = "Ein Mann treibt im See und geht unter"
DOOR = "Meine Mutter liegt hilflos in der Wohnung, die Tür ist verschlossen"
TREE = "Ein Baum liegt quer über der Straße"
GAS = "Im Treppenhaus riecht es nach Gas"
LIFELESS = "Mein Mann atmet nicht mehr"
CELLAR = "Unser Keller steht unter Wasser"
OIL = "Auf der Kreisstraße ist eine Ölspur"

KINDS = {
    "a title goes on from its code": (
        "Feuer 2;mittel|Wasser 1;im Keller|VU 1;ohne Verletzte|VU 2;mit Verletzten|VU 3;Person eingeklemmt|"
        "Person 1;eingeklemmt",
        {ROOM: "Feuer 2", HURT: "VU 2", TRAPPED: "VU 3", "Unser Keller steht unter Wasser": "Wasser 1"},
    ),
    "a title goes on from its heading": (
        "THL 1;#T1#klein#Baum auf Straße|THL 2;#T2#VU#mehrere PKW|THL 3;#T3#Rettung#Aufzug öffnen",
        {HURT: "THL 2"},
    ),
    "neighbours give the family": (
        "11;Heckenbrand|12;Standard|13;Fahrzeugbrand|21;Ölspur|22;Standard|23;Verkehrsunfall",
        {ROOM: "12", TREE: "22"},
    ),
    "codes with one start give the family": (
        "1.1;klein|2.1;Ölspur|1.2;Zimmerbrand|2.2;Verkehrsunfall|2.3;klein",
        {"Eine Mülltonne brennt": "1.1", TREE: "2.3"},
    ),
    "a number holds though the title is not understood": (
        "B 1;Mülltonne|B 2;Taktische Einheit Nordost Alpha|B 3;Lagerhalle",
        {"Es brennt": "B 2"},
    ),
    "numbers above a bare code are further alarms": (
        "FEUK;Feuer klein|FEU;Feuer|FEU2;Feuer 2. Alarm|FEU3;Feuer 3. Alarm",
        {ROOM: "FEU", CAR: "FEUK"},
    ),
    "Roman numbers are rungs": (
        "Hilfe I;|Hilfe II;|Hilfe III;|Brand I;|Brand II;|Brand III;",
        {TREE: "Hilfe I", TRAPPED: "Hilfe II", ROOM: "Brand II"},
    ),
    "forces give the size": (
        "FA;Feuer Zugalarm|FB;Feuer Gruppenalarm|HA;Hilfeleistung mit Rüstzug|HB;Hilfeleistung, 1 Staffel",
        {ROOM: "FA", CAR: "FB", TRAPPED: "HA", TREE: "HB"},
    ),
    "a title repeats its level": ("A;Feuer 2 - Mittelbrand|C;Feuer 1 - Kleinfeuer", {CAR: "C", ROOM: "A"}),
    "the family's name is no case": (
        "1;TH klein|2;TH Gewässer|3;TH Verkehr|4;TH Sturm",
        {DROWNING: "2", HURT: "3", TREE: "4"},
    ),
    "a title names the family of an unknown code": (
        "Hilf1;Hilfeleistung Stufe 1|Hilf2;Hilfeleistung Stufe 2|Umw1;Umwelt Stufe 1",
        {TREE: "Hilf1", TRAPPED: "Hilf2"},
    ),
    "a narrow rescue does not take every crash": (
        "THL 1;|THL 2;|THL 3;|THL 4;|THL 5;|THL P VERSCHÜTTET;",
        {TRAPPED: "THL 3"},
    ),
    "any help goes before anything else": ("A;Sonstiger Einsatz|C;Techn. Hilfeleistung", {TREE: "C"}),
    "a large vehicle is no car": ("B 1;Kleinbrand|B 2;Großfahrzeug", {CAR: "B 1"}),
    "a case is glued to its family": ("H1;|H2;|HGAS;|HTIER;", {GAS: "HGAS", TREE: "H1"}),
    "a code counts vehicles": ("R1N0;|R1N1;|B 1;Kleinbrand", {LIFELESS: "R1N1"}),
    "a code's letter is no size where it starts the title": (
        "H 2;Hilfeleistung|H-G;Gasaustritt",
        {GAS: "H-G"},
    ),
    "dots abbreviate": (
        "1;BRAND WOHNUNG M. MENSCHENGEF.|2;BRAND WOHNUNG|3;VU O. EINGEKL. PERS.|4;VU M. EINGEKL. PERS.",
        {MAN_INSIDE: "1", ROOM: "2", HURT: "3", TRAPPED: "4"},
    ),
    "a hyphen stands for the start of a compound": ("1;Geruch|2;Gasaustritt/-geruch", {GAS: "2"}),
    "a fire alarm may be any fire": (
        "1;Brandalarm|2;Fahrzeugbrand|3;Brandmelderalarm",
        {ROOM: "1", "Die Brandmeldeanlage hat ausgelöst": "3"},
    ),
    "distress is any rescue": ("TH K;Hilfe klein|P;Menschen in Notlagen", {DOOR: "P", DROWNING: "P"}),
    "a crash is no keyword for a drowning": (
        "TH 1;Hilfeleistung klein|TH 3;Hilfeleistung groß|VU 2;VU eingeklemmt",
        {DROWNING: "TH 3"},
    ),
    "one illness is not every patient": ("A;Vergiftungsalarm|FR;First Responder", {LIFELESS: "FR"}),
    "a half-read phrase of another kind does not count": (
        "H 1;Hilfeleistung|HG 1;Unfall mit Chemikalien, Öl, einzelnen Gebinden",
        {HURT: "H 1"},
    ),
    "gas is no oil spill": ("1;Ölspur|2;Sonstiges", {GAS: "2", OIL: "1"}),
    "titles go before a code's letter": (
        "A1;Brand klein|A2;Brand mittel|B1;Elementar klein|F1;Personenrettung|F2;Verkehrsunfall",
        {TREE: "B1", CAR: "A1", MAN_INSIDE: "A2"},
    ),
    "a title says what the word of its code means": (
        "T 1;Technischer Einsatz|T WASSER;Person im Wasser",
        {CELLAR: "T 1", DROWNING: "T WASSER"},
    ),
    "a misspelt or shortened word is mended": (
        "1;Ölspuhr|2;Gausaustritt|3;Mittelbarnd|4;Kleinbrnad|5;Hilfeleistung|H WASS Y;",
        {OIL: "1", GAS: "2", ROOM: "3", CAR: "4", DROWNING: "H WASS Y"},
    ),
    "a bare number goes before a leftover": (
        "RD 1;|RD 2;|RD Hilfe / Sonstiges;|TH FR;First Responder",
        {"Meine Frau ist gestürzt und hat sich das Bein gebrochen": "RD 1", LIFELESS: "RD 2"},
    ),
    "a stage is a rung": ("Brand Stufe 1;|Brand Stufe 2;|Brand Stufe 3;", {ROOM: "Brand Stufe 2"}),
    "a high number may only count the rows": (
        "|".join(f"H{n};Hilfeleistung klein" for n in range(1, 9)) + "|H9;Ölbeseitigung",
        {OIL: "H9"},
    ),
    "a large case leaves the small one": (
        "Brand 1;|Brand 2;|Brand 3;|Brand Fahrzeug groß;",
        {CAR: "Brand 1"},
    ),
    "a hazardous fire is no leak": ("Brand Gefahrstoff;|ABC 1;", {GAS: "ABC 1"}),
    "a heading in the code is no case": ("Gefahrstoff Gas;|Gefahrstoff Ölspur;", {OIL: "Gefahrstoff Ölspur"}),
    "a title starts with its family": (
        "B 3;B - Wohnung|B 4;B - Menschenleben konkret in Gefahr",
        {ROOM: "B 3", MAN_INSIDE: "B 4"},
    ),
    "a number is glued to a case": ("HILFE1;|STURM1;|WASSER1;", {TREE: "STURM1", CELLAR: "WASSER1"}),
    "nobody hurt is nobody trapped": ("A;VU ohne Personenschaden|C;VU mit Personenschaden", {TRAPPED: "C"}),
    "a remark does not change the family": ("F0;Feuer ohne Dringlichkeit|T2;Hilfe groß", {TREE: "T2"}),
    "a second case is not swallowed by the first": ("G1;Gefahrgut klein|G2;Gefahrgut / Gas", {GAS: "G2"}),
    "a thing in another case's title does not burn": (
        "F2;Brand in Gebäuden|Bedrohung;Bedrohung oder Waffengebrauch ohne Gefährdung (z.B. Wohnung)",
        {ROOM: "F2"},
    ),
    "a weight tells the vehicle": (
        "F1;Kleinbrand|F2;Brand an Kraftfahrzeugen bis 3,5 Tonnen|F3;Brand an Fahrzeugen über 3,5 Tonnen",
        {"Eine Mülltonne brennt": "F1", CAR: "F2"},
    ),
    "a crash stays a crash": ("1;Verkehrsunfall|2;Person in Not|3;Betriebsunfall", {TRAPPED: "1"}),
    "one tree is no disaster": ("T1;Hilfeleistung klein|T9;Unwetter mit vielen Einsatzstellen", {TREE: "T1"}),
    "a sentence says what the forces can do": (
        "B 1;Brände, die mit einem C-Rohr gelöscht werden können|B 2;Brände in Gebäuden",
        {CAR: "B 1"},
    ),
}


@pytest.mark.parametrize(("rows", "wanted"), KINDS.values(), ids=KINDS)
def test_a_title_is_read_in_its_context(read, rows, wanted):
    catalog = read("Stichwort;Titel\n" + rows.replace("|", "\n")).catalog
    assert {report: assess_report(catalog, report).keyword for report in wanted} == wanted


@pytest.mark.parametrize("stages", [("1", "2", "3"), ("I", "II", "III")])
def test_stages_of_a_mass_casualty_follow_the_number_of_patients(read, stages):
    catalog = read("Stichwort;Titel\nRD 1;Notfall\n" + "".join(f"MANV {it};\n" for it in stages)).catalog
    rules = (table_of(catalog).decide({"kind": "medical", "injured": count}) for count in (1, 8, 20, 90))
    assert [rule.then for rule in rules] == ["RD 1", *(f"MANV {it}" for it in stages)]


def test_the_bare_codes_of_a_state_mean_what_its_catalog_says(read):
    codes = [key for key, entry in builtin_catalog("rlp").entries.items() if entry.initial]
    catalog = read("\n".join(["Stichwort", *codes])).catalog
    found = [assess_report(catalog, report).keyword for report in ("Kaminbrand", TRAPPED)]
    assert found == ["B2.04", "H2.03"]
    assert catalog.entries["B2.04"].title == "B2.04"


def test_additions_are_offered_with_a_level_and_never_alone(read):
    catalog = read(
        "Gruppe;Stichwort;Titel\nHilfe;H1;Hilfeleistung klein\nHilfe;H2;Hilfeleistung groß\n"
        "Zusätze;Y;Menschenleben in Gefahr\nZusätze;VU;Verkehrsunfall\nZusätze;ÖL;Ölspur"
    ).catalog
    for report, level, additions in ((TRAPPED, "H2", {"Y", "VU"}), (OIL, "H1", {"ÖL"})):
        found = assess_report(catalog, report)
        assert (found.keyword, {it for gap in found.gaps for it in gap.add}) == (level, additions)


def test_a_case_gets_no_rule_where_the_list_has_nothing_related(read):
    catalog = read("Stichwort;Titel\n1;Ölspur\n2;Person in Not\n3;Wasserschaden").catalog
    assert [assess_report(catalog, report).doubts.keyword for report in (GAS, OIL)] == [None, "1"]


def test_help_with_carrying_is_no_keyword_for_a_patient(read):
    catalog = read("Stichwort;Titel\nTH 1;Hilfeleistung\nTH 2;Tragehilfe").catalog
    assert assess_report(catalog, LIFELESS).doubts.keyword is None


def test_a_heading_in_a_list_of_one_column_is_no_keyword(read):
    names = ["Container", "PKW", "Wohnung", "Wald", "Baum", "Öl"]
    text = "\n".join(["Stichwort", "Brandeinsätze:", *names[:4], "Hilfeleistungen:", *names[4:]])
    catalog = read(text).catalog
    assert list(catalog.entries) == names
    assert assess_report(catalog, CAR).keyword == "PKW"
