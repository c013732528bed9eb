"""One change by a dispatcher, as data."""

import json
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from core.store import Author


@dataclass(frozen=True)
class Step:
    uid: str
    name: str  # of a kind: see context.py
    at: datetime
    author: Author
    incident: int | None  # the incident's ref
    arguments: dict[str, Any] = field(repr=False)  # JSON values; `shown` is what the dispatcher saw


def to_json(step: Step) -> str:
    return json.dumps(asdict(step) | {"at": step.at.isoformat()})


def from_json(text: str) -> Step:
    fields = json.loads(text)
    return Step(**fields | {"at": datetime.fromisoformat(fields["at"]), "author": Author(*fields["author"])})
