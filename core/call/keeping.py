"""Keeping a call as an example when the dispatcher has overruled the proposal."""

from datetime import datetime

from core.call.assessment import Assessment
from core.errors import UserError
from core.store import Store


def is_overruled(assessment: Assessment) -> bool:
    """Choosing a keyword where none was proposed counts too."""
    call, proposed = assessment.call, assessment.suggestions[:1]
    return bool(call.chosen and call.report.strip()) and all(it.id != call.chosen for it in proposed)


def keep_example(store: Store, assessment: Assessment, now: datetime) -> str:
    """Returns the keyword. It is the first alarm's: raising and additions answer to later news."""
    from core.examples import storage
    from core.examples.gist import gist_of

    report, keyword = assessment.call.report.strip(), assessment.call.chosen
    if not gist_of(report).words:
        raise UserError("Für ein Beispiel fehlt eine Meldung, die sagt, was geschehen ist.")
    if keyword is None or not is_overruled(assessment):
        raise UserError("Für ein Beispiel wählen Sie zuerst ein anderes Stichwort als den Vorschlag.")
    storage.add(store, assessment.catalog.id, [(report, keyword, 1.0)], "kept", now)
    return keyword
