"""What is kept between keys, or made ahead by the build, must equal what is computed plainly."""

import json
import random
from array import array

import pytest

from core import compiled
from core.catalog.builtin import builtin_catalog
from core.reading.learned.lanes import ONE, Lanes, Layer
from core.reading.learned.weights import weights
from core.reading.lexicon.indexing import indexed
from core.reading.tokens import tokens_of
from core.search.index import Index
from core.situation.facts import vocabulary

STALE = "Run: python -m core.build"


def test_the_larger_lanes_are_picked():
    chance, lanes = random.Random(1), Lanes(50)
    for limit in (2, 2**30 - 1):
        ones, others = (array("i", [chance.randint(-limit, limit) for _ in range(50)]) for _ in range(2))
        larger = lanes.larger(lanes.joined(ones), lanes.joined(others))
        assert list(lanes.apart(larger)) == list(map(max, ones, others))


@pytest.mark.parametrize("count", [1, 50, 51])
@pytest.mark.parametrize("factor", [0.0, 2**-10, 0.3, 7.43, 6201.4])
def test_each_lane_is_scaled_to_the_nearest_whole_number(count, factor):
    chance, lanes, limit = random.Random(3), Lanes(count), int(2**30 / max(factor, 1))
    numbers = array("i", [chance.choice((0, -1, limit, chance.randint(-limit, limit))) for _ in range(count)])
    scaled = lanes.apart(lanes.times(lanes.joined(numbers), factor))
    assert list(scaled) == pytest.approx([one * factor for one in numbers], abs=0.7)


def test_a_product_does_not_depend_on_the_one_before():
    chance, layer = random.Random(2), Layer(weights(), "narrow")
    for size in (40, 10, 1, 40, 40):
        lanes, inputs = Lanes(size), [chance.choice((0, ONE, chance.randint(-ONE, ONE))) for _ in range(size)]
        vector = lanes.joined(array("i", inputs))
        assert layer.product_near(vector) == layer.product(lanes.apart(lanes.times(vector, 256 / ONE)))


@pytest.mark.parametrize("text", ["Brand 2. OG, 1,5 m. Rauch, 3 Pers. drin", "Lkw-Brand, - Halle, "])
def test_a_comma_ends_a_clause_as_a_semicolon_does(text):
    assert tokens_of(text) == tokens_of(text.replace(", ", "; "))


def test_a_text_has_the_same_words_typed_as_pasted():
    text = "Brand im 2. OG, Pers. im Fzg. Danke. 30 m. weit - Lkw-Brand 1, 5 m 2 Öl 3.  Stock"
    typed = [tokens_of(text[:end]) for end in range(len(text) + 1)]
    for end, tokens in enumerate(typed):
        tokens_of("etwas anderes")
        assert tokens_of(text[:end]) == tokens


def test_the_stored_lexicon_is_not_stale():
    fresh = indexed(compiled.resources_in("lexicon"), vocabulary())
    assert json.loads(json.dumps(fresh)) == compiled.resource("indexed/lexicon"), STALE


@pytest.mark.parametrize("name", ["sh", "by", "enz", "he", "rlp"])
def test_a_stored_search_index_is_not_stale(name):
    catalog = builtin_catalog(name)
    stored = Index(catalog, compiled.resource(f"indexed/search/{name}"))
    assert stored.record() == Index(catalog).record(), STALE
