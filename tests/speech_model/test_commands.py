import json
import shutil
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile

import core
from core.speech import installing, model, recognition
from core.speech.audio import RATE, resampled
from core.speech.voices import Voice, on_the_line, spoken, voice_of
from core.text import words

SAID = "Der Keller brennt und zwei Personen sind noch im Haus."


def keyword(text):
    return core.suggest("he", text)["suggestions"][0]["id"]


@pytest.fixture
def transcribe(cli, installed, tmp_path):
    def run(samples, rate=RATE, subtype="PCM_16"):
        soundfile.write(tmp_path / "a.wav", samples, rate, subtype)
        code, output, error = cli("transcribe", tmp_path / "a.wav", "--json")
        assert (code, error) == (0, "")
        heard = json.loads(output)
        assert heard.keys() == {"text", "doubts"}
        assert all(doubt.keys() == {"word", "other"} for doubt in heard["doubts"])
        return heard["text"]

    return run


@pytest.mark.parametrize(
    ("rate", "subtype", "channels"), [(8000, "ULAW", 1), (44100, "PCM_24", 2), (48000, "FLOAT", 1)]
)
def test_a_wav_file_of_any_usual_form_is_transcribed(transcribe, rate, subtype, channels):
    samples = np.column_stack([resampled(spoken(SAID, Voice()), RATE, rate)] * channels)
    assert keyword(transcribe(samples, rate, subtype)) == "F 2 Y"


@pytest.mark.parametrize("speaker", ["man", "child"])
def test_a_caller_can_be_understood_on_the_line(transcribe, speaker):
    assert keyword(transcribe(on_the_line(spoken(SAID, voice_of(speaker, "Probe", 0.5))))) == "F 2 Y"


@pytest.mark.parametrize(
    "samples",
    [
        np.zeros(0),
        np.zeros(3 * RATE),
        np.random.default_rng(1).normal(0, 0.05, 4 * RATE),
        0.2 * np.sin(np.arange(3 * RATE) * 2 * np.pi * 50 / RATE),
    ],
    ids=["empty", "silence", "hiss", "hum"],
)
def test_where_nobody_speaks_the_text_is_empty(transcribe, samples):
    assert transcribe(samples) == ""


def test_nothing_is_lost_beyond_the_models_thirty_seconds(transcribe):
    last = "Ein Mann ist bewusstlos."
    samples = np.concatenate([spoken(SAID, Voice()), np.zeros(25 * RATE), spoken(last, Voice())])
    text = transcribe(samples)
    assert (keyword(text), words(text)[-4:]) == ("F 2 Y", words(last))


def test_where_the_model_starts_over_in_a_short_window_the_full_one_decides(transcribe, monkeypatch):
    monkeypatch.setattr(recognition, "_LEAST_SECONDS", 0)
    monkeypatch.setattr(recognition, "_SILENT_SECONDS", 1)
    said = spoken("Küchenbrand in Mehrfamilienhaus mit fünf Verletzten", voice_of("man", "15"))
    assert transcribe(said).count("Verletzten") == 1


@pytest.mark.parametrize(
    ("beams", "chosen"),
    [
        (("ĠDie ĠKeller bre m se", "ĠDer ĠKeller Ġb ren nt"), 1),
        (("ĠDer ĠKeller Ġb ren nt Ġnie", "ĠDer ĠKeller Ġb ren nt"), 0),
    ],
)
def test_usage_chooses_among_beams_but_drops_no_denial(fetched, beams, chosen):
    tokens = json.loads((fetched / "vocabulary.json").read_bytes())
    numbers = [[tokens.index(token) for token in beam.split()] for beam in beams]
    result = SimpleNamespace(sequences_ids=numbers, scores=[-0.3, -0.4])
    assert recognition.Recogniser(fetched)._likeliest(result) == numbers[chosen]


def test_a_caller_spells_out_pkw():
    assert len(spoken("Ein Pkw", Voice())) == pytest.approx(len(spoken("Ein Peh Kah Weh", Voice())), rel=0.1)


def test_bad_sound_files_are_refused_with_their_cause(cli, installed, tmp_path):
    (tmp_path / "text.wav").write_text("Keller brennt")
    soundfile.write(tmp_path / "long.wav", np.zeros(121 * 8000), 8000)
    for name, cause in (("text", "keine WAV-Datei"), ("long", "länger als 120"), ("gone", "nicht vorhanden")):
        code, _, error = cli("transcribe", tmp_path / f"{name}.wav")
        assert (code, cause in error) == (2, True)


def test_without_a_model_the_command_names_the_next_step(cli):
    code, _, error = cli("transcribe", "a.wav")
    assert (code, "install-speech" in error) == (2, True)


def test_the_model_comes_from_a_stick_whole_or_not_at_all(cli, fetched, data_dir, tmp_path):
    stick = shutil.copytree(fetched, tmp_path / "Stick" / model.FOLDER_NAME)
    code, output, _ = cli("install-speech", "--from", stick.parent, "--json")
    folder = data_dir / model.FOLDER_NAME
    assert (code, json.loads(output)) == (0, {"model": "openai/whisper-small", "folder": str(folder)})
    with (stick / "model.bin").open("r+b") as file:
        file.truncate(1000)
    code, _, error = cli("install-speech", "--from", stick)
    assert (code, "Prüfsumme von „model.bin“" in error) == (2, True)
    assert list(data_dir.iterdir()) == [folder]
    assert (folder / "model.bin").stat().st_size == (fetched / "model.bin").stat().st_size


def test_the_installed_model_stays_if_the_new_one_cannot_take_its_place(
    cli, installed, fetched, data_dir, monkeypatch
):
    rename = Path.rename

    def refusing(path, target):
        if path.name == "made":
            raise PermissionError
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", refusing)
    assert (cli("install-speech", "--from", fetched)[0], model.is_installed(data_dir)) == (2, True)


def test_a_download_that_fails_or_differs_installs_nothing(cli, data_dir, tmp_path, monkeypatch):
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever).start()
        monkeypatch.setattr(installing, "SOURCE", f"http://127.0.0.1:{server.server_port}")
        missing = cli("install-speech")
        (tmp_path / "config.json").write_text("{}")
        different = cli("install-speech")
        server.shutdown()
    assert (missing[0], "Fehler 404" in missing[2]) == (2, True)
    assert (different[0], "Prüfsumme" in different[2]) == (2, True)
    assert list(data_dir.iterdir()) == []
