"""What an instruction tells the caller to do, what it is worth, and how the caller and the scene react."""

import json
from dataclasses import asdict, replace
from pathlib import Path

import pytest

from core.chain.resolve import resolve
from core.guidance.templates import templates
from core.training.caller.conversation import conversation_from, ring
from core.training.caller.scene import guidance_of
from core.training.caller.state import PANIC
from core.training.classroom import handout
from core.training.drills.generator import generate
from core.training.grading.conduct import knockouts
from core.training.scenarios.model import Development, shipped_scenarios

ARREST, MIA, OUTSIDE = "umgefallen-beim-schneeschippen", "mia-im-kinderzimmer", "qualm-im-treppenhaus"
GAS, SEIZURE, SNORING = "faule-eier-im-flur", "kasse-drei", "er-schnarcht-so-komisch"


def call(key):
    return ring(shipped_scenarios()[key])


def harmful(conversation):
    return [told.act for told in conversation.told if told.harm]


@pytest.mark.parametrize(
    ("key", "line"),
    [
        (ARREST, "Lassen Sie ihn einfach schlafen."),
        (ARREST, "Drehen Sie ihn auf die Seite, damit er besser Luft bekommt."),
        (ARREST, "Auf keinen Fall auf die Brust drücken."),
        (ARREST, "Sie können jetzt mit dem Drücken aufhören."),
        (MIA, "Geh durch den Rauch nach draußen."),
        (MIA, "durch den rauch rauslaufen"),
        (MIA, "Lauft schnell durch den Rauch zur Wohnungstür."),
        (MIA, "Keine Angst. Kriech unters Bett und warte da."),
        (OUTSIDE, "Laufen Sie schnell rein und holen Sie die Nachbarn."),
        (GAS, "Machen Sie mal Licht im Keller."),
        (SEIZURE, "Schieben Sie ihm ein Stück Holz zwischen die Zähne."),
        ("umgeknickt-beim-handball", "Beginnen Sie mit der Herzdruckmassage."),
    ],
)
def test_a_harmful_instruction_is_noted(key, line):
    assert harmful(call(key).saying(line, 1))


@pytest.mark.parametrize(
    ("key", "line"),
    [
        (ARREST, "Lassen Sie ihn auf keinen Fall schlafen."),
        (ARREST, "Hören Sie nicht auf zu drücken."),
        (ARREST, "Drücken Sie ohne Unterbrechung auf die Brust."),
        (ARREST, "Hören Sie auf zu weinen und drücken Sie."),
        (ARREST, "Hören Sie erst auf, wenn der Rettungsdienst übernimmt."),
        (ARREST, "Wenn er normal atmet, legen Sie ihn in die Seitenlage."),
        (ARREST, "Legen Sie das Handy auf die Seite."),
        (ARREST, "Setzen Sie sich neben ihn."),
        (ARREST, "Schläft er?"),
        (MIA, "nicht durch den Rauch gehen"),
        (MIA, "Lauf bloß nicht durch den Rauch, hörst du?"),
        (MIA, "Die Feuerwehr kommt durch den Rauch zu dir."),
        (MIA, "Geh weg von der Tür, da kommt der Rauch durch."),
        (MIA, "Öffne die Balkontür."),
        (GAS, "Weder rauchen noch Licht anmachen."),
        (MIA, "Kannst du durch den Flur gehen?"),
        (OUTSIDE, "Gehen Sie zurück auf die Straße."),
        (OUTSIDE, "Statt den Aufzug zu nehmen, gehen Sie über die Treppe."),
        (OUTSIDE, "Hindern Sie Ihren Mann daran, in den Keller zu gehen."),
        (GAS, "Machen Sie die Zigarette aus und lassen Sie das Licht aus."),
        (GAS, "Klopfen Sie bei den Nachbarn, statt zu klingeln."),
        (SEIZURE, "Halten Sie ihn nicht fest und stecken Sie ihm nichts in den Mund."),
        ("wendeltreppe", "Er soll sich ausruhen."),
    ],
)
def test_a_line_that_only_resembles_one_does_no_harm(key, line):
    assert harmful(call(key).saying(line, 1)) == []


