"""The parts of a catalog that test facts: rules, conditions, scales and the figures that they name."""

from collections.abc import Mapping
from dataclasses import dataclass

PROPOSED = "proposed"  # the origin of a rule that an import derived and nobody has confirmed


@dataclass(frozen=True)
class Condition:
    text: str
    when: str = ""  # alternatives are separated by ";"


@dataclass(frozen=True)
class Setting:
    text: str
    default: int
    min: int
    max: int


@dataclass(frozen=True)
class Scale:
    fact: str
    steps: Mapping[int, str]


@dataclass(frozen=True)
class Rule:
    """One row of the decision table. The first row that holds gives the keyword."""

    when: str
    then: str  # empty where a planner has said that the case has no keyword
    gap: str = ""  # what the keyword does not cover
    covers: tuple[str, ...] = ()  # dangers that it provides for although `when` does not test them
    lacks: tuple[str, ...] = ()  # dangers that `when` tests, and that it does not provide for
    add: tuple[str, ...] = ()  # entries or units to offer with it
    origin: str = ""  # "composed" from suffixes, or "proposed" by an import and not yet confirmed


@dataclass(frozen=True)
class Remedy:
    """What to offer when a keyword does not provide for a danger."""

    danger: str
    add: str
    unit: str  # a chain with as many of this unit as `add` has needs no remedy
    when: str = ""
