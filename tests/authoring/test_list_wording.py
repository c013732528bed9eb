"""Ways in which published lists abbreviate. The lists here are invented."""

import pytest

from core.call.requests import assess_report

TRAPPED = "Auto gegen Mauer, der Fahrer ist eingeklemmt"
MAN_INSIDE = "Die Wohnung brennt, ein Mann ist noch drin"
PEOPLE = (
    "H 1;Wasserschaden, Mensch in Notlage|H 1 P;Tür, Aufzug|"
    "H 2 P;springt, klemmt (1)|H 3 P;Wasser, klemmt (> 1)"
)
RESCUES = (
    "TH 1;Hilfeleistung|TH 2;Menschenrettung aus Höhe|TH 3;Menschenrettung aus Wasser|TH 4;Person vor Zug"
)
FIRES = "F 1;Mülltonne|F 2;Alarmauslösung|F 3;Gebäude|F 4;Handwerk|F 5;Beherbergungsstätte"


@pytest.mark.parametrize(
    ("rows", "report", "keyword"),
    [
        (PEOPLE, "Hilflose Frau hinter der verschlossenen Wohnungstür", "H 1 P"),
        (PEOPLE, "Ein Mann will vom Dach springen", "H 2 P"),
        (PEOPLE, TRAPPED, "H 2 P"),
        (PEOPLE, "Drei Arbeiter unter einer Platte eingeklemmt", "H 3 P"),
        (PEOPLE, "Ein Kind treibt im Fluss", "H 3 P"),
        (RESCUES, "Ein Arbeiter hängt hilflos am Gerüst, Höhenrettung", "TH 2"),
        (RESCUES, "Ein Kind treibt im Fluss", "TH 3"),
        (RESCUES, "Ein Mann wurde vom Zug erfasst", "TH 4"),
        (FIRES, "Die Brandmeldeanlage hat ausgelöst", "F 2"),
        (FIRES, "Die Schreinerei brennt", "F 4"),
        (FIRES, "Es brennt im Hotel", "F 5"),
        ("TH 1;Türöffnung|TH 2;VU EP Wasser|TH 3;VU EP Straße", TRAPPED, "TH 3"),
        ("TH 1;VU|TH 2;Person eingeklemmt|TH 3;VU mit eingeklemmten Personen", TRAPPED, "TH 3"),
        ("VU 1;Unfall mit Verletzten|VU 2;Verkehrsunfall – Massenanfall", "Auffahrunfall, nur Blech", "VU 1"),
        (
            "VU 1;Verkehrsunfall mit Verletzten|VU 2;Verkehrsunfall, eingeklemmt",
            "Auffahrunfall, nur Blech",
            "VU 1",
        ),
        ("X 1;Übung - Verkehrsunfall|TH 2;Unfall Pkw oder Lkw", "Zwei Autos sind zusammengestoßen", "TH 2"),
        ("B 2;Wohnungsbrand|B 3;Wohnungsbrand - Person in Gefahr|B 4;Großbrand", MAN_INSIDE, "B 3"),
        ("B 2;Wohnungsbrand|B 3;Wohnungsbrand mit Personen|B 4;Großbrand", MAN_INSIDE, "B 3"),
        ("B 2;Wohnung, Keller|B 3;Brand mit Menschenrettung: Wohnung, Keller", MAN_INSIDE, "B 3"),
        ("B 2;Wohnung, Keller|B 3;Brand mit Menschenrettung: Wohnung, Keller", "Der Keller brennt", "B 2"),
        ("B 1;Kleinbrand|B 2;Kleinbrand – Brandnachschau|B 3;Zimmerbrand", "Der Herd ist gelöscht", "B 2"),
        ("B 0;Nachschau|B 0;Kleinbrand|B 1;Garage|B 1;Fläche", "Eine Mülltonne brennt", "B 0"),
        ("B 1;Kleinbrand|B 1 A;Kleinbrand außerorts|B 2;Zimmerbrand", "Eine Mülltonne brennt", "B 1"),
        ("T 1;Verkehrsunfall|T 2;VU eingeklemmt", "Lkw umgekippt, niemand verletzt", "T 1"),
        ("T 1;VU Aufräumarbeiten|T 2;VU mit Verletzten", "Auffahrunfall, niemand verletzt", "T 1"),
        ("T 1;Kleine Hilfe|T 2;Tankwagenunfall", "Auffahrunfall, niemand verletzt", "T 1"),
        ("T 1;Fahrzeugbergung|T 2;Personenrettung aus Lift", "Eine Frau steckt im Aufzug fest", "T 2"),
        ("T 1;VU eingeklemmt|T 2;Menschenrettung", "Ein Arbeiter steckt in der Maschine", "T 2"),
        ("H 1;Baum|H 2;Tür|H 3;Person in Notlage", "Hilflose Frau hinter der verschlossenen Tür", "H 2"),
        ("H 1;Wasserschaden klein|H 2;Wasserschaden mittel", "Wasser im Keller", "H 1"),
        ("101;Kleinbrand|102;Brand|103;Brand - Menschenleben in Gefahr", "Eine Mülltonne brennt", "101"),
        ("101;Kleinbrand|102;Brand|103;Brand - Menschenleben in Gefahr", MAN_INSIDE, "103"),
        ("TH;Hilfeleistungseinsatz|THY;Menschenleben in Gefahr|TV;Tür verschlossen", TRAPPED, "THY"),
        ("B 1;Autobahn - Fahrzeugbrand|B 1;Kleinbrand|B 2;Fahrzeugbrand", "Mein Auto brennt", "B 2"),
        ("T 1;Person eingeklemmt|T 2;Personenrettung Verkehrsunfall PKW", TRAPPED, "T 2"),
        ("S 1;Ammoniakaustritt|S 1;Öl|G 1;Schadstoffaustritt|G 1;Gas", "Säure läuft aus einem Fass", "G 1"),
        ("Feuer;|Feuer klein;|Feuer MiG;", "Das Wohnzimmer brennt, alle sind draußen", "Feuer"),
        ("Feuer;|Feuer klein;|Feuer MiG;", MAN_INSIDE, "Feuer MiG"),
        ("FEU;|FEU K;|FEU G;|FEU Y;", "Eine Mülltonne brennt", "FEU K"),
        ("FEU;|FEU K;|FEU G;|FEU Y;", "Die Lagerhalle brennt", "FEU G"),
        ("Brandbekämpfung;|BMA / Unechte Alarme;", MAN_INSIDE, "Brandbekämpfung"),
        ("W 1;Wasser / Hochwasser klein|W 2;Wasser / Hochwasser mittel", "Wasser im Keller", "W 1"),
        (
            "Brand klein (Müll);|Brand mittel (PKW, Schornstein);",
            "Mein Auto brennt",
            "Brand mittel (PKW, Schornstein)",
        ),
        ("1;Mittelbrand A|2;Großbrand|3;Mittelbrand A mit Menschenleben in Gefahr", MAN_INSIDE, "3"),
        ("H 1;Hilfeleistung klein (mit Sondersignal)|H 2;Hilfeleistung mittel", "Ein Baum liegt quer", "H 1"),
        ("H 1;Person in Notlage|H 2;TUER", "Hilflose Frau hinter der verschlossenen Tür", "H 2"),
    ],
)
def test_a_short_form_finds_its_keyword(read, rows, report, keyword):
    catalog = read("Stichwort;Titel\n" + rows.replace("|", "\n")).catalog
    assert assess_report(catalog, report).keyword == keyword


