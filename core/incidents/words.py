"""The German words of resources/incidents.toml."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from core import compiled


class Words(NamedTuple):
    doctors: Sequence[str]
    subjects: Mapping[str, str]
    cellar: str
    not_names: Sequence[str]
    patterns: Mapping[str, str]
    abbreviations: Mapping[str, str]  # by pattern


@cache
def german() -> Words:
    return Words(**compiled.resource("incidents"))
