"""Imports and saves a list with the checkout that it is started in, and prints the seconds.

It uses nothing that the release of format 1 lacks, so the same file measures that too.
"""

import sys
from datetime import UTC, datetime
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter


def seconds(path: Path) -> float:
    sys.path.insert(0, str(Path.cwd()))
    from core.library import Library
    from core.store import Store

    module = "loading" if Path("core/authoring/loading.py").exists() else "importing"
    import_file = import_module(f"core.authoring.{module}").import_file
    with TemporaryDirectory() as name, Store.open(Path(name), datetime.now(UTC)) as store:
        start = perf_counter()
        Library(store).save_catalog(import_file(path, "large").catalog)
        return perf_counter() - start


if __name__ == "__main__":
    print(seconds(Path(sys.argv[1])))
