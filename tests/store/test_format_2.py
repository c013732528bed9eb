"""A store that format 2 wrote must open whole in every later version. Never write the sample again."""

import os
import shutil
from pathlib import Path

import pytest

from core.examples import storage
from core.examples.votes import votes
from core.library import Library
from core.store import Store, backups, recovery

DATA = Path(__file__).parents[1] / "data"
FIRST, SECOND = (DATA / f"format-{number}" / "meldebild.sqlite" for number in (1, 2))


def test_the_examples_survive_backup_and_restore(tmp_path, now):
    shutil.copy(SECOND, tmp_path)
    with Store.open(tmp_path, now) as store:
        recovery.restore(store, backups.make(tmp_path, now).path, now)
        assert [(it.id, it.report, it.keyword, it.origin, it.at) for it in storage.listing(store, "he")] == [
            (3, "Der Maibaum wankt", "H 1", "kept", now),
            (2, "Qualm aus dem Keller", "F 2", "imported", now),
            (1, "Mülltonne brennt im Hof", "F 1", "imported", now),
        ]
        catalog = Library(store).catalog("he")
        found = [votes(catalog, report)[0] for report in ("maibaum wankt", "qualm aus keller")]
        assert [(vote.keyword, vote.strength) for vote in found] == [("H 1", 1), ("F 2", 0.5)]


def test_restoring_a_backup_of_format_1_takes_the_examples_away(tmp_path, now):
    shutil.copy(SECOND, tmp_path)
    with Store.open(tmp_path, now) as store:
        library = Library(store)
        assert votes(library.catalog("he"), "Maibaum wankt")
        recovery.restore(store, Path(shutil.copy(FIRST, tmp_path / "old.sqlite")), now)
        assert not votes(library.catalog("he"), "Maibaum wankt")
        assert library.catalog("musterkreis").entries


def test_commands_that_only_read_migrate_format_1_once(cli, data_dir):
    data_dir.mkdir()
    shutil.copy(FIRST, data_dir)
    for arguments in (("chain", "musterkreis", "F 2 Y"), ("examples", "musterkreis")):
        assert cli(*arguments)[::2] == (0, "")
    assert [backup.reason for backup in backups.listing(data_dir)] == [backups.Reason.MIGRATION]


@pytest.mark.skipif(os.name == "nt", reason="POSIX permissions")
@pytest.mark.parametrize("modes", ["0o555, 0o644", "0o755, 0o444"])
def test_format_1_that_may_not_be_written_is_still_read(spawn, modes):
    output = spawn(f"""
import tempfile
sample = Path({str(FIRST)!r}).read_bytes()
with Store.open(folder, now) as warm:  # Loads everything while the sources may still be read.
    settings.set(warm, "a", 0)
if os.getuid() == 0:  # Permissions do not bind root.
    os.setuid(65534)
with tempfile.TemporaryDirectory() as name:
    file = Path(name, "meldebild.sqlite")
    file.write_bytes(sample)
    list(map(os.chmod, (name, file), ({modes})))
    with Store.open(Path(name), now) as store:
        try:
            settings.set(store, "catalog", "sh")
        except StoreReadOnly:
            print(settings.get(store, "catalog"), store.query("SELECT * FROM examples"))
        print(file.read_bytes() == sample, os.listdir(name))
        list(map(os.chmod, (name, file), (0o755, 0o644)))
        settings.set(store, "catalog", "sh")
        print(settings.get(store, "catalog"))
""").stdout.read()
    assert output == "he []\nTrue ['meldebild.sqlite']\nsh\n"
