"""Facts in, keyword out. The expected keywords come from the documents."""

from dataclasses import replace

import pytest

from core.call.requests import assess_report
from core.catalog.builtin import builtin_catalog


def answered(catalog, facts):
    opened = builtin_catalog(catalog) if isinstance(catalog, str) else catalog
    return assess_report(opened, "", [tuple(pair.split("=")) for pair in facts.split()])


@pytest.mark.parametrize(
    ("catalog", "facts", "keyword"),
    [
        ("sh", "building=dwelling", "FEU"),
        ("sh", "building=dwelling danger=unknown", "FEU"),
        ("sh", "building=dwelling danger=yes", "FEU Y"),
        ("sh", "building=dwelling injured=3", "FEU R0"),
        ("sh", "building=dwelling injured=6", "FEU R0"),
        ("sh", "building=dwelling injured=7", "FEU R1"),
        ("sh", "building=dwelling injured=11", "FEU R2"),
        ("sh", "building=dwelling injured=50", "FEU R3"),
        ("sh", "building=dwelling injured=51", "FEU R4"),
        ("sh", "rail=train hazmat=yes injured=12", "FEU G BAHN XR2"),
        ("sh", "building=underground hazmat=yes danger=yes", "FEU G XY"),
        ("sh", "outdoor=field area_m2=400", "FEU K"),
        ("sh", "outdoor=field area_m2=600", "FEU"),
        ("sh", "spill=trail length_m=1500", "THAUST G"),
        ("by", "kind=medical injured=3", "RD 3"),
        ("by", "kind=medical injured=5", "RD 4"),
        ("by", "kind=medical injured=9", "RD 5"),
        ("by", "kind=medical injured=25", "MANV 1"),
        ("by", "kind=medical injured=26", "MANV 2"),
        ("by", "fire=vehicle vehicle=truck setting=town", "B 2"),
        ("by", "fire=vehicle vehicle=truck setting=outside", "B 3"),
        ("enz", "room=cellar", "F2 Keller"),
        ("enz", "room=cellar danger=no injured=1", "F2 Keller, Verletzte außerhalb"),
        ("enz", "room=cellar danger=yes", "F3 Keller, Menschenleben in Gefahr"),
        ("he", "fire=vehicle vehicle=bus danger=no", "F LKW"),
        ("he", "fire=vehicle vehicle=bus danger=yes", "F BUS Y"),
        ("he", "kind=medical condition=minor", "R 0"),
        ("rlp", "tree=fallen target=road weather=calm", "H1.07"),
        ("rlp", "tree=fallen target=road weather=storm", "U2.07"),
        ("rlp", "tree=fallen target=nothing weather=storm", "U1.04"),
        ("rlp", "damage=water weather=storm depth_cm=9", "U1.03"),
        ("rlp", "damage=water weather=storm depth_cm=30", "U2.02"),
        ("rlp", "damage=water weather=storm depth_cm=51", "U2.05"),
        ("rlp", "spill=vehicle litres=49", "G1.02"),
        ("rlp", "spill=vehicle litres=51", "G2.01"),
        ("rlp", "hazard=chemical litres=9", "G1.03"),
        ("rlp", "rescue=water persons=2", "W2.01"),
        ("rlp", "rescue=water persons=3", "W3.03"),
    ],
)
def test_keyword(catalog, facts, keyword):
    assert answered(catalog, facts).keyword == keyword


def test_the_step_to_r1_is_a_local_setting():
    local = replace(builtin_catalog("sh"), local={"r1_from": 5})
    assert answered(local, "building=dwelling injured=4").keyword == "FEU R0"
    assert answered(local, "building=dwelling injured=5").keyword == "FEU R1"


@pytest.mark.parametrize(
    ("catalog", "facts", "keyword", "about", "offer"),
    [
        ("sh", "outdoor=forest danger=yes", "FEU WALD", "danger", ("NOTF NA",)),
        ("sh", "outdoor=forest hazmat=yes", "FEU WALD", "hazmat", ("M LZG",)),
        ("sh", "hazard=gas indoors=yes injured=30", "THGAS HAUS R1", "injured", ("NOTF R3",)),
        ("by", "building=dwelling danger=yes injured=9", "B 3 Person", "injured", ("RD 5",)),
        ("enz", "kind=medical condition=cpr", "TH1 First Responder", "rule", ()),
        ("enz", "building=farm injured=9", "F3 Hofgut", "injured", ()),
        ("he", "outdoor=forest danger=yes", "F WALD 1", "danger", ("R 2",)),
    ],
)
def test_what_a_keyword_does_not_cover_is_said(catalog, facts, keyword, about, offer):
    assessment = answered(catalog, facts)
    assert assessment.keyword == keyword
    assert [gap.add for gap in assessment.gaps if gap.about == about] == [offer]


@pytest.mark.parametrize(
    ("catalog", "facts"),
    [
        ("sh", "building=dwelling danger=yes hazmat=yes injured=8"),
        ("by", "building=highrise danger=yes injured=1"),
        ("enz", "room=cellar danger=yes"),
        ("he", "building=dwelling danger=yes injured=1"),
    ],
)
def test_a_keyword_that_covers_everything_has_no_warning(catalog, facts):
    assert answered(catalog, facts).gaps == ()


def test_a_range_from_another_catalog_is_asked_again_where_it_straddles_a_threshold():
    assessment = answered("by", "kind=medical condition=urgent injured=3-6")
    assert assessment.keyword == "RD 5"
    assert assessment.question.id == "injured"
