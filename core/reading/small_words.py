"""The word lists of resources/reading/, which both readers share."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from core import compiled
from core.text import fold


@dataclass(frozen=True, eq=False)
class SmallWords:
    """All of them folded."""

    lists: Mapping[str, frozenset[str]]  # by their name in scope.toml
    spellings: Mapping[str, str]
    look_alikes: Mapping[str, str]  # by their spelling in lower case
    numbers: Mapping[str, int]
    vague_numbers: Mapping[str, list[int]]
    measures: Mapping[str, tuple[str, float]]
    vitals: Mapping[str, list[list[float]]]  # the critical ranges of each vital sign

    def __getitem__(self, name: str) -> frozenset[str]:
        return self.lists[name]


@cache
def small_words() -> SmallWords:
    files = compiled.resources_in("reading")
    numbers = files["reading/numbers"]
    return SmallWords(
        {name: frozenset(listed(text)) for name, text in files["reading/scope"]["words"].items()},
        spellings={
            variant: fold(standard)
            for standard, variants in files["reading/spellings"]["spellings"].items()
            for variant in listed(variants)
        },
        look_alikes=files["reading/spellings"]["look_alikes"],
        numbers={fold(word): value for word, value in numbers["exact"].items()},
        vague_numbers={fold(word): value for word, value in numbers["vague"].items()},
        measures={
            word: (row["fact"], row["factor"]) for row in numbers["measure"] for word in listed(row["words"])
        },
        vitals={word: row["critical"] for row in numbers["vital"] for word in listed(row["words"])},
    )


def listed(text: str) -> Iterator[str]:
    """The folded items of a list that is separated by commas or line breaks."""
    if not text:
        return iter(())
    # Plain replacement first, because `fold` is slow on a long text with umlauts.
    plain = text.casefold().replace("ä", "a").replace("ö", "o").replace("ü", "u").replace("-", " ")
    return filter(None, map(str.strip, fold(plain).replace("\n", ",").split(",")))
