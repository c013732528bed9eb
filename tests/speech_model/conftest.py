import subprocess

import pytest
import soundfile

from core.progress import silent
from core.speech import model
from core.speech.audio import RATE
from core.speech.installing import install
from core.speech.voices import Voice, spoken
from scripts.measure_speech import MODEL_HOME
from scripts.virtual_audio import MOUTH, virtual_audio


@pytest.fixture(scope="session", autouse=True)
def devices():
    with virtual_audio():
        yield


@pytest.fixture(scope="session")
def fetched():
    return install(MODEL_HOME, None, silent)


@pytest.fixture
def installed(fetched, data_dir):
    data_dir.mkdir(exist_ok=True)
    (data_dir / model.FOLDER_NAME).symlink_to(fetched)


@pytest.fixture
def keys(qapp, qtbot):
    """Real keys, which repeat while they are held: `keys("keydown", "ctrl+space")`."""
    assert qapp.platformName() == "xcb", "Run scripts/test-speech, or the keys go to your own desktop."

    def send(*arguments):
        subprocess.run(["xdotool", *arguments], check=True)
        qtbot.wait(100)

    yield send
    send("keyup", "ctrl+space")


@pytest.fixture
def speak(qtbot, window, keys, tmp_path):
    """Holds the key, says a text into the microphone, and lets go."""

    def say(text):
        soundfile.write(tmp_path / "said.wav", spoken(text, Voice()), RATE)
        keys("keydown", "ctrl+space")
        qtbot.waitUntil(lambda: "Aufnahme" in window.push_to_talk.state.text(), timeout=30_000)
        qtbot.wait(500)
        with subprocess.Popen(["paplay", "--device", MOUTH, tmp_path / "said.wav"]) as player:
            qtbot.waitUntil(lambda: player.poll() is not None, timeout=30_000)
        qtbot.wait(300)
        keys("keyup", "ctrl+space")

    return say
