"""What an imported list sends."""

from collections import Counter
from datetime import datetime

from core.chain.occasion import Occasion
from core.chain.resolve import resolve

NOON, NIGHT, SUNDAY = datetime(2026, 9, 8, 12), datetime(2026, 9, 8, 23), datetime(2026, 9, 13, 12)
HEAD = "Stichwort;Meldebild;"


def sent(imported, keyword="F 2", zone="", at=NOON, status="alarm", site=""):
    chain = resolve(imported.catalog, keyword, occasion=Occasion(zone, site, at))
    counts = Counter()
    for item in chain.items:
        if item.status == status:
            counts[item.resource + f" @{item.station}" * bool(item.station)] += item.min
    return ", ".join(f"{count} " * (count > 1) + name for name, count in counts.items())


def warned(imported, text):
    return any(text in warning for warning in imported.warnings)
