"""The notation of the phrases on which a knock-out rests."""

import pytest

from core.text import words
from core.training.caller.phrases import says


@pytest.mark.parametrize(
    ("phrase", "fitting", "other"),
    [
        ("geh~ .. keller", "gehen mal in den Keller", "Gehweg am Keller"),
        ("mach~ . licht", "mach das Licht", "mach im ganzen Haus Licht"),
        ("*tuch & nass", "nass machen das Handtuch", "das Tuch ist trocken"),
        ("^ auf_die_seite $", "auf die Seite", "leg es auf die Seite"),
        ("<out>+zieh~", "zieh ihn heraus", "zieh die Jacke aus"),
        ("<out>+zieh~", "rausziehen", "raus, nicht ziehen"),
        ("auf+hör~", "hör jetzt auf", "hör auf mich"),
        ("öl\nfeuer", "Oel", "Ölung"),
    ],
)
def test_each_sign(phrase, fitting, other):
    assert (says(phrase, words(fitting)), says(phrase, words(other))) == (True, False)
