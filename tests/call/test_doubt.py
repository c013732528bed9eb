"""Where readings compete: an unsure look, both side by side, the separating question, and harmless advice."""

from functools import cache

import pytest

from core.call.advice import template_for
from core.call.assessment import assess
from core.call.background import background
from core.call.record import assessment_json
from core.call.state import Call
from core.call.steps import with_answer
from core.catalog.builtin import builtin_catalog
from core.situation.model import Finding, situation_from
from scripts.evaluate import REPORTS, rows_of

HE = builtin_catalog("he")


@cache
def contested():
    hard = (assess(HE, Call(report=row["text"])) for row in rows_of(REPORTS / "tuning-hard.tsv"))
    return [one for one in hard if one.rival]


def situation(facts):
    return situation_from(Finding(*pair.split("=")) for pair in facts.split())


def test_a_rival_stands_second_and_the_question_separates_the_two():
    assert len(contested()) >= 10
    for one in contested():
        assert one.standing == "weak"
        assert [found.id for found in one.suggestions[:2]] == [one.keyword, one.rival.keyword]
        assert assessment_json(one)["rival"]["id"] == one.rival.keyword
        is_down = not one.understanding.signs.isdisjoint(("unresponsive", "collapsed"))
        if is_down and one.question.id == "condition":  # the breathing cannot wait
            continue
        assert one.question.id == one.rival.rival.doubt.fact


def test_answering_for_the_rival_makes_it_the_proposal():
    events = [one for one in contested() if one.question.id == "kind" and one.rival.rival.doubt.value]
    assert events
    for one in events:
        answered = assess(HE, with_answer(one, "kind", one.rival.rival.doubt.value))
        assert answered.situation.values["kind"] == one.rival.rival.doubt.value
        assert answered.question is None or answered.question.id != "kind"


def test_not_knowing_keeps_the_doubt_and_goes_on():
    for one in contested():
        answered = assess(HE, with_answer(one, one.question.id, "unknown"))
        assert answered.question is None or answered.question.id != one.question.id
        assert (answered.keyword, answered.standing) == (one.keyword, "weak")


@pytest.mark.parametrize(
    ("own", "rival", "harmful"),
    [
        ("hazard=radioactive", "kind=medical condition=critical", "Abstand"),
        ("kind=medical condition=critical", "hazard=co", "bei der Person"),
        ("kind=medical condition=critical", "hazard=odour", "bei der Person"),
        ("kind=medical condition=urgent", "kind=police", "bei der Person"),
        ("kind=medical condition=urgent", "fire=building", "bei der Person"),
        ("blaze=out", "fire=building blaze=flames", "Lüften"),
        ("kind=medical condition=transport", "kind=medical condition=cpr", "Unterlagen"),
    ],
)
def test_advice_that_would_harm_under_the_other_reading_is_withheld(own, rival, harmful):
    assert harmful in " ".join(template_for(situation(own)))
    in_doubt = template_for(situation(own), [situation(rival)])
    assert in_doubt
    assert harmful not in " ".join(in_doubt)


def test_doubt_about_an_arrest_still_leads_to_compressions():
    lines = template_for(
        situation("kind=medical condition=critical"), [situation("kind=medical condition=cpr")]
    )
    assert "Brustmitte drücken" in " ".join(lines)


def test_why_tells_what_was_set_aside_and_what_each_reader_saw():
    report = "Lindenweg 12, Mülltonne brennt. Ich arbeite nebenan im Chemielabor"
    lines = dict(background(assess(HE, Call(report=report))))["Wie die Meldung gelesen wurde"]
    assert lines[0] == "Namen und Adressen: „Lindenweg 12“."
    assert lines[1].startswith("Beiseitegelassen") and "Chemielabor" in lines[1]
    assert lines[2].startswith("Die Wortliste las: Brand · im Freien · Mülltonne")
    assert lines[3].startswith("Das gelernte Modell las: Brand (")


def test_a_keyword_that_only_stands_in_for_a_missing_one_is_unsure():
    assert assess(builtin_catalog("by"), Call(report="Geiselnahme in der Bank")).standing == "weak"


def test_a_beep_and_an_odd_smell_are_no_sure_gas_leak():
    found = assess(builtin_catalog("sh"), Call(report="Beim Nachbarn piept was und es riecht komisch"))
    assert found.standing == "weak"
    assert any(suggestion.id.startswith("FEU") for suggestion in found.suggestions[:2])


def test_a_life_in_a_first_belief_is_still_warned_of():
    report = "Erst hieß es, die Oma sei noch drin, aber sie steht neben mir. Es brennt in ihrer Küche"
    assert "danger" in [gap.about for gap in assess(builtin_catalog("sh"), Call(report=report)).gaps]


def test_an_entrapment_that_only_the_floor_keeps_is_never_sure():
    report = "Eingeklemmt ist nur der Kinderwagen, und der war leer; der Autofahrer ist gegen die Laterne"
    found = assess(builtin_catalog("sh"), Call(report=report))
    assert (found.keyword, found.standing) != ("TH Y", "proposed")


def test_someone_who_is_missed_by_first_name_is_never_lost_in_silence():
    report = "Die Werkhalle brennt. Wir sind neun und hier stehen acht. Der Maik fehlt, der war an der Fräse!"
    found = assess(builtin_catalog("sh"), Call(report=report))
    assert found.keyword == "FEU G Y" or "danger" in [gap.about for gap in found.gaps]
