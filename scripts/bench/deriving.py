"""Saving an edit and settling a row of the review, for a short and a long list."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time

from core.authoring.deriving.derive import Derivation
from core.authoring.editing.entries import with_entry
from core.authoring.editing.rechecking import rechecked
from core.authoring.loading import import_file
from core.authoring.reviewing.self_test import choices, probes, results
from core.authoring.reviewing.settling import settled
from core.catalog.model import Catalog, Item
from core.library import Library
from core.store import Store
from core.tables import write_xlsx
from scripts.bench.catalogs import ENTRIES, keyword_list

_EDITS = 20


def _saved(library: Library, edit: Callable[[Catalog], Catalog]) -> float:
    """As the window does it: change, check, save and read back. In milliseconds."""
    before, start = library.catalog("list"), process_time()
    library.save_catalog(rechecked(before, edit(before)))
    library.catalog("list")
    return (process_time() - start) * 1000


def _retitled(catalog: Catalog, key: str) -> Catalog:
    return with_entry(catalog, replace(catalog.entries[key], title="Geändert"))


def _with_one_more(catalog: Catalog, key: str) -> Catalog:
    entry = catalog.entries[key]
    return with_entry(catalog, replace(entry, items=(*entry.items, Item("RTW"))))


def _figures(size: int) -> Iterator[tuple[str, float, str]]:
    with TemporaryDirectory() as name, Store.open(Path(name), datetime.now(UTC)) as store:
        path, library = Path(name) / "list.xlsx", Library(store)
        write_xlsx(path, {"AAO": keyword_list()[: size + 1]})
        library.save_catalog(import_file(path, "list").catalog)
        catalog = library.catalog("list")
        for name, edit in (("title", _retitled), ("longer chain", _with_one_more)):
            times = [
                _saved(library, partial(edit, key=key)) for key in list(catalog.entries)[:: size // _EDITS]
            ]
            yield f"Saving a {name}, {size:,} entries, median", median(times), "ms"
        derivation = Derivation(catalog)
        keys = [
            partial(
                settled, derivation=derivation, probe=result.probe, keyword=choices(derivation, result)[-1]
            )
            for result in results(catalog, probes(catalog, derivation))[:_EDITS]
            if result.keyword
        ]
        times = [_saved(library, key) for key in keys]
        yield f"Rules, {size:,} entries", len(catalog.rules), "rows"
        yield f"Settling a row with another keyword, {size:,} entries, median", median(times), "ms"


def measure() -> list[tuple[str, float, str]]:
    return [figure for size in (100, ENTRIES) for figure in _figures(size)]


if __name__ == "__main__":
    for figure in measure():
        print("{}: {:.1f} {}".format(*figure))
