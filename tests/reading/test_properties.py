import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.chain.resolve import resolve
from core.reading.guess import read_and_guess
from core.reading.lexicon.entries import lexicon
from core.reading.lexicon.reader import read_report
from core.reading.small_words import small_words
from core.situation.facts import vocabulary
from core.situation.model import situation_from
from core.text import squash
from scripts.evaluate import REPORTS, outcomes_of

TUNING = REPORTS / "tuning.tsv"
TEXTS = [line.split("\t")[0] for line in TUNING.read_text(encoding="utf-8").splitlines()[1:]]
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
    chain = resolve(assessment.catalog, assessment.keyword, add=offered)
    return sum(item.min * (item.unit.crew or 1) for item in chain.items if item.status == "alarm")


def meaning(text):
    return [(f.fact, f.value, f.provisional, f.also) for f in read_and_guess(text)]


@pytest.mark.parametrize(
    "respell", [str.upper, str.lower, str.swapcase, lambda text: text.translate(SPELLED_OUT)]
)
def test_case_and_umlaut_spelling_change_nothing(respell):
    assert [text for text in TEXTS if meaning(respell(text)) != meaning(text)] == []


@seeded
@given(st.sampled_from(TEXTS), st.sampled_from(FILLER), st.sampled_from(FILLER))
def test_filler_and_addresses_change_nothing(text, before, after):
    assert meaning(f"{before}. {text}. {after}") == meaning(text)


@seeded
@given(
    st.sampled_from(TEXTS),
    st.sampled_from(["Menschenleben in Gefahr", "Es besteht Lebensgefahr", "Eine Person ist in Gefahr"]),
    st.sampled_from([info.id for info in builtin_catalogs()]),
)
def test_a_sign_of_danger_never_lowers_the_response(text, sign, catalog_id):
    catalog = builtin_catalog(catalog_id)
    before, after = (assess(catalog, Call(report=report)) for report in (text, f"{text}. {sign}"))
    assert after.situation.values["danger"] == "yes"
    assert after.situation.values["kind"] in (before.situation.values["kind"], "rescue", "crash")
    assert people(after) >= people(before) or (before.keyword, after.keyword) in SMALLER_AS_PRINTED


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
    outcomes = list(outcomes_of(TUNING))
    assert [outcome.assessment.call.report for outcome in outcomes if outcome.under_triaged] == []
    assert sum(outcome.is_right(1) for outcome in outcomes) >= 0.96 * len(outcomes)
    # The first 640 reports are mended one by one; the later ones only by kind of fault.
    mended = set(TEXTS[:640])
    early = [outcome for outcome in outcomes if outcome.assessment.call.report in mended]
    assert sum(outcome.is_right(1) for outcome in early) >= 0.97 * len(early)


def test_the_evaluation_set_shares_no_report_with_what_was_tuned_or_trained_on():
    def texts(path):
        return {squash(line.split("\t")[0]) for line in path.read_text(encoding="utf-8").splitlines()[1:]}

    evaluation = texts(REPORTS / "evaluation.tsv")
    assert len(evaluation) >= 300
    for path in (TUNING, *(REPORTS.parent / "corpus").glob("*.tsv")):
        assert evaluation.isdisjoint(texts(path))
