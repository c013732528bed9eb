from functools import cache
from itertools import cycle, product
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.call.assessment import assess
from core.call.state import Call
from core.call.understanding import understand
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.chain.resolve import resolve
from core.reading.lexicon.entries import lexicon
from core.reading.reader import read_report
from core.reading.small_words import small_words
from core.reading.tokens import tokens_of
from core.situation.facts import vocabulary
from core.situation.model import situation_from
from core.text import squash
from scripts.evaluate import REPORTS, outcomes_of, rows_of

TUNING = REPORTS / "tuning.tsv"
TEXTS = [row["text"] for row in rows_of(TUNING)]
CATALOGS = [builtin_catalog(info.id) for info in builtin_catalogs()]
SIGNS = ["Menschenleben in Gefahr", "Es besteht Lebensgefahr", "Eine Person ist in Gefahr"]
SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})
FILLER = [
    "Hallo",
    "Äh, also",
    "Grüß Gott",
    "Oh Gott, bitte",
    "Lindenstraße 14",
    "Brandenburger Straße 3",
    "in Wasserburg",
]
WORDS = sorted(
    {*lexicon().words, *small_words().numbers, *small_words().measures, "3", "0,5", "1.000", ",", ".", "m²"}
)
# The document itself asks for a Gruppe without danger, and lets a Staffel do with it.
SMALLER_AS_PRINTED = {("TH K X", "TH K XY")}
seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)


def people(assessment):
    """With the additions that its warnings offer. A further event has a keyword of its own."""
    own = (gap for gap in assessment.gaps if gap.about != "kind")
    offered = tuple(dict.fromkeys(entry for gap in own for entry in gap.add))
    if assessment.keyword is None:
        return 0
    chain = resolve(assessment.catalog, assessment.keyword, add=offered)
    return sum(item.min * (item.unit.crew or 1) for item in chain.items if item.status == "alarm")


def meaning(text):
    found = understand(Call(report=text)).situation.findings.values()
    return [(f.fact, f.value, f.provisional, f.also) for f in found]


def event(found):
    return next((one[1] for one in found if one[0] == "kind"), None)


class Tried(NamedTuple):
    """One tuning report, as it is and with something added."""

    text: str
    usual: list
    outcomes: list
    is_life_lost: bool
    with_filler: list
    with_signs: dict
    burning_again: list | None


def loses_a_life(text):
    read = situation_from(read_report(text)).findings.get("danger")
    if not read or read.value != "yes" or read.provisional:
        return False
    found = understand(Call(report=text))
    rivals = (rival.situation for rival in found.rivals if rival.doubt.odds >= 0.1)
    is_held = any(one.values.get("danger") == "yes" for one in (found.situation, *rivals))
    return not (is_held or found.hints_at_danger)


@cache
def tried():
    """All forms of a report are read in turn, while the readers still hold its statements."""
    found = []
    for row, (before, after) in zip(rows_of(TUNING), cycle(product(FILLER, FILLER)), strict=False):
        text = row["text"]
        usual = meaning(text)
        found.append(
            Tried(
                text,
                usual,
                list(outcomes_of([row])),
                row["danger"] == "1" and loses_a_life(text),
                meaning(f"{before}. {text}. {after}"),
                {sign: meaning(f"{text}. {sign}") for sign in SIGNS},
                meaning(f"{text}. Jetzt brennt es wieder") if event(usual) == "fire" else None,
            )
        )
    return found


def tuned():
    return [outcome for one in tried() for outcome in one.outcomes]


@pytest.mark.parametrize(
    "respell", [str.upper, str.lower, str.swapcase, lambda text: text.translate(SPELLED_OUT)]
)
def test_case_and_umlaut_spelling_change_nothing(respell):
    """The readers see nothing but tokens, so a report is read again only where those differ."""

    def seen(text):
        return [(token.text, token.clause, token.sentence) for token in tokens_of(text)]

    differing = [text for text in TEXTS if seen(respell(text)) != seen(text)]
    assert [text for text in differing + TEXTS[::20] if meaning(respell(text)) != meaning(text)] == []


def test_filler_and_addresses_change_nothing():
    assert [one.text for one in tried() if one.with_filler != one.usual] == []


def test_a_sign_of_danger_never_lowers_the_response_or_loses_the_event():
    """Over every report, sign and catalog. Reports that read alike are assessed once."""
    lowered, seen = [], set()
    for text, usual, with_signs in ((one.text, one.usual, one.with_signs) for one in tried()):
        for sign, more in with_signs.items():
            assert ("danger", "yes") in [found[:2] for found in more], text
            assert event(more) == event(usual), text
            if (key := repr((usual, more))) not in seen:
                seen.add(key)
                for catalog in CATALOGS:
                    before, after = (assess(catalog, Call(report=one)) for one in (text, f"{text}. {sign}"))
                    if (
                        people(after) < people(before)
                        and (before.keyword, after.keyword) not in SMALLER_AS_PRINTED
                    ):
                        lowered.append((text, catalog.id, before.keyword, after.keyword))
    assert lowered == []


def test_what_the_lexicon_reads_as_a_life_at_stake_is_never_lost_in_silence():
    assert [one.text for one in tried() if one.is_life_lost] == []


def test_no_fire_is_out_while_the_report_says_that_it_burns():
    again = [
        (one.text, dict(it[:2] for it in one.burning_again)) for one in tried() if event(one.usual) == "fire"
    ]
    assert [text for text, read in again if read.get("blaze") == "out" or read["kind"] != "fire"] == []


def test_a_patient_keeps_the_ambulance():
    """In the catalogs that send one, whenever all accepted keywords of a medical call do."""

    def sends_one(catalog, keyword):
        return any(item.unit.service == "ambulance" for item in resolve(catalog, keyword).items)

    without = []
    for outcome in tuned():
        catalog = builtin_catalog(outcome.catalog)
        is_patient = outcome.catalog == "he" and set(outcome.accepted) <= {"R 0", "R 1", "R 2", "R MANV"}
        if is_patient and not sends_one(catalog, outcome.proposed[0]):
            without.append(outcome.report)
    assert without == []


@seeded
@given(
    st.one_of(st.text(max_size=200), st.lists(st.sampled_from(WORDS), max_size=25).map(" ".join)),
    st.sampled_from([None, "unknown", *vocabulary().facts["kind"].choices]),
)
def test_any_text_gives_well_formed_findings(text, kind):
    findings = read_report(text, kind=kind)
    assert len({finding.fact for finding in findings}) == len(findings)
    assert all(0 <= start < end <= len(text) for finding in findings for start, end in finding.spans)
    assert all(finding.chip for finding in findings)
    assert {finding.fact for finding in findings} <= situation_from(findings).values.keys()


def test_the_tuning_set_stays_mended():
    assert [outcome.report for outcome in tuned() if outcome.under_triaged] == []
    assert sum(outcome.is_right() for outcome in tuned()) >= 0.97 * len(tuned())


def test_the_evaluation_sets_share_no_report_with_what_was_tuned_or_trained_on():
    def texts(*paths):
        return {squash(row["text"]) for path in paths for row in rows_of(path)}

    used = texts(*REPORTS.glob("tuning*.tsv"), *(REPORTS.parent / "corpus").glob("*.tsv"))
    for name, size in (("evaluation", 300), ("evaluation-hard", 200), ("remarks", 100)):
        fresh = texts(REPORTS / f"{name}.tsv")
        assert len(fresh) >= size
        assert fresh.isdisjoint(used)
