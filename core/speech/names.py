"""The centre's names that a dispatcher may say."""

from functools import lru_cache

from core.places.gazetteer import Gazetteer


@lru_cache(maxsize=1)
def names_in(places: Gazetteer) -> tuple[str, ...]:
    towns = (town.name for named in places.towns.values() for town in named)
    names = (*(street.name for street in places.streets), *towns, *(site.name for site in places.all_sites))
    return tuple(name for name in dict.fromkeys(names) if not any(map(str.isdigit, name)))