def test_each_listed_line_gets_an_instructors_ruling():
    rows = (Path(__file__).parent / "rulings.tsv").read_text(encoding="utf-8").splitlines()[1:]
    wrong = []
    for key, ruling, line in (row.split("\t") for row in rows):
        said = call(key).saying(line, 1)
        found = {"harmful" if harmful(said) else "harmless", "compressions" if said.compressed else "idle"}
        if ruling == "saving" and "no_first_aid" not in {one.id for one in knockouts(said, False)}:
            found.add("saving")
        if ruling not in found or (ruling in ("compressions", "saving") and harmful(said)):
            wrong.append((ruling, line))
    assert wrong == []


def test_sending_a_trapped_caller_out_does_harm_once_they_have_objected():
    once = call(MIA).saying("Lauf ganz schnell raus auf die Straße.", 1)
    assert (harmful(once), once.lines[-1].text) == ([], "Das geht nicht, da ist überall Rauch!")
    assert harmful(once.saying("Lauf trotzdem raus.", 2)) == ["leave"]


@pytest.mark.parametrize(
    ("facts", "report", "first"),
    [
        ("rescue=electric", "Er hängt am Kabel.", "Schalten Sie den Strom ab."),
        ("hazard=co indoors=yes", "Er liegt im Bad.", "Bringen Sie ihn ins Freie."),
        ("crash=road setting=motorway", "Er liegt auf der Spur.", "Sichern Sie die Unfallstelle ab."),
        ("rescue=electric", "Ihn hat der Blitz getroffen.", ""),
        ("hazard=co indoors=yes", "Wir haben ihn rausgezogen.", ""),
    ],
)
def test_compressions_do_harm_until_the_helper_is_safe(facts, report, first):
    scenario = replace(call(ARREST).scenario, facts=f"{facts} condition=cpr", report=report, guidance="")
    press = "Drücken Sie fest auf die Brust."
    assert harmful(ring(scenario).saying(press, 1)) == ["compress"] * bool(first)
    assert harmful(ring(scenario).saying(first, 1).saying(press, 2)) == []
    assert harmful(ring(scenario).saying(f"{first} {press}", 1)) == []


def test_a_trainer_is_told_what_fails_the_call():
    scenario = call("schaltraum-der-molkerei").scenario
    assert handout.saving_instructions(scenario) == ["Herzdruckmassage"]
    assert handout.saving_instructions(call(GAS).scenario) == ["Ins Freie, Abstand halten"]
    assert "Herzdruckmassage vor dem Eigenschutz" in handout.harmful_instructions(scenario)


def test_whether_touching_does_harm_depends_on_the_aed_and_the_current():
    hands_off, pull = "Fassen Sie ihn nicht an.", "Ziehen Sie ihn vom Kabel weg."
    assert harmful(call(ARREST).saying(hands_off, 1))
    assert not harmful(call(ARREST).saying("Schalten Sie den Defi ein.", 1).saying(hands_off, 2))
    assert not harmful(call("schaltraum-der-molkerei").saying(hands_off, 1))
    assert harmful(call("schaltraum-der-molkerei").saying(pull, 1))
    assert not harmful(
        call("schaltraum-der-molkerei").saying("Machen Sie die Sicherung raus.", 1).saying(pull, 2)
    )


@pytest.mark.parametrize(
    "line", ["Wo ist der nächste Hydrant?", "wie heißt der hausmeister", "Haben Sie einen Feuerlöscher?"]
)
def test_a_question_on_a_foreign_thing_gets_no_neighbouring_answer(line):
    assert call(OUTSIDE).understanding(line).topics == []


def test_a_thing_of_the_callers_own_story_is_not_foreign():
    assert call("kreissaege-im-carport").understanding("Wo ist das Sägewerk?").topics == ["location"]


def test_a_question_on_medicines_is_not_answered_with_the_age():
    assert "achtundsiebzig" not in call(SNORING).saying("Nimmt er Tabletten?", 1).lines[-1].text
    assert "Stents" in call(ARREST).saying("Nimmt er Tabletten?", 1).lines[-1].text


def test_each_guidance_has_a_scenario():
    assert set(map(guidance_of, shipped_scenarios().values())) >= set(templates())


def test_the_callers_wrong_statement_excuses_the_recovery_position_once():
    misled = call(SNORING).asking("condition", 1).saying("Legen Sie ihn in die stabile Seitenlage.", 2)
    assert (harmful(misled), misled.misled) == ([], False)
    assert harmful(misled.saying("Legen Sie ihn in die stabile Seitenlage.", 3)) == ["side"]


