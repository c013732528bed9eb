"""`python -m core.build` checks the sources under resources/ and compiles catalogs.sqlite."""

import hashlib
import json
import os
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from core import compiled, paths
from core.catalog.check import checked_catalog
from core.catalog.folder import read_catalog_folder, read_toml
from core.catalog.model import Catalog, Item
from core.catalog.schema import UnitSource, check_shape
from core.catalog.source import units_from
from core.errors import UserError
from core.reading.lexicon.indexing import indexed
from core.search.index import Index
from core.search.texts import filler_from
from core.situation.facts import vocabulary_from

ORDER = ("sh", "by", "enz", "he", "rlp")
_ENTRY_COLUMNS = ("id", "code", "title", "kind", "initial")


def source_digest(resources: Path) -> str:
    """Changes with any source, so a test can tell that the compiled file is stale."""
    digest = hashlib.sha256()
    for name, path in _toml_files(resources).items():
        digest.update(f"{name}\0{path.read_text(encoding='utf-8')}\0".encode())
    return digest.hexdigest()


def build(resources: Path, target: Path) -> list[Catalog]:
    """Leaves `target` as it was unless every source is in order."""
    shared = {
        name: read_toml(path)
        for name, path in _toml_files(resources).items()
        if not name.startswith("catalogs/")
    }
    for name, unit in shared["units"]["units"].items():
        check_shape(UnitSource, unit, f"Das Einsatzmittel „{name}“")
    units, facts = units_from(shared["units"]), vocabulary_from(shared["facts"])
    folders = sorted((path.parent for path in resources.glob("catalogs/*/catalog.toml")), key=_position)
    sources = [read_catalog_folder(folder) for folder in folders]
    catalogs = [checked_catalog(source, units, facts) for source in sources]

    lexicon = {name: body for name, body in shared.items() if name.startswith("lexicon/")}
    shared["indexed/lexicon"] = indexed(lexicon, facts)
    shared["indexed/signs"] = indexed({"signs": shared["guidance/signs"]}, facts)
    filler = filler_from(shared["search"])
    shared |= {f"indexed/search/{one.id}": Index(one, filler=filler).record() for one in catalogs}

    draft = target.with_name(f"{target.name}.{os.getpid()}.tmp")
    db = Database(draft, recreate=True, execute_plugins=False)
    try:
        db.execute("PRAGMA synchronous = OFF")
        db.execute(f"PRAGMA user_version = {compiled.FORMAT}")
        db.table("build").insert({"source_digest": source_digest(resources)})
        db.table("resources").insert_all(
            ({"name": name, "body": _json(body)} for name, body in shared.items()), pk="name"
        )
        for position, (catalog, source) in enumerate(zip(catalogs, sources, strict=True)):
            _write_catalog(db, position, catalog, source)
    finally:
        db.close()
    draft.replace(target)
    return catalogs


def _write_catalog(db: Database, position: int, catalog: Catalog, source: dict[str, Any]) -> None:
    heading = {key: getattr(catalog, key) for key in ("id", "name", "edition", "title", "status")}
    body = _json({key: value for key, value in source.items() if key != "entries"})
    db.table("catalogs").insert({**heading, "position": position, "body": body}, pk="id")
    entries, items = [], []
    forms: dict[Item, int] = {}  # Most items repeat. Those of one form are read once.
    for place, entry in enumerate(catalog.entries.values()):
        rest = asdict(entry)
        for item, row in zip(entry.items, rest.pop("items"), strict=True):
            form = forms.setdefault(item, len(forms))
            items.append({"catalog": catalog.id, "entry": entry.id, "form": form, **row})
        columns = {key: rest.pop(key) for key in _ENTRY_COLUMNS}
        stated = {key: value for key, value in rest.items() if value}
        entries.append({"catalog": catalog.id, "position": place, **columns, "body": _json(stated)})
    db.table("entries").insert_all(entries, pk=("catalog", "id"))
    db.table("items").insert_all(items, columns={"max": int})


def _toml_files(resources: Path) -> dict[str, Path]:
    files = {
        path.relative_to(resources).with_suffix("").as_posix(): path for path in resources.rglob("*.toml")
    }
    return dict(sorted(files.items()))


def _position(folder: Path) -> tuple[int, str]:
    return ORDER.index(folder.name) if folder.name in ORDER else len(ORDER), folder.name


def _json(body: object) -> str:
    return json.dumps(body, ensure_ascii=False, separators=(",", ":"))


if __name__ == "__main__":
    try:
        for built in build(paths.RESOURCES, paths.COMPILED):
            print(f"{built.id}: {len(built.entries)} Einträge, {len(built.rules)} Regeln")
    except UserError as failure:
        print(failure, file=sys.stderr)
        sys.exit(2)
