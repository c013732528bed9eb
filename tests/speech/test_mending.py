import pytest

from core.speech import model
from core.speech.mending import mended
from core.speech.sounds import Vocabulary
from core.speech.transcript import Heard


def hear(text, certainty=0.6, names=None):
    return mended([Heard(word, certainty) for word in text.split()], names and Vocabulary(names))


@pytest.mark.parametrize(
    ("heard", "meant", "doubted"),
    [
        ("Das strömt aus der Leitung", "Gas strömt aus der Leitung", ("Gas", "Das")),
        ("Mann ist bewusst los.", "Mann ist bewusstlos.", ("bewusstlos", "bewusst los")),
        ("nach Stuhlbrand im Ort", "Dachstuhlbrand im Ort", ("Dachstuhlbrand", "nach Stuhlbrand")),
        ("Die Gasterme piept", "Die Gastherme piept", ("Gastherme", "Gasterme")),
        ("Gasströmt, schnell", "Gas strömt, schnell", ("Gas strömt", "Gasströmt")),
        ("Feuerpflegeheim", "Feuer Pflegeheim", ("Feuer Pflegeheim", "Feuerpflegeheim")),
        ("V-U-L-K-W umgekippt", "VU LKW umgekippt", ("VU LKW", "V-U-L-K-W")),
        ("Unfall, Einverletzter", "Unfall, Ein Verletzter", ("Ein Verletzter", "Einverletzter")),
        ("Der Kellebrent", "Der Keller brennt", ("Keller brennt", "Kellebrent")),
        ("Der C.O. Melder piept", "Der CO Melder piept", ("CO", "C.O")),
        ("Kindunterauto", "Kind unter Auto", ("Kind unter Auto", "Kindunterauto")),
        (
            "Der Kohlenmonoxytwarner piept",
            "Der Kohlenmonoxidwarner piept",
            ("Kohlenmonoxidwarner", "Kohlenmonoxytwarner"),
        ),
    ],
)
def test_a_near_miss_is_mended_and_marked(heard, meant, doubted):
    found = hear(heard)
    assert (found.text, found.doubted) == (meant, (doubted,))


@pytest.mark.parametrize(
    "text",
    [
        "Das Wasser strömt in den Keller",
        "Das Auto steht im Graben",
        "Vier Jugendliche sind in der Strömung",
        "Infektionsschutz",
        "Holt die Kinder raus",
        "Übelkeit und Erbrechen",
        "Der Hotelaufzug steckt fest",
        "Atmet er noch normal?",
        "Er hat alles eingepackt",
        "Hier ist Herr Neumann im Rebenweg",
        "Der Fahrer ist eingeklemmt und verletzt",
        "Der Fahrer ist unverletzt",
        "Es ist ein Mensch im Haus, kein Tier",
        "Fünf Rinder sind im Stall",
    ],
)
def test_what_makes_sense_stays(text):
    assert (hear(text).text, [other for _, other in hear(text).doubted if other]) == (text, [])


@pytest.mark.parametrize("text", ["", "… - ?", "a" * 500, "Ω 火 ß", "1,5 § x-", "„Gas“ (strömt) --"])
def test_odd_text_comes_through(text):
    assert hear(text, 0.1).text == text


def test_a_danger_one_sound_away_from_something_that_makes_sense_is_only_offered():
    found = hear("Das riecht hier komisch")
    assert (found.text, found.doubted) == ("Das riecht hier komisch", (("Das", "Gas"),))


def test_a_street_is_spelled_as_the_centre_does():
    found = hear("Unfall in der Maierhofstraße", 0.95, ["Meyerhofstraße", "Am Anger"])
    assert found.doubted == (("Meyerhofstraße", "Maierhofstraße"),)


def test_an_unsure_word_is_marked_without_its_punctuation():
    found = mended([Heard("Keller", 0.99), Heard("„brennt“.", 0.2), Heard("…", 0.1)])
    assert found.doubted == (("brennt", ""),)


@pytest.mark.parametrize("command", [("install-speech",), ("transcribe", "a.wav")])
def test_without_the_extra_a_command_says_so(cli, monkeypatch, data_dir, command):
    monkeypatch.setattr(model, "find_spec", lambda name: None)
    code, _, error = cli(*command)
    assert (code, "Zusatz „speech“" in error, data_dir.exists()) == (2, True, False)
