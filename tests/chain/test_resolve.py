"""How each document builds its chains. The second reading checks every entry; this checks the mechanisms."""

import json
from dataclasses import replace

import pytest

from core.call.requests import requested_chain
from core.catalog.builtin import builtin_catalog
from core.chain.record import chain_from_record, chain_record
from core.chain.resolve import resolve
from core.chain.text import chain_lines
from core.errors import UserError


def chain(catalog, keyword, **more):
    return resolve(builtin_catalog(catalog), keyword, **more)


def more(catalog, keyword, **request):
    return requested_chain(builtin_catalog(catalog), keyword, **request)[1]


def counts(items):
    found = {}
    for item in items:
        found[item.resource] = found.get(item.resource, 0) + item.min
    return found


def test_enz_modules_add_to_the_base():
    cellar = chain("enz", "F2 Keller")
    assert counts(cellar.items) == {"LF": 3, "FüFzg": 2, "DLK": 1, "KBM": 1}
    assert next(item.origin for item in cellar.items if item.resource == "DLK") == "Modul DLK-Zug"
    assert cellar.command_level == "B"


@pytest.mark.parametrize(("crew", "level"), [(6, "K"), (7, "1"), (10, "1"), (11, "2"), (17, "3"), (24, "4")])
def test_enz_personnel_level_follows_the_assumed_crew(crew, level):
    catalog = replace(builtin_catalog("enz"), local={"crew.LF": crew})
    resolved = resolve(catalog, "F0 Kleinbrand")
    assert resolved.personnel_level == level
    assert "crew" not in resolved.totals


def test_enz_vehicle_on_order_has_its_stand_in():
    drone = chain("enz", "Modul Drohne").items[0]
    assert (drone.resource, drone.alternatives) == ("GW-Erkundung", ("MTW",))


def test_enz_higher_level_brings_only_what_is_missing():
    assert counts(more("enz", "F2 Keller", raise_by=1).items) == {"LF": 1}
    assert chain("enz", "F2 Keller", raise_by=2).id == "F4 Brand im Gebäude, Stufe 4"


def test_enz_reassessment_upgrades_whoever_was_only_informed():
    assert counts(more("enz", "F2 Keller", since="F2 Wohnung").items) == {"KBM": 1}
    unclear = "F1 Unklare Brandmeldung im Gebäude"
    assert counts(more("enz", "F2 Keller", since=unclear).items) == {"LF": 2, "FüFzg": 1, "DLK": 1, "KBM": 1}


def test_enz_request_names_the_special_vehicles_of_the_higher_level():
    request = more("enz", "F2 Keller", add=["LF", "lf"])
    assert counts(request.items) == {"LF": 2}
    assert request.higher_level == "F4 Brand im Gebäude, Stufe 4"
    assert {"SW", "LF KatS", "CBRN-ErkW", "ELW LK", "GW-A"} <= set(counts(request.lacking))
    assert "DLK" not in counts(request.lacking)


def test_by_counts_nothing_twice():
    for added in ([], ["RD 2"], ["RD 1", "RD 2"]):
        rescue = chain("by", "B 3 Person", add=added)
        assert (rescue.count("RTW"), rescue.count("Notarzt"), rescue.totals["crew"]) == (1, 1, 22)
    assert chain("by", "B 3 Person", add=["RD 4"]).count("RTW") == 4
    assert chain("by", "B Chemie", add=["Gefahrstoff"]).count("Gefahrgutzug") == 1


def test_by_manv_x_stands_for_the_level_that_fits():
    assert chain("by", "B Zug").count("MANV X", "optional") == 1
    assert "MANV 1" in chain("by", "B Zug", facts={"injured": 12}).offers
    assert "MANV 2" in chain("by", "B Zug", facts={"injured": 26}).offers
    assert chain("by", "B Zug", add=["MANV X"], facts={"injured": 12}).count("RTW") == 8
    with pytest.raises(UserError, match="Zahl von Verletzten"):
        chain("by", "B Zug", add=["MANV X"])


def test_he_inherits_and_its_own_ambulance_keyword_wins():
    rescue, truck = chain("he", "F 2 Y"), chain("he", "F LKW")
    assert (rescue.count("Gruppe"), rescue.count("RTW"), rescue.count("NEF")) == (2, 1, 1)
    assert rescue.totals == {"water_l": 1000, "breathing_teams": 4}
    assert (truck.count("RTW"), truck.totals["water_l"], truck.totals["foam_l"]) == (0, 5000, 240)


def test_he_condition_brings_another_keyword_and_one_elw_2():
    assert chain("he", "F 3").count("Gefahrgutzug") == 0
    hazardous = chain("he", "F 3", when=["hazmat"])
    assert (hazardous.count("Gefahrgutzug"), hazardous.count("ELW 2"), hazardous.count("RTW")) == (1, 1, 1)


