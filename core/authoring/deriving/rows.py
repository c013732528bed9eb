"""Says the keyword of every case in few rows.

The table has a layer for each set of circumstances, the weightiest on top. It is built from the bottom,
and in each layer from the widest scene on: a case gets a row only where the rows so far give it another
keyword. A set of scenes is an int with one bit for each.
"""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import cache

from core.authoring.deriving.choosing import Choice
from core.authoring.deriving.circumstances import DANGER, HAZMAT, combinations, in_order, tests_of, weight_of
from core.authoring.deriving.scenes import Scene, of_kind
from core.situation.clauses import Clause, Clauses, holds

Choices = Mapping[Scene, Sequence[tuple[Clauses, Choice]]]  # for each scene, the weightiest case first


@dataclass(frozen=True)
class Row:
    scene: Clauses
    circumstances: Clauses
    choice: Choice
    takes: int  # the scenes that it holds in
    touches: int  # and those that it holds in with a further fact: the cellar of a hospital

    @property
    def tests(self) -> Clauses:
        return tests_of(self.scene, self.circumstances)


def rows_for(kind: str, choices: Choices) -> list[Row]:
    scenes = of_kind(kind)
    stated = {clauses for scene in scenes for clauses, _ in choices[scene]}
    layers = {*stated, *combinations({clause for clauses in stated for clause in clauses})}
    layers |= {
        in_order({*_brought(scene, layers), *clauses}) for scene in scenes for clauses, _ in choices[scene]
    }
    # A scene that has a danger by itself is seen to in the layers with that danger.
    brought = {scene: _brought(scene, layers) for scene in scenes}
    singles = {clause for layer in layers for clause in layer}
    # Layers are looked up by number, since the hash of their clauses is worked out anew each time.
    numbers = {layer: number for number, layer in enumerate(layers)}
    cases = [
        (1 << place, scene, [(numbers[clauses], one) for clauses, one in choices[scene]])
        for place, scene in reversed(list(enumerate(scenes)))
    ]
    rows: list[Row] = []
    for layer in sorted(layers, key=weight_of):
        implied = _implied(layer, singles)
        holding = {clauses for clauses in layers if implied.issuperset(clauses)}
        held = {numbers[clauses] for clauses in holding}
        wanted = {
            bit: (scene, choice)
            for bit, scene, own in cases
            if implied.issuperset(brought[scene])
            and not _is_ruled_out(scene, layer)
            and (choice := next((one for number, one in own if number in held), None))
        }
        # Nothing milder may take a life in danger, so that layer says its keywords anew.
        is_anew = layer == (DANGER,) and kind == "fire"
        below = [row for row in rows if row.circumstances in holding and not is_anew]
        rows[:0] = _layer(layer, wanted, below)
    return rows


def _layer(layer: Clauses, wanted: Mapping[int, tuple[Scene, Choice]], below: list[Row]) -> list[Row]:
    own: list[Row] = []
    rows = below
    for bit, (scene, choice) in wanted.items():
        if _is_given(choice, bit, rows, is_plain=all(one.fact in scene.values for one in layer)):
            continue
        new = Row(scene.clauses, layer, choice, *reach(scene))
        narrower = [(other, one) for other, (_, one) in wanted.items() if other & new.takes]
        gain = sum(
            (one.keyword == choice.keyword and one.add == choice.add) - _is_given(one, other, rows, False)
            for other, one in narrower
        )
        # Where it is not even known what burns, a detail is not worth a row and all its exceptions.
        if gain > 0 or not layer or layer == (DANGER,) or not below:
            own = _with(own, new, bit)
            rows = [*own, *below]
    return own


def _brought(scene: Scene, layers: Set[Clauses]) -> Clauses:
    return tuple(one for one in (HAZMAT, DANGER) if one.fact in scene.values and (one,) in layers)


def _implied(layer: Clauses, clauses: Set[Clause]) -> set[Clause]:
    """Those that hold wherever the layer does."""
    facts = {one.fact for one in layer}
    lesser = (it for it in clauses for one in layer if one.fact == it.fact and one.low > it.low)
    dangers = [DANGER] * bool(facts & {"trapped", "persons"}) + [HAZMAT] * ("substance" in facts)
    return {*layer, *lesser, *dangers}


def _is_ruled_out(scene: Scene, layer: Clauses) -> bool:
    return any(
        clause.values and not clause.accepts(scene.values.get(clause.fact, clause.values[0]))
        for clause in layer
    )


def _is_given(choice: Choice, scene: int, rows: Sequence[Row], is_plain: bool) -> bool:
    for row in rows:
        if row.touches & scene:
            given = row.choice
            if (
                given.keyword != choice.keyword
                or given.add != choice.add
                or (is_plain and given.gap != choice.gap)
            ):
                return False
            if row.takes & scene:
                return True
    return False


def _with(rows: list[Row], new: Row, scene: int) -> list[Row]:
    """The new row on top, or joined with one that differs only in the values of one fact."""
    for at, row in enumerate(rows):
        is_alike = row.choice[:2] == new.choice[:2] and row.choice.add == new.choice.add
        if is_alike and (both := _either(new.scene, row.scene)):
            joined = replace(row, scene=both, takes=row.takes | new.takes, touches=row.touches | new.touches)
            return [*rows[:at], joined, *rows[at + 1 :]]
        if row.touches & scene:
            break
    return [new, *rows]


@cache
def reach(scene: Scene) -> tuple[int, int]:
    scenes = of_kind(scene.kind)
    earlier = list(enumerate(scenes[: scenes.index(scene) + 1]))
    takes = sum(1 << place for place, other in earlier if _is_within(other, scene))
    return takes, sum(1 << place for place, other in earlier if not _exclude(scene, other))


def _is_within(narrow: Scene, wide: Scene) -> bool:
    own = {clause.fact: clause.values for clause in narrow.clauses}
    is_wider = all(set(own.get(clause.fact, ())) <= set(clause.values) for clause in wide.clauses)
    return is_wider and holds(wide.clauses, narrow.values)


def _exclude(one: Scene, other: Scene) -> bool:
    mine, theirs = _allowed(one), _allowed(other)
    return any(values.isdisjoint(theirs.get(fact, values)) for fact, values in mine.items())


@cache
def _allowed(scene: Scene) -> Mapping[str, frozenset[str]]:
    implied = {fact: (value,) for fact, value in scene.values.items() if isinstance(value, str)}
    stated = {clause.fact: clause.values for clause in scene.clauses if clause.values}
    return {fact: frozenset(values) for fact, values in (implied | stated).items()}


def _either(one: Clauses, other: Clauses) -> Clauses | None:
    if [clause.fact for clause in one] != [clause.fact for clause in other]:
        return None
    pairs = list(zip(one, other, strict=True))
    if sum(mine != theirs for mine, theirs in pairs) != 1:
        return None
    return tuple(
        mine if mine == theirs else Clause(mine.fact, tuple(dict.fromkeys(mine.values + theirs.values)))
        for mine, theirs in pairs
    )
