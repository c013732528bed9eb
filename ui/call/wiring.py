"""What the keys and clicks in the panes of a CallView do to its call."""

from functools import partial

from core.call.state import Call
from core.decision.wizard import Question
from ui.call.host import Host
from ui.call.operations import Operations


def connect_panes(view: Host, do: Operations) -> None:
    report, suggestions, wizard, chain = view.report, view.suggestions, view.wizard, view.chain
    report.typed.connect(partial(_typed, view))
    report.stepped.connect(suggestions.step)
    report.entered.connect(partial(_entered, view, do))
    report.escaped.connect(suggestions.rest)
    suggestions.chosen.connect(do.choose)
    wizard.answered.connect(view.answer)
    wizard.withdrawn.connect(lambda fact: view.change(view.call.withdrawn(fact)))
    wizard.number_meant.connect(partial(_retype, view))
    wizard.caller_asked.connect(partial(_ask_caller, view))
    chain.requested.connect(lambda command: do.acts()[command]())
    chain.example_wanted.connect(do.keep_example)
    chain.retry_wanted.connect(view.reassess)
    chain.addition_wanted.connect(do.add)
    chain.addition_removed.connect(lambda place: view.change(view.call.removing(place)))
    chain.switched.connect(lambda key, active: view.change(view.call.switching(key, active)))
    view.advice.guidance_wanted.connect(view.guiding.lead_to)


def _typed(view: Host, report: str) -> None:
    view.suggestions.rest()
    view.change(view.call.typed(report))


def _entered(view: Host, do: Operations, adding: bool) -> None:
    current, entry = view.suggestions.current(), view.suggestions.current_entry()
    if adding and entry:
        do.add(entry)
    elif current and current.act:
        current.act()
    else:
        view.wizard.setFocus()


def _retype(view: Host, before: Call, number: str) -> None:
    view.change(before)
    view.report.go_on_with(number)


def _ask_caller(view: Host, question: Question) -> None:
    if view.caller and (option := view.caller(question)) is not None:
        view.answer(question, option)
