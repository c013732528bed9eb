import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest file starts first, so that no worker is left alone with it at the end."""
    items.sort(key=lambda item: not item.nodeid.startswith("tests/reading/test_properties.py"))


@pytest.fixture(autouse=True)
def data_dir(tmp_path_factory, monkeypatch):
    """No test touches the real data folder."""
    folder = tmp_path_factory.mktemp("data") / "Meldebild"
    monkeypatch.setenv("MELDEBILD_DATA_DIR", str(folder))
    for name in ("MELDEBILD_SERVER", "MELDEBILD_SEAT"):
        monkeypatch.delenv(name, raising=False)
    return folder


@pytest.fixture(scope="session")
def cluster():
    from scripts.cluster import Cluster, Server

    if outside_wine := os.environ.get("MELDEBILD_TEST_SERVER"):
        port, password = outside_wine.split()
        yield Server(int(port), password)
    else:
        with Cluster(durable=False) as started:
            yield started


@pytest.fixture
def server_url(cluster):
    """An empty database. A schema of its own is made much faster than a database."""
    name = f"centre_{os.urandom(4).hex()}"
    cluster.execute(f"CREATE SCHEMA {name}")
    return f"{cluster.url()}?options=-csearch_path%3D{name}"


@pytest.fixture(params=["sqlite", "postgresql"])
def either_url(request):
    """Runs a test without a server and with one."""
    return request.getfixturevalue("server_url") if request.param == "postgresql" else ""


@pytest.fixture
def shared(either_url, data_dir):
    from datetime import UTC, datetime

    from core.store import Store, location

    with Store.open(data_dir, datetime.now(UTC)) as local, location.shared_store(local, either_url) as store:
        yield store


@pytest.fixture(scope="session")
def german_app(qapp):
    from ui.app import speak_german

    speak_german(qapp)
    return qapp


@pytest.fixture
def session(german_app, data_dir):
    from ui.shell.session import Session

    opened = Session(data_dir)
    yield opened
    opened.close()


@pytest.fixture
def open_window(qtbot):
    """Opens the real main window on a session, active, so that its shortcuts work."""
    from ui.shell.window import MainWindow

    opened = []

    def open_on(session):
        window = MainWindow(session)
        opened.append(window)
        window.resize(1366, 768)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    yield open_on
    for window in opened:
        window.safekeeping.stop()
        window.hide()
        window.deleteLater()


@pytest.fixture
def window(session, open_window):
    return open_window(session)


@pytest.fixture
def cli(monkeypatch, capsys):
    """Runs the command line in this process, and returns exit code, output and error output."""
    import io
    import sys

    from ui.cli import main

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "argv", ["meldebild", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.StringIO(stdin))
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code or 0, *capsys.readouterr()

    return run
