"""Expected chains are those of the five documents; vehicle figures are the usual ones."""

import pytest

from core.catalog.builtin import builtin_catalog
from core.catalog.model import Unit
from core.chain.model import Chain, ChainItem
from core.chain.resolve import resolve
from core.fleet.model import Zone
from core.fleet.proposal import Edits, propose, shortfall


def sent(proposal):
    return sorted(pick.vehicle.call_sign[:-2] for pick in proposal.picks)


def missing(proposal):
    return {gap.resource: gap.count for gap in proposal.missing}


def named(fleet, name):
    return next(vehicle.id for vehicle in fleet.vehicles if vehicle.call_sign.startswith(name))


@pytest.mark.parametrize(
    ("catalog", "keyword", "stations", "vehicles", "gaps"),
    [
        # Zug, Gruppengleichwert 2, 18 people, 1,000 l and 3 teams are the same two engines.
        ("sh", "FEU", [["HLF 20", "DLK", "ELW 1"], ["LF 10"], ["LF 10"]], ["1 HLF 20", "2 LF 10"], {}),
        ("sh", "FEU", [["TSF-W"], ["TSF-W"], ["MLF"], ["LF 10"]], ["1 TSF-W", "2 TSF-W", "3 MLF"], {}),
        (
            "sh",
            "FEU",
            [["LF 10"]],
            ["1 LF 10"],
            {"Zug": 1, "Atemschutztrupps": 1, "Atemschutzgeräte": 4},
        ),
        ("sh", "FEU K", [["TSF"], ["TSF-W"]], ["2 TSF-W"], {}),
        (
            "sh",
            "TH Y",
            [["LF 10", "LF 10", "RTW", "NEF"]],
            ["1 LF 10", "1 LF 10", "1 NEF", "1 RTW"],
            {"Rettungssatz": 1},
        ),
        # Bavaria's Zug has 22 people.
        ("by", "B 3", [["HLF 20", "LF 10", "RTW"]], ["1 HLF 20", "1 LF 10", "1 RTW"], {"Zug": 1}),
        (
            "by",
            "B 3",
            [["HLF 20", "LF 10", "DLK", "ELW 1", "GW-G", "RTW"], ["LF 10"]],
            ["1 DLK", "1 ELW 1", "1 HLF 20", "1 LF 10", "1 RTW"],
            {},
        ),
        ("rlp", "B3.03", [["DLK", "RW", "MTW", "MTW", "ELW 1"]], ["1 DLK", "1 RW"], {"Zug": 1}),
        ("by", "B 1", [["TSF"], ["MLF"]], ["2 MLF"], {}),
        ("by", "RD 2", [["RTW"], ["NEF"]], ["1 RTW", "2 NEF"], {}),
        ("by", "RD 2", [["RTW", "RTW"]], ["1 RTW"], {"Notarzt": 1}),
        (
            "enz",
            "F2 Keller",
            [["HLF 20", "ELW 1", "TSF-W"], ["LF 10", "KdoW"], ["LF 20 KatS"], ["LF 10"]],
            ["1 ELW 1", "1 HLF 20", "2 KdoW", "2 LF 10", "3 LF 20 KatS"],
            {"DLK": 1},
        ),
        ("he", "F 1", [[("HLF 20", {"status": 6})], [("LF 10", {"status": 1})]], ["2 LF 10"], {}),
        ("he", "R 1", [["KTW"], ["MZF"], ["RTW"]], ["2 MZF"], {}),
        ("sh", "KBF AMBU", [["RTW", "KTW"]], ["1 KTW"], {}),
        # 2 Gruppen and 5,000 l.
        (
            "he",
            "F LKW",
            [["HLF 20", "ELW 1"], ["LF 10"], ["LF 10"], ["TLF 4000"]],
            ["1 ELW 1", "1 HLF 20", "2 LF 10", "4 TLF 4000"],
            {},
        ),
        (
            "he",
            "F LKW",
            [["HLF 20", "ELW 1", "LF 10"]],
            ["1 ELW 1", "1 HLF 20", "1 LF 10"],
            {"Löschwasser": 2200},
        ),
        ("rlp", "H2.04", [["LF 10"], ["HLF 20"]], ["2 HLF 20"], {}),
        ("rlp", "H2.04", [["LF 10"], ["RW"], ["HLF 20"]], ["1 LF 10", "2 RW"], {}),
        (
            "rlp",
            "H2.04",
            [[("HLF 20", {"equipment": ("ohne Rettungssatz",)})]],
            ["1 HLF 20"],
            {"Rettungssatz": 1},
        ),
        ("rlp", "B2.03", [[("LF 10", {"crew": 6})]], ["1 LF 10"], {"Gruppe": 1}),
    ],
)
def test_vehicles_and_gaps(fleet_of, proposed, catalog, keyword, stations, vehicles, gaps):
    proposal = proposed(fleet_of(*stations), catalog, keyword)
    assert (sent(proposal), missing(proposal)) == (vehicles, gaps)


