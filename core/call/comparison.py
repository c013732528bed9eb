"""One Situation under several catalogs."""

from collections.abc import Iterable

from core.call.assessment import Assessment, assess
from core.call.state import Call
from core.catalog.model import Catalog
from core.reading.own_words import OwnWord


def compare(
    call: Call, home: Catalog, catalogs: Iterable[Catalog], own_words: tuple[OwnWord, ...] = ()
) -> list[Assessment]:
    """`home` comes first and keeps the dispatcher's choices. The others see only the Situation."""
    others = [catalog for catalog in catalogs if catalog.id != home.id]
    return [
        assess(home, call, own_words),
        *(assess(each, call.for_other_catalog(), own_words) for each in others),
    ]
