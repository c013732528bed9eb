from core.examples import storage
from core.incidents import actions, erasure


def test_erasure_takes_the_caller_out_of_the_example_of_that_call_only(shift):
    report, other = "Hier Frau Koch, 0171 555123, der Keller brennt", "Der Koch hat sich verbrüht"
    storage.add(shift.store, "he", [(report, "F 2", 1.0), (other, "R 1", 1.0)], "kept", shift.now())
    number = shift.open("F 2", report=report, caller="Frau Koch", phone="0171/555123")
    actions.close(shift.store, number, "", shift.now())
    erasure.set_erase_after(shift.store, 0, shift.now())
    erasure.erase_due(shift.store, shift.now())
    reports = [example.report for example in storage.listing(shift.store, "he")]
    assert reports == ["Hier Frau [gelöscht], [gelöscht], der Keller brennt", other]
    assert b"555123" not in shift.stored()
