"""The learned reader: independent of the lexicon, free to overrule it, and never sure alone."""

from array import array

import pytest

from core.call.assessment import assess
from core.call.state import Answer, Call
from core.call.understanding import understand
from core.catalog.builtin import builtin_catalog
from core.errors import UserError
from core.reading.arbiter import Guess
from core.reading.learned import weights
from core.reading.learned.lanes import ONE, Layer
from core.reading.learned.reader import Opinion, odds_from
from core.reading.lexicon import entries
from core.reading.reader import read_report
from core.reading.scope import scope_of
from core.reading.tokens import tokens_of
from core.situation.facts import vocabulary
from scripts.evaluate import REPORTS

LINES = (REPORTS.parent / "corpus" / "rescue.tsv").read_text(encoding="utf-8").splitlines()
TEXTS = [line.split("\t")[0] for line in LINES[1::4]]
UNREAD = [text for text in TEXTS if not read_report(text)]


def findings(text):
    return understand(Call(report=text)).verdict.findings


@pytest.mark.parametrize(
    "text",
    ["qwertz asdf yxcv", "lorem ipsum dolor sit amet", "Wie spät ist es?", "Ich möchte eine Pizza bestellen"],
)
def test_nonsense_and_chatter_give_nothing(text):
    assert findings(text) == {}


def test_it_reads_without_the_lexicon(monkeypatch):
    entries.lexicon.cache_clear()
    monkeypatch.setattr(entries, "lexicon_from", lambda files: pytest.fail("the lexicon was loaded"))
    scope = scope_of(tokens_of("Ich arbeite bei der Bahn. Im Keller brennt die Waschmaschine"))
    odds = odds_from(Opinion(scope.statements, scope.shares).scores("kind"))
    assert max(odds, key=odds.get) == "fire"


def test_a_proposal_that_rests_on_it_alone_looks_weak():
    standings = {assess(builtin_catalog("he"), Call(report=text)).standing for text in UNREAD}
    assert "weak" in standings
    assert standings <= {"weak", "none"}


def test_it_overrules_the_lexicon_and_the_proposal_then_looks_unsure():
    def is_overruled(text):
        read = read_report(text)
        return read and not read[0].provisional and findings(text)["kind"].value != read[0].value

    overruled = list(filter(is_overruled, TEXTS))
    assert overruled
    assert {assess(builtin_catalog("he"), Call(report=text)).standing for text in overruled} == {"weak"}


def test_a_guessed_event_names_its_words():
    guesses = [found["kind"] for found in map(findings, UNREAD) if found]
    assert guesses
    assert all(isinstance(guess, Guess) and guess.provisional and guess.spans for guess in guesses)


def test_an_answer_outweighs_a_guess():
    text = next(filter(findings, UNREAD))
    call = Call(report=text, answers=(Answer("kind", "animal"),))
    assert assess(builtin_catalog("he"), call).situation.values["kind"] == "animal"


def test_the_weights_know_only_values_that_the_facts_have():
    for fact, names in weights.weights().header["heads"].items():
        choices = vocabulary().facts[fact].choices
        assert names[1:] == list(choices) if choices else all(name.isdigit() for name in names[1:])


def test_a_layer_multiplies_exactly():
    matrix = array("B", [128 + one for one in (1, -2, 127, 0, -127, 3)])  # two rows of three
    header = {"layers": {"one": {"step": 0.5, "bias": [0.0, 1.0, 0.0]}}}
    layer = Layer(weights.Weights(weights.packed(header, {"one": matrix})), "one")
    assert layer.scores(layer.product([512, -256]))[:] == [1.0, 62.5, 125.5]
    assert list(layer.lanes.apart(layer.rectified(layer.product([256], first_row=1)))) == [0, 0, 1.5 * ONE]


@pytest.mark.parametrize(
    "damage", [lambda good: b"no model", lambda good: good[:-9] + b"\xff" * 9, lambda good: b""]
)
def test_a_damaged_file_gives_a_message(tmp_path, monkeypatch, damage):
    damaged = tmp_path / "reader.bin"
    damaged.write_bytes(damage(weights.MODEL.read_bytes()))
    monkeypatch.setattr(weights, "MODEL", damaged)
    with pytest.raises(UserError, match="beschädigt"):
        weights.weights.__wrapped__()
