import subprocess
from functools import partial

import pytest
import soundfile

from core.progress import silent
from core.speech import model
from core.speech.audio import RATE, is_silent
from core.speech.devices import Recording
from core.speech.installing import install
from core.speech.voices import Voice, spoken
from scripts.measure_speech import MODEL_HOME
from scripts.virtual_audio import MOUTH, virtual_audio
from ui.speech import push_to_talk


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
def keys(qapp):
    """Real keys, which repeat while they are held: `keys("keydown", "ctrl+space")`."""
    assert qapp.platformName() == "xcb", "Run scripts/test-speech, or the keys go to your own desktop."

    def send(*arguments):
        subprocess.run(["xdotool", *arguments], check=True)

    yield send
    send("keyup", "ctrl+space")


@pytest.fixture
def until(qtbot):
    """Waits for a state, however slow the machine is."""
    return partial(qtbot.waitUntil, timeout=120_000)


@pytest.fixture
def recordings(monkeypatch):
    made = []
    monkeypatch.setattr(push_to_talk, "Recording", lambda: made.append(Recording()) or made[-1])
    return made


@pytest.fixture
def speak(qtbot, keys, until, recordings, tmp_path):
    """Holds the key, says a text into the microphone, and lets go once all of it has arrived."""

    def has_ended():
        qtbot.wait(100)
        sound = recordings[-1].so_far()
        return not is_silent(sound) and is_silent(sound[-RATE:])

    def say(text):
        soundfile.write(tmp_path / "said.wav", spoken(text, Voice()), RATE)
        recordings.clear()
        keys("keydown", "ctrl+space")
        until(lambda: bool(recordings) and len(recordings[-1].so_far()) > RATE // 2)
        with subprocess.Popen(["paplay", "--device", MOUTH, tmp_path / "said.wav"]) as player:
            until(lambda: player.poll() is not None)
        until(has_ended)
        keys("keyup", "ctrl+space")

    return say