def test_the_only_special_engine_is_kept_for_its_own_seat(fleet_of):
    items = tuple(ChainItem(name, (), 1, 1, "alarm", "", "", Unit(name)) for name in ("LF", "LF KatS"))
    fleet = fleet_of(["LF 20 KatS"], ["LF 10"])
    proposal = propose(fleet, Chain("own", "", "X", "X", "X", items), fleet.zones[0])
    assert [pick.reason.partition(";")[0] for pick in proposal.picks] == ["als LF KatS", "als LF"]


def test_an_own_catalogs_strength_includes_its_vehicles(fleet_of):
    items = (ChainItem("LF", (), 2, 2, "alarm", "", "", Unit("LF")),)
    fleet = fleet_of(["LF 10"] * 4)
    for crew, count in ((18, 2), (19, 3)):
        assert (
            len(propose(fleet, Chain("own", "", "X", "X", "X", items, {"crew": crew}), None).picks) == count
        )


def test_an_mtw_stands_in_for_a_vehicle_on_order_but_only_once(fleet_of, proposed):
    one = missing(proposed(fleet_of(["MTW"]), "enz", "TH4 Flugunfall groß"))
    three = missing(proposed(fleet_of(["MTW"] * 3), "enz", "TH4 Flugunfall groß"))
    seats = {"MTW", "ELW LK", "GW-Erkundung"}
    assert (seats & set(one), seats & set(three)) == ({"ELW LK", "GW-Erkundung"}, set())


def test_a_hazmat_platoon_is_a_listed_unit_or_is_made_up_or_is_missing(fleet_of, proposed):
    assert sent(proposed(fleet_of(["GW-G"], ["Gefahrgutzug"]), "by", "Gefahrstoff")) == ["2 Gefahrgutzug"]
    made_up = proposed(fleet_of(["GW-G", "LF 10", "GW-Mess"]), "by", "Gefahrstoff")
    assert (len(made_up.picks), missing(made_up)) == (3, {"Dekon P": 1})
    assert missing(proposed(fleet_of(["LF 10"] * 3), "by", "Gefahrstoff")) == {"Gefahrgutzug": 1}


def test_people_and_unlisted_equipment_are_a_checklist_until_the_fleet_lists_them(fleet_of, proposed):
    plain = proposed(fleet_of(["LF 10"]), "sh", "THGAS")
    assert not plain.missing
    assert {check.label for check in plain.needs.checklist} == {"ExOx", "Pulver", "Polizei", "Gasversorger"}
    busy = proposed(fleet_of(["LF 10", ("Wehrführer", {"status": 6})]), "rlp", "B2.03")
    assert (missing(busy), busy.needs.checklist) == ({"Wehrführer": 1}, ())


def test_vehicles_passed_over_have_reasons(fleet_of, proposed):
    fleet = fleet_of([("LF 10", {"status": 6}), ("LF 10", {"incident": 7}), "TSF", "RTW"], ["MLF"], ["LF 10"])
    reasons = [pick.reason for pick in proposed(fleet, "he", "F 1").passed_over]
    assert reasons == [
        "Status 6, nicht einsatzbereit",
        "in Einsatz 7, alarmiert",
        "nicht nötig: Die übrigen decken den Bedarf",
    ]


