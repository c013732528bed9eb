from core.call.state import Call
from core.examples import storage
from core.examples.votes import votes
from ui.call.view import CallView


def kept(session):
    return [(it.report, it.keyword, it.origin) for it in storage.listing(session.store, "enz")]


def offered(view):
    return "Als Beispiel merken" in [spot.key for spot in view.chain.spots()]


def test_one_key_keeps_an_overruled_call(desk):
    desk.type("Keller brennt")
    desk.press("Shift+F7")
    assert "anderes Stichwort" in desk.status and not offered(desk.view)
    desk.view.do.choose("F2 Keller")
    desk.press("Shift+F7")
    assert not offered(desk.view) and not kept(desk.session)
    desk.view.do.choose("F2 Wohnung")
    desk.press("Shift+F7")
    assert "als Beispiel für F2 Wohnung gemerkt" in desk.status
    assert kept(desk.session) == [("Keller brennt", "F2 Wohnung", "kept")]
    assert (desk.view.call.report, desk.chain.id) == ("Keller brennt", "F2 Wohnung")
    assert votes(desk.view.catalog, "keller brennt")[0].keyword == "F2 Wohnung"


def test_the_button_does_the_same_but_needs_a_report(desk):
    desk.view.do.choose("F2 Wohnung")
    desk.press("Shift+F7")
    assert "fehlt eine Meldung" in desk.status and not offered(desk.view)
    desk.type("Keller brennt")
    desk.click(desk.view.chain, "Als Beispiel merken")
    assert len(kept(desk.session)) == 1


def test_a_view_in_another_workspace_keeps_nothing(desk, qtbot):
    view = CallView(desk.session, desk.session.catalog)
    qtbot.addWidget(view)
    view.show()
    view.change(Call().typed("Keller brennt").choosing("F2 Wohnung"))
    view.do.keep_example()
    assert not offered(view) and not kept(desk.session)
