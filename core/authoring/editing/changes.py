"""Changes to a catalog as a whole. Every edit returns a new one, so that undoing is going back to the old."""

from collections.abc import Collection
from dataclasses import replace

from core.authoring.importing.keyword_rows import MAX_CODE
from core.catalog.check import faults
from core.catalog.model import Catalog
from core.catalog.source import shared_units
from core.errors import UserError
from core.text import words

MAX_ID = 60


def check_id(catalog_id: str) -> None:
    if not 0 < len(catalog_id) <= MAX_ID or catalog_id != catalog_id.strip() or not catalog_id.isprintable():
        raise UserError(
            f"Die Kennung eines Katalogs braucht 1 bis {MAX_ID} Zeichen, ohne Leerzeichen am Rand."
        )


def free_id(name: str, taken: Collection[str]) -> str:
    base = "-".join(words(name))[: MAX_ID - 5] or "katalog"
    candidates = (f"{base}-{number}" if number > 1 else base for number in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def checked(catalog: Catalog) -> Catalog:
    if found := faults(catalog):
        raise UserError("\n".join(["So wäre der Katalog fehlerhaft:", *found[:20]]))
    return catalog


def with_heading(catalog: Catalog, name: str) -> Catalog:
    if not 0 < len(name.strip()) <= MAX_CODE:
        raise UserError(f"Der Name eines Katalogs braucht 1 bis {MAX_CODE} Zeichen.")
    return replace(catalog, name=name.strip())


def empty_catalog(catalog_id: str, name: str) -> Catalog:
    return Catalog(catalog_id, name, units=shared_units())


def copy_of(catalog: Catalog, catalog_id: str, name: str) -> Catalog:
    edition = f"Eigene Fassung nach {catalog.name}" + f", {catalog.edition}" * bool(catalog.edition)
    return replace(with_local_figures(catalog), id=catalog_id, name=name, edition=edition)


def with_local_figures(catalog: Catalog) -> Catalog:
    """The centre's figures and plans become the catalog's own, so that they travel with it."""
    figures = {key: value for key, value in catalog.figures.items() if key in catalog.local}
    settings = {
        key: replace(old, default=figures.get(key, old.default)) for key, old in catalog.settings.items()
    }
    units = {
        name: replace(old, crew=figures.get(f"crew.{name}", old.crew)) for name, old in catalog.units.items()
    }
    return replace(catalog.with_plans_inside(), settings=settings, units=units, local={}, own_examples=None)
