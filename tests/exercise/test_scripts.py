from collections import Counter
from datetime import UTC, datetime

import pytest

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.errors import UserError
from core.exercise import pin
from core.exercise.setup import Stage, rings_of, scripts
from core.incidents import journal
from core.training.scenarios.address import check_address
from core.training.scenarios.check import checked_scenarios
from core.training.scenarios.solution import first_solution, update_solution

NOW = datetime(2026, 3, 1, tzinfo=UTC)


@pytest.mark.parametrize(
    "catalog", [builtin_catalog(info.id) for info in builtin_catalogs()], ids=lambda c: c.id
)
def test_the_scripts_own_scenarios_are_sound_and_their_reports_lead_to_the_keyword(catalog):
    for scenario in checked_scenarios(one for script in scripts().values() for one in script["scenarios"]):
        assert (
            assess(catalog, Call().typed(scenario.report)).keyword
            in first_solution(catalog, scenario).accepted
        )
        assert not scenario.update or update_solution(builtin_catalog("he"), scenario)


@pytest.mark.parametrize(("script", "count"), [("sturmnacht", 100), ("grossschadenslage", 62)])
def test_ten_seats_get_duplicates_at_one_address_and_all_else_at_its_own(script, count):
    rings = rings_of(scripts()[script], builtin_catalog("he"), Stage(), 10, seed=1)
    assert len(rings) == count and [ring.at for ring in rings] == sorted(ring.at for ring in rings)
    assert rings == rings_of(scripts()[script], builtin_catalog("he"), Stage(), 10, seed=1)
    scenes = Counter(ring.scene for ring in rings)
    assert max(scenes.values()) > 2
    assert len({(ring.scene, ring.scenario.address) for ring in rings}) == len(scenes)
    assert len({ring.scenario.address for ring in rings}) == len(scenes)
    assert all(check_address(one.scenario, one.scenario.location).standing == "right" for one in rings)


@pytest.mark.parametrize("seed", range(3))
def test_a_small_room_gets_no_caller_more_often_than_the_script_lists_it(seed):
    script = scripts()["sturmnacht"] | {"calls": []}
    rings = rings_of(script, builtin_catalog("he"), Stage(), 2, seed)
    drawn = Counter({ring.scene: ring.scenario.id for ring in rings}.values())
    assert drawn.total() > 5 and drawn <= Counter(script["more"]["scenarios"])


def test_a_pin_is_salted_and_changed_only_by_who_knows_it(shared):
    def stored():
        return shared.query("SELECT value FROM centre_settings WHERE key = ?", pin.SETTING)[0][0]

    with pytest.raises(UserError, match="4 bis"):
        pin.change(shared, "", "123", NOW)
    pin.change(shared, "", "Löwe 4711", NOW)
    first = stored()
    with pytest.raises(UserError, match="stimmt nicht"):
        pin.change(shared, "0000", "", NOW)
    pin.change(shared, "Löwe 4711", "Löwe 4711", NOW)
    assert stored() != first and "we 4711" not in first + str([one.text for one in journal.latest(shared)])


def test_a_forgotten_pin_is_reset_by_a_command_which_the_journal_tells(cli, shared, either_url):
    pin.change(shared, "", "4711", NOW)
    assert cli("--server", either_url, "reset-pin")[:2] == (0, "Die Ausbilder-PIN ist entfernt.\n")
    assert not pin.is_set(shared) and "ohne Kenntnis" in journal.latest(shared)[-1].text
