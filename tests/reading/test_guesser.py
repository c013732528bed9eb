"""The learned second opinion may fill gaps. It never looks sure, and never takes a danger away."""

import pytest

from core.call.assessment import assess
from core.call.state import Answer, Call
from core.catalog.builtin import builtin_catalog
from core.errors import UserError
from core.reading import guess_model
from core.reading.guess import Guess, read_and_guess
from core.reading.lexicon.reader import read_report
from core.situation.model import situation_from
from scripts.evaluate import REPORTS

LINES = (REPORTS.parent / "corpus" / "rescue.tsv").read_text(encoding="utf-8").splitlines()
TEXTS = [line.split("\t")[0] for line in LINES[1::4]]
UNREAD = [text for text in TEXTS if not read_report(text)]


@pytest.mark.parametrize(
    "text",
    ["qwertz asdf yxcv", "lorem ipsum dolor sit amet", "Wie spät ist es?", "Ich möchte eine Pizza bestellen"],
)
def test_nonsense_and_chatter_give_nothing(text):
    assert read_and_guess(text) == ()


def test_a_proposal_that_rests_on_the_model_alone_looks_weak():
    standings = {assess(builtin_catalog("he"), Call(report=text)).standing for text in UNREAD}
    assert "weak" in standings
    assert standings <= {"weak", "none"}


def test_every_guess_names_its_words():
    guesses = [found for text in TEXTS for found in read_and_guess(text) if isinstance(found, Guess)]
    assert guesses
    assert all(guess.provisional and guess.spans for guess in guesses)


def test_a_sure_kind_and_a_danger_that_was_read_stay():
    for text in TEXTS:
        read, guessed = situation_from(read_report(text)), situation_from(read_and_guess(text))
        if "kind" in read.findings and not read.findings["kind"].provisional:
            assert guessed.values["kind"] == read.values["kind"], text
        if read.values.get("danger") == "yes":
            assert guessed.values["danger"] == "yes", text


def test_an_answer_outweighs_a_guess():
    text = next(text for text in UNREAD if read_and_guess(text))
    call = Call(report=text, answers=(Answer("kind", "animal"),))
    assert assess(builtin_catalog("he"), call).situation.values["kind"] == "animal"


def test_a_damaged_model_gives_a_message(tmp_path, monkeypatch):
    damaged = tmp_path / "guesser.bin"
    damaged.write_bytes(b"no model")
    monkeypatch.setattr(guess_model, "MODEL", damaged)
    with pytest.raises(UserError, match="beschädigt"):
        guess_model.model.__wrapped__()
