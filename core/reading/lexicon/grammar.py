"""What the surrounding words do to a term: negate it, doubt it, or make it a mere landmark."""

from typing import Literal

from core.reading.lexicon.terms import Term, neighbour

Run = tuple[int, ...]  # the places of the terms that a phrase matched
Role = Literal["subject", "inside", "at", "beside", "owner"]

_NEGATION_REACH = 6
_PASSED_BY_NEGATION = frozenset(["@filler", "@auxiliary", "@degree", "@perceived", "@or", "@adjective"])
_PASSED_BY_NOBODY = frozenset(["@person", "@preposition", "@vehicle", "@fire=building", "@pronoun"])
_BELONGINGS = frozenset(["@vehicle", "@building=outbuilding", "@farm=barn", "@outdoor=hedge"])
_BEFORE_TOPIC = frozenset(["@conjunction", "@adjective", "nach"])
_CARRYING = frozenset(["@auxiliary", "@carrying"])
_BEFORE_OWNER = frozenset(["@of", "@article", "@adjective"])
_ROLES: dict[str, Role] = {
    "@beside": "beside",
    "@landmark": "beside",
    "@at": "at",
    "@in": "inside",
    "@on": "inside",
    "@from": "inside",
}


def is_negated(terms: list[Term], run: Run) -> bool:
    if any("@negation" in terms[at].keys for at in run):
        return False  # the phrase spells its negation out: "atmet nicht"
    within = any("@negation" in terms[at].keys for at in range(run[0], run[-1]))
    return within or _negated_from_before(terms, run[0]) or _negated_from_behind(terms, run[-1])


def _negated_from_before(terms: list[Term], at: int) -> bool:
    """ "kein offenes Feuer", "weder Rauch noch Flammen", "niemand im Auto eingeklemmt"."""
    about_people = not {"@injured", "@trapped", "@danger"}.isdisjoint(terms[at].keys)
    # "Menschenleben" is its own subject, so the "keine" of "keine Pers. Menschenleben in Gefahr" is used up.
    about_people = about_people and terms[at].text != "menschenleben"
    listed = passed_people = False
    for place in range(at - 1, max(at - _NEGATION_REACH, 0) - 1, -1):
        term = terms[place]
        if term.clause != terms[at].clause:
            break
        if "@negation" in term.keys:
            return not (passed_people and "@not" in term.keys) and not _belongs_to_verb(terms, place)
        if term.spans == terms[at].spans or not _PASSED_BY_NEGATION.isdisjoint(term.keys):
            listed = listed or "@or" in term.keys
        elif about_people and not _PASSED_BY_NOBODY.isdisjoint(term.keys):
            passed_people = True
        elif listed:
            listed = False
        else:
            break
    return False


def _belongs_to_verb(terms: list[Term], at: int) -> bool:
    """The "nicht" of "atmet nicht bewusstlos" and of "reagiert sie nicht und ..." looks back, not ahead."""
    if "@not" not in terms[at].keys:
        return False
    before, after = neighbour(terms, at, -1), neighbour(terms, at, 1)
    if after is not None and after.text == "und":
        return True
    return before is not None and "@negated_behind" in before.keys


def _negated_from_behind(terms: list[Term], at: int) -> bool:
    """ "brennt nicht", "verletzt ist niemand", "Rauch ist nicht zu sehen"."""
    if _is_denied_last(terms, at):
        return True
    negation = None
    for place in range(at + 1, min(at + _NEGATION_REACH + 1, len(terms))):
        term = terms[place]
        if term.clause != terms[at].clause or (negation and "@conjunction" in term.keys):
            break
        if "@negation" in term.keys and "ohne" not in term.keys and not negation:
            negation = term
        elif negation and "@perceived" in term.keys:
            break
        elif _PASSED_BY_NEGATION.isdisjoint(term.keys) and "@pronoun" not in term.keys:
            return False
    if negation is None:
        return False
    if "@smoke" in terms[at].keys and "@auxiliary" in terms[at + 1].keys:
        return True  # "Rauch ist noch keiner"
    # "es brennt keiner da" says who is there; only a word about people takes "keiner".
    return "@nobody" not in negation.keys or not {"@injured", "@trapped", "@danger"}.isdisjoint(
        terms[at].keys
    )


def _is_denied_last(terms: list[Term], at: int) -> bool:
    """ "Atemnot hat sie nach eigener Aussage keine": what comes first is denied by the clause's last word."""
    clause = terms[at].clause
    if any(
        term.clause == clause and _BEFORE_TOPIC.isdisjoint(term.keys) for term in terms[max(at - 2, 0) : at]
    ):
        return False
    rest = [term for term in terms[at + 1 : at + 2 * _NEGATION_REACH] if term.clause == clause]
    if len(rest) > 2 and "@or" in rest[0].keys:
        del rest[:2]  # "verletzt oder eingeschlossen ist keiner"
    if len(rest) < 2 or _CARRYING.isdisjoint(rest[0].keys) or "@negation" not in rest[-1].keys:
        return False
    is_one_statement = all({"@conjunction", "@event", "@verb"}.isdisjoint(term.keys) for term in rest[1:])
    return is_one_statement and not ("@nobody" in rest[-1].keys and "@burning" in terms[at].keys)


def is_owner(terms: list[Term], at: int) -> bool:
    """ "der Lkw von der Brauerei", "ein Lokführer der Bahn"; not "das Dach der Schule"."""
    place = at
    while (before := neighbour(terms, place, -1)) and not _BEFORE_OWNER.isdisjoint(before.keys):
        place -= 1
    between = frozenset[str]().union(*(term.keys for term in terms[place:at]))
    if before is None or "@of" not in between or "@part" in before.keys or "@furnishing" in before.keys:
        return False
    is_belonging = not _BELONGINGS.isdisjoint(before.keys) and "@fire=building" in terms[at].keys
    return "@person" in before.keys or is_belonging


def role_of(terms: list[Term], at: int) -> Role:
    """How a thing takes part: "die Schule brennt", "in der Schule", "an der Schule", "vor der Schule"."""
    owned = False
    for place in range(at - 1, max(at - 6, 0) - 1, -1):
        term = terms[place]
        if term.clause != terms[at].clause:
            break
        if term.spans == terms[at].spans:
            continue
        if role := next((role for key, role in _ROLES.items() if key in term.keys), None):
            return role
        if "@outside" in term.keys or "@road" in term.keys:  # "Parkplatz vom Supermarkt"
            return (
                "beside" if "@fire=building" in terms[at].keys and "@address" not in term.keys else "subject"
            )
        if place == at - 1 and {"@part", "@fire=building"} <= term.keys and role_of(terms, place) == "at":
            return "at"  # "an Fassade MFH"
        if "@of" in term.keys:
            owned = True
        elif owned and "@fire" in term.keys and "@event" not in term.keys:  # "im Keller der Schule"
            role = role_of(terms, place)
            return "inside" if role == "subject" else role
        elif (
            "@filler" not in term.keys and "@adjective" not in term.keys and (term.entries or place < at - 1)
        ):
            break
    return "subject"
