import os

import pytest

from core.errors import UserError
from core.seats import identity


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return tmp_path


def test_a_seat_is_held_before_and_after_its_folder_exists_and_leaves_no_temporary_file(scratch, data_dir):
    first, second = identity.claim(data_dir, ""), identity.claim(data_dir, "")
    assert (first.key, second.key, data_dir.exists()) == ("1", "2", False)
    data_dir.mkdir()
    second.release()
    third = identity.claim(data_dir, "")
    assert (third.key, len(list(scratch.iterdir()))) == ("2", 1)
    first.release()
    assert list(scratch.iterdir()) == []
    third.release()


@pytest.mark.skipif(os.name == "nt", reason="Windows removes it when its process dies")
def test_the_file_of_a_killed_window_goes_with_the_next(scratch, data_dir):
    (scratch / "meldebild-00000000-platz-00000000.lock").touch()
    identity.claim(data_dir, "").release()
    assert list(scratch.iterdir()) == []


def test_a_named_seat_is_open_only_once(scratch, data_dir):
    held = identity.claim(data_dir, "Funk")
    for _ in range(2):  # A refused window must not take the holder's file away.
        with pytest.raises(UserError, match="schon in einem anderen Fenster"):
            identity.claim(data_dir, "FUNK")
    del held
    assert list(scratch.iterdir()) == []