def test_edits_change_the_list_and_the_gap_shows(fleet_of, proposed):
    fleet = fleet_of(["RTW"], ["RTW"], ["RTW"])
    removed = Edits().removing(named(fleet, "1"))
    assert missing(proposed(fleet, "he", "R 1", edits=removed)) == {"RTW": 1}
    swapped = proposed(fleet, "he", "R 1", edits=removed.adding(named(fleet, "3")))
    assert (sent(swapped), swapped.missing) == (["3 RTW"], ())
    assert swapped.picks[0].reason.startswith("von Hand gewählt")


def test_stations_outside_the_order_come_last(fleet_of):
    fleet, chain = fleet_of(["RTW"], ["RTW"]), resolve(builtin_catalog("by"), "RD 3")
    reasons = [pick.reason for pick in propose(fleet, chain, Zone("Rand", ("Wache 98",))).picks]
    assert reasons == ["als RTW; Rang 1", "als RTW; außerhalb der Bereichsfolge"]


@pytest.mark.parametrize("name", ["sh", "by", "enz", "he", "rlp"])
def test_every_entry_is_covered_by_a_full_fleet_and_accounted_for_by_an_empty_one(fleet_of, name):
    catalog = builtin_catalog(name)
    usual = ["HLF 20"] * 20 + ["TLF 4000"] * 6 + ["RTW"] * 14 + ["NEF", "RW", "MTW"] * 6
    others = [
        unit
        for unit in catalog.used_units
        if catalog.unit(unit).shape not in ("office", "person", "equipment")
    ]
    full, empty = fleet_of(usual, others * 8), fleet_of([])
    for entry in catalog.entries:
        chain = resolve(catalog, entry, when=catalog.conditions)
        assert propose(full, chain, full.zones[0]).missing == (), entry
        bare = propose(empty, chain, None)
        gaps, listed = set(missing(bare)), {check.names[0] for check in bare.needs.checklist}
        for item in chain.items:
            if item.status == "alarm":
                person = item.unit.shape in ("office", "person", "equipment")
                assert item.resource in (gaps | listed if person else gaps), (entry, item.resource)
        assert ("Löschwasser" in gaps) >= ("water_l" in chain.totals), entry


@pytest.mark.parametrize(
    ("keyword", "stations", "vehicles", "gaps"),
    [
        # Hesse, R 2: "1 RTW / MZF + 1 NEF / RTH / ITH oder 1 NAW".
        ("R 2", [["NAW", "RTW"]], ["1 NAW"], {}),
        ("R 2", [["RTW"], ["NAW"], ["NEF"]], ["2 NAW"], {}),
        ("R 2", [["NEF"], ["NAW"]], ["2 NAW"], {}),
        ("R 2", [["NEF", "RTW"], ["NAW"]], ["1 NEF", "1 RTW"], {}),
        ("R 2", [["NEF"], [("NAW", {"status": 6})]], ["1 NEF"], {"RTW": 1}),
        ("R 2", [[("NAW", {"status": 6})]], [], {"RTW": 1, "NEF": 1}),
        # R 1 is "1 RTW / MZF" and names no NAW.
        ("R 1", [["NAW"], ["RTW"]], ["2 RTW"], {}),
    ],
)
def test_in_hesse_a_naw_replaces_both_vehicles(fleet_of, proposed, keyword, stations, vehicles, gaps):
    proposal = proposed(fleet_of(*stations), "he", keyword)
    assert (sent(proposal), missing(proposal)) == (vehicles, gaps)


def test_a_naw_sent_or_chosen_by_hand_leaves_nothing_open(fleet_of, proposed):
    fleet = fleet_of(["NEF", "RTW"], ["NAW"])
    nef, rtw, naw = (named(fleet, name) for name in ("1 NEF", "1 RTW", "2 NAW"))
    swapped = proposed(fleet, "he", "R 2", edits=Edits().removing(nef).removing(rtw).adding(naw))
    assert (sent(swapped), missing(swapped)) == (["2 NAW"], {})
    assert "ersetzt auch RTW" in swapped.picks[0].reason
    assert sent(proposed(fleet, "he", "R 2", sent=[naw])) == []
    assert shortfall(fleet, resolve(builtin_catalog("he"), "R 2"), [naw], ()) == []
