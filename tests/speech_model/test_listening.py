import os
import sys

import numpy as np
import pytest

from core.errors import UserError
from core.speech import listening
from core.speech.audio import RATE
from core.speech.voices import Voice, spoken
from core.text import words

FIRST, LAST = "Ein Baum liegt auf der Straße.", "Ein Mann ist bewusstlos."


def test_a_long_utterance_is_recognised_while_it_goes_on(fetched):
    said = [spoken(FIRST, Voice()), np.zeros(19 * RATE, "f")]
    utterance = listening.Utterance(fetched, tuple, lambda: np.concatenate(said))
    utterance.follow()
    said[0] = np.zeros_like(said[0])  # What has been recognised is not needed again.
    said.append(spoken(LAST, Voice()))
    assert words(utterance.finish().text) == words(f"{FIRST} {LAST}")


def test_a_recogniser_that_has_died_starts_again_and_yields_to_the_window(fetched):
    listening._child().kill()
    listening._child().wait()
    assert listening.Utterance(fetched, tuple, lambda: np.zeros(RATE, "f")).finish().text == ""
    if sys.platform != "win32":
        assert os.getpriority(os.PRIO_PROCESS, listening._child().pid) == min(os.nice(0) + 10, 19)


def test_a_damaged_model_is_named(tmp_path):
    with pytest.raises(UserError, match="beschädigt"):
        listening.Utterance(tmp_path, tuple, lambda: spoken(LAST, Voice())).finish()