def test_one_patient_is_no_mass_casualty(read):
    catalog = read(
        "Stichwort;Titel\nB 1;Kleinbrand\nB 2;Wohnungsbrand\nMANV;Massenanfall von Verletzten"
    ).catalog
    assert assess_report(catalog, "Mein Mann hat starke Brustschmerzen").doubts.keyword is None
    assert assess_report(catalog, "Zwölf Kinder mit Übelkeit und Erbrechen").keyword == "MANV"


@pytest.mark.parametrize(
    "rows",
    [
        "MANV 10;|MANV 20;|MANV 50;",
        "MANV 10;Massenanfall|MANV 20;Massenanfall|MANV 50;Massenanfall",
        "TH_MANV_10;|TH_MANV_20;|TH_MANV_50;",
        "M 1;MANV 10|M 2;MANV 20|M 3;MANV 50",
        "M 1;MANV 5-10|M 2;MANV 11-20|M 3;MANV ab 21",
        "RD 3;5-10 Patienten|RD 4;11-20 Patienten|RD 5;21-50 Patienten",
    ],
)
def test_the_number_of_patients_picks_the_stage_and_the_last_has_no_limit(read, rows):
    catalog = read("Stichwort;Titel\nRD 1;Notfall|".replace("|", "\n") + rows.replace("|", "\n")).catalog
    one, small, medium, large = catalog.entries
    wanted = {2: one, 7: small, 10: small, 11: medium, 20: medium, 21: large, 80: large}
    found = {count: assess_report(catalog, f"{count} Patienten mit Erbrechen").keyword for count in wanted}
    assert found == wanted


def test_a_column_that_says_with_or_without_rescue_decides(read):
    rows = "F 2;ohne Menschenrettung;Zimmerbrand, Kaminbrand\nF 3;mit Menschenrettung;Werkstatt, Scheune"
    catalog = read("Stichwort;Lage;Einsatzbeispiel\n" + rows).catalog
    assert assess_report(catalog, MAN_INSIDE).keyword == "F 3"
    assert assess_report(catalog, "Das Zimmer brennt, alle sind draußen").keyword == "F 2"


def test_a_patient_gets_no_technical_keyword(read):
    rows = "Stichwort;Titel\nTH 1;Hilfeleistung klein\nTH 3;Hilfeleistung groß\nTH 4;Drehleiter"
    report = "Mein Mann hat starke Brustschmerzen"
    assert assess_report(read(rows).catalog, report).doubts.keyword is None
    assert assess_report(read(rows + "\nTH 5;First Responder").catalog, report).keyword == "TH 5"


def test_an_alarm_system_is_no_keyword_for_a_fire_in_sight(read):
    catalog = read("Stichwort;Titel\nA 1;Brandmeldeanlage\nA 2;Ölspur").catalog
    assert assess_report(catalog, MAN_INSIDE).doubts.keyword is None