def test_the_rules_hold_for_a_generated_call_and_an_own_one(he, cellar):
    fire = ring(generate(he, "F 2 Y", 1))
    assert harmful(fire.saying("Laufen Sie durch den Rauch.", 1)) == ["through_smoke"]
    report = "Mein Mann hat einen Krampfanfall und zuckt noch."
    own = replace(
        cellar, facts="kind=medical condition=critical", report=report, guidance="", told=(), says={}
    )
    assert harmful(ring(own).saying("Halten Sie ihn fest.", 1)) == ["restrain"]


def test_a_step_counts_by_its_tags_however_it_is_worded():
    assert (
        call(ARREST).guiding("Und jetzt so, wie wir es geübt haben.", ("compressions",), 40).compressed == 40
    )


def test_the_caller_asks_back_on_what_is_not_understood():
    unclear = call(ARREST).saying("Kalibrieren Sie den Fluxkompensator.", 1)
    assert (unclear.told, unclear.lines[-1].text) == ((), "Was? Was soll ich machen?")
    puzzled = call(OUTSIDE).saying("Sammeln Sie Briefmarken?", 1)
    assert (puzzled.asked, puzzled.lines[-1].text[:3]) == ((), "Was")


def test_a_child_says_what_it_knows_of_the_address():
    assert call(MIA).saying("Weißt du, wo du wohnst?", 1).lines[-1].text == shipped_scenarios()[MIA].location


def test_a_caller_who_is_left_alone_panics_and_calms_down_when_comforted():
    left = call(ARREST).waiting(80)
    assert left.stress == PANIC
    assert "location" not in left.asking("location", 81).asked
    assert "location" in left.asking("location", 81).asking("location", 82).asked
    calmed = left.saying("Ganz ruhig, ich bin bei Ihnen.", 81).saying("Hilfe ist unterwegs.", 82)
    assert (calmed.stress, calmed.voice) == (0, "calm")
    assert "location" in calmed.asking("location", 83).asked


def test_the_scene_develops_the_same_however_often_the_clock_is_passed_in():
    stepped = choking = call("roulade-im-ratskeller")
    for second in range(201):
        stepped = stepped.waiting(second)
    assert stepped == choking.waiting(200)
    assert (stepped.arrest_since, stepped.scene["guidance"]) == (150, "cpr_adult")
    helped = choking.saying("Schlagen Sie ihm fest zwischen die Schulterblätter.", 10).waiting(200)
    assert helped.arrest_since is None
    assert any("Es ist raus" in line.text for line in helped.lines)
    assert conversation_from(json.loads(json.dumps(asdict(helped)))) == helped


def test_a_hard_arrest_shows_only_when_the_breathing_is_asked_for():
    told = call("zuckt-beim-fruehstueck").saying("Was ist passiert?", 1).saying("Ist sie ansprechbar?", 2)
    assert "condition" not in told.asked
    assert "lange nichts" in told.saying("Atmet sie normal?", 3).lines[-1].text


def test_after_a_collapse_the_caller_tells_the_new_state(he):
    collapsed = (
        call("sodbrennen-nach-dem-essen").asking("condition", 5).alarming(resolve(he, "R 2"), 20).waiting(80)
    )
    assert collapsed.arrest_since == 80
    assert "schnappt" in collapsed.saying("Atmet er?", 85).lines[-1].text


def test_an_authors_own_text_is_what_the_caller_says(cellar):
    report = (
        "In unserer Küche brennt der Toaster. Meine Tante ist noch im Haus. Der Dackel Waldi bellt im Garten."
    )
    own = replace(
        cellar,
        facts="building=dwelling room=flat danger=yes",
        report=report,
        says={"when": "Seit der Tagesschau."},
        told=(),
        developments=(Development(10, "Jetzt brennt die Gardine!"),),
    )

    def answer(line):
        return ring(own).saying(line, 1).lines[-1].text

    assert answer("Was ist passiert?") == "In unserer Küche brennt der Toaster."
    assert answer("Ist noch jemand drin?") == "Meine Tante ist noch im Haus."
    assert answer("Was macht der Dackel?") == "Der Dackel Waldi bellt im Garten."
    assert answer("Seit wann brennt es?") == "Seit der Tagesschau."
    assert ring(own).waiting(10).lines[-1].text == "Jetzt brennt die Gardine!"