def test_sh_condition_and_module():
    assert (chain("sh", "FEU").count("RTW"), chain("sh", "FEU").count("RTW", "optional")) == (0, 1)
    assert chain("sh", "FEU", when=["in_building"]).count("RTW") == 1
    assert chain("sh", "FEU K", add=["M LZG"]).count("RTW") == 1
    with_module = chain("sh", "FEU Y", add=["M LZG"])
    assert (with_module.count("RTW"), with_module.count("KWF"), with_module.count("GW-G")) == (1, 1, 1)


def test_sh_higher_level_keeps_what_the_first_alarm_sent():
    raised = chain("sh", "FEU G XY", raise_by=1)
    assert raised.id == "FEU 2"
    assert [raised.count(name) for name in ("Zug", "Gruppe", "NEF", "Gefahrgutzug")] == [2, 0, 1, 1]
    assert [(item.min, item.max) for item in raised.items if item.resource == "RTW"] == [(1, 3)]
    assert (raised.totals["crew"], raised.totals["water_l"]) == (36, 2000)
    assert counts(more("sh", "FEU G XY", raise_by=1).counted_in) == {"Gruppe": 1}


def test_sh_higher_level_keeps_ranges_whole_and_names_the_first_alarm():
    raised = chain("sh", "FEU G XR2", raise_by=1)
    assert [(item.min, item.max) for item in raised.items if item.resource == "RTW"] == [(10, None)]
    next_level = chain("sh", "NOTF R0", raise_by=1)
    assert [(item.min, item.max) for item in next_level.items if item.resource == "RTW"] == [(7, 10)]
    assert chain_lines(raised)[0].endswith("(erhöht von FEU G XR2)")


def test_sh_hazmat_water_is_for_one_unit():
    assert chain("sh", "FEU X", add=["M LZG"]).totals["hazmat_water_l"] == 3000


def test_he_added_ambulance_keyword_replaces_the_rows_own():
    assert counts(more("he", "F 2", add=["R 2"]).items) == {"NEF": 1}


def test_he_higher_ambulance_keyword_lifts_the_ban_on_the_signal():
    emergency = chain("he", "R 0", add=["R 2"])
    assert (emergency.count("RTW"), emergency.count("NEF")) == (1, 1)
    assert "ohne Sondersignal" not in chain_lines(emergency)[1]


def test_he_keyword_that_a_condition_brings_is_not_added_again():
    truck = chain("he", "F LKW", when=["hazmat"], add=["H GEFAHR 2"])
    assert (truck.count("Gruppe"), truck.count("GABC-Messgruppe"), truck.totals["water_l"]) == (4, 1, 10_000)
    assert truck.added == ("H GEFAHR 2",)
    assert chain("he", "F LKW", add=["H GEFAHR 2"]).count("Gruppe") == 4


def test_enz_module_that_the_keyword_holds_may_be_requested_again():
    assert chain("enz", "F2 Keller", add=["Modul DLK-Zug"]).count("DLK") == 2


def test_sh_formation_without_a_printed_strength_counts_as_an_assumption():
    both = chain("sh", "NOTF R2", add=["FEU AUS"])  # 1 Löschzug of 22, and the strength 1/5
    assert (both.totals["crew"], both.assumed_crew) == (6, 28)
    assert "insgesamt etwa 28 Einsatzkräfte (Annahme)" in chain_lines(both)[-1]
    assert chain("sh", "FEU G").assumed_crew is None


def test_rlp_level_4_is_level_3_with_reinforcements():
    assert chain("rlp", "B2.08", raise_by=2).count("Zug") == 1


def test_rlp_takes_unit_and_commander_from_the_level():
    assert counts(chain("rlp", "B2.08").items) == {"Gruppe": 1, "Wehrführer": 1}
    assert counts(chain("rlp", "B2.08", raise_by=1).items) == {"Zug": 1, "Wehrleiter": 1}
    assert chain("rlp", "U2.07").items == ()


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"raise_by": 99}, "nur um 6 Stufen"),
        ({"raise_by": -1}, "nur erhöhen"),
        ({"add": ["M LZX"]}, "M LZG"),
        ({"when": ["uper_floor"]}, "upper_floor"),
    ],
)
def test_a_bad_request_names_its_cause(request_, message):
    with pytest.raises(UserError, match=message):
        chain("sh", "FEU", **request_)


def test_alarm_text_uses_plurals():
    assert "2 Züge" in chain_lines(chain("by", "B 4"))[1]
    assert "2 Belüftungsgeräte" in chain_lines(chain("he", "F 2", add=["F BMA"]))[1]
    assert chain_lines(chain("he", "H 1 Y_NA-Zubringer"))[-1] == "1 Einsatzkraft (Annahme)"


def test_alarm_text_lists_waiting_units_under_their_condition():
    assert "Nach Lage (ab 3. OG): 1 DLK" in "\n".join(chain_lines(chain("sh", "FEU")))


def test_a_stored_chain_comes_back_whole():
    stored = chain("he", "F 3", when=["hazmat"], add=["RW"])
    assert chain_from_record(json.loads(json.dumps(chain_record(stored)))) == stored
