import pytest

from core.fleet.names import brief_forms, in_one_breath
from core.fleet.reasons import shorter_reasons


@pytest.mark.parametrize(
    ("call_signs", "brief"),
    [
        (["Florian Nord 1/46", "Rettung Süd 6/83-1"], ["1/46", "6/83-1"]),
        (["Florian Au 40/1", "Florian Bad Berg 40/1"], ["Au 40/1", "Bad Berg 40/1"]),
        (["Florian Au 11/1", "Rotkreuz Au 11/1"], ["Florian Au 11/1", "Rotkreuz Au 11/1"]),
        (["Christoph 7", "Florian Au 40/1"], ["Christoph 7", "40/1"]),
    ],
)
def test_brief_call_signs_still_tell_all_vehicles_apart(call_signs, brief):
    assert [brief_forms(call_signs).get(name, name) for name in call_signs] == brief


def test_grouped_call_signs_lose_none():
    named = in_one_breath(["Florian Au 40/1", "Kater Berg", "Florian Au 11/1", "Rotkreuz Au 71/1"])
    assert named == "Florian Au 40/1, 11/1; Kater Berg; Rotkreuz Au 71/1"


def test_a_shortened_reason_keeps_the_job_and_that_the_rank_is_a_guess():
    reason = "als GW-G (Annahme), bringt 2 Atemschutztrupps; Rang 2 nach Fahrzeit (geschätzt)"
    assert shorter_reasons(reason)[-1] == "als GW-G; Rang 2 nach Fahrzeit (geschätzt)"
