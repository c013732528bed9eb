"""A call in progress, as it is saved so that it outlives the program."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from core.call import steps
from core.call.assessment import assess
from core.call.state import Call, call_from_record, call_record
from core.catalog.model import Catalog
from core.errors import UserError


@dataclass(frozen=True)
class Draft:
    catalog: str
    call: Call
    started: datetime | None = None
    stopped: datetime | None = None  # when it was first marked as alarmed

    def call_under(self, catalog: Catalog) -> Call:
        return (
            steps.fitted(self.call, catalog) if catalog.id == self.catalog else self.call.for_other_catalog()
        )


def draft_record(draft: Draft) -> dict[str, Any]:
    times = [time and time.isoformat() for time in (draft.started, draft.stopped)]
    return {"catalog": draft.catalog, "call": call_record(draft.call), "times": times}


def draft_from_record(record: Mapping[str, Any], catalog: Catalog) -> Draft | None:
    """Of a record that is damaged, or that `catalog` cannot assess, the report is rescued."""
    try:
        times = [datetime.fromisoformat(time).astimezone() if time else None for time in record["times"]]
        draft = Draft(record["catalog"], call_from_record(record["call"]), *times)
        assess(catalog, draft.call_under(catalog))
    except (UserError, LookupError, TypeError, ValueError, AttributeError):
        call = record.get("call")
        report = call.get("report") if isinstance(call, dict) else None
        return Draft(catalog.id, Call().typed(report)) if isinstance(report, str) else None
    return draft
