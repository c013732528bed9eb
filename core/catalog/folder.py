"""Reads a catalog's folder of TOML files into one source."""

import tomllib
from collections.abc import Iterator, Set
from pathlib import Path
from typing import Any

from core.catalog.schema import RemedySource, RuleSource, Strict, check_shape
from core.errors import UserError


class _EntryFile(Strict):
    group: str = ""
    entry: list[dict[str, Any]]


class _Row(RuleSource):
    when: str = ""
    compose: bool = False


class _Table(Strict):
    when: str = ""
    rules: list[_Row]


class _Suffix(Strict):
    when: str
    text: str
    after: str = ""


class _RuleFile(Strict):
    presets: dict[str, str] = {}
    suffixes: list[_Suffix] = []
    remedies: list[RemedySource] = []
    table: list[_Table] = []


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise UserError(f"{path} ist nicht lesbar: {error}") from error


def read_catalog_folder(folder: Path) -> dict[str, Any]:
    source = read_toml(folder / "catalog.toml")
    source["entries"] = []
    for path in sorted(folder.glob("*.toml")):
        if path.name not in ("catalog.toml", "rules.toml"):
            body = read_toml(path)
            check_shape(_EntryFile, body, str(path))
            source["entries"] += [{"group": body.get("group", ""), **entry} for entry in body["entry"]]
    if (path := folder / "rules.toml").exists():
        body = read_toml(path)
        check_shape(_RuleFile, body, str(path))
        source["rules"] = list(_rules(body, {entry.get("id") for entry in source["entries"]}))
        source["remedies"] = body.get("remedies", [])
        for condition, when in body.get("presets", {}).items():
            if condition not in source.get("conditions", {}):
                raise UserError(f"{path}: Die Bedingung „{condition}“ steht nicht in catalog.toml.")
            source["conditions"][condition]["when"] = when
    return source


def _rules(body: dict[str, Any], ids: Set[str]) -> Iterator[dict[str, Any]]:
    """Flat rows. A composed row becomes one row for each suffix that the catalog lists, then itself."""
    for table in body.get("table", ()):
        for row in table["rules"]:
            rule = row | {"when": f"{table.get('when', '')} {row.get('when', '')}".strip()}
            if composing := rule.pop("compose", False):
                rule["origin"] = "composed"
            for suffix in body.get("suffixes", ()) if composing else ():
                composed = f"{rule['then']} {suffix['text']}".strip()
                if composed in ids and composed.startswith(suffix.get("after", "")):
                    yield rule | {"when": f"{rule['when']} {suffix['when']}", "then": composed}
            yield rule
