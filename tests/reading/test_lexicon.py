"""A slip in the lexicon would otherwise only show as a word that is never understood."""

import re
from pathlib import Path

import core.call.floor
import core.reading
from core import compiled
from core.reading.lexicon.entries import COUNTED, lexicon
from core.reading.small_words import listed, small_words
from core.situation.facts import vocabulary

FILES = compiled.resources_in("lexicon")
SOURCES = [source for file in FILES.values() for source in file.get("entry", ())]
PHRASES = {
    p for index in (lexicon().phrases, lexicon().overriding) for found in index.values() for p in found
}
ENTRIES = {
    *(entry for entries in lexicon().words.values() for entry in entries),
    *(entry for found in lexicon().expressions.values() for _, entry in found),
    *(phrase.entry for phrase in PHRASES),
}
CLAIMS = [claim for entry in ENTRIES for claim in (*entry.claims.values(), *entry.denied.values())]
FACTS = vocabulary().facts


def test_entries_have_known_keys_and_something_to_match():
    keys = {"words", "phrases", "means", "denied", "is", "rank", "priority", "overrides", "unless"}
    assert [source for source in SOURCES if source.keys() - keys] == []
    assert [source for source in SOURCES if not source.keys() & {"words", "phrases"}] == []


def test_claims_name_values_of_the_facts():
    def is_valid(claim):
        if choices := FACTS[claim.fact].choices:
            return {claim.value, *claim.alternatives} <= choices.keys()
        return claim.value == COUNTED or isinstance(claim.value, int)

    assert [claim for claim in CLAIMS if not is_valid(claim)] == []


def test_every_value_of_every_fact_has_words():
    said = {(claim.fact, claim.value) for claim in CLAIMS}
    values = {(fact.id, value) for fact in FACTS.values() for value in fact.choices}
    # Nobody reports that there is nothing special; only the wizard gets these answers.
    only_answered = {(fact, "no") for fact in ("high_speed", "military", "nuclear_plant", "tunnel")}
    assert values - said == only_answered | {("access", "normal"), ("patient", "none")}


def test_every_event_says_what_kind_it_is():
    assert [entry.claims for entry in ENTRIES if entry.rank and "kind" not in entry.claims] == []


def test_every_group_that_is_used_has_members():
    groups = {"@number", "@address"}.union(*(entry.groups for entry in ENTRIES))
    used = {key for phrase in PHRASES for keys in phrase.needs for key in keys}
    used |= {key for entry in ENTRIES for key in entry.unless | entry.overrides}
    for module in (*Path(core.reading.__file__).parent.rglob("*.py"), Path(core.call.floor.__file__)):
        used |= set(re.findall(r'"(@[a-z_]+(?:=[a-z]+)?)"', module.read_text(encoding="utf-8")))
    assert sorted(key for key in used if key[0] == "@" and key not in groups) == []


def test_words_hold_only_letters_and_digits():
    words = [word for source in SOURCES for word in listed(source.get("words", ""))]
    assert [word for word in words if not re.fullmatch(r"[a-z0-9 ]+\*?|[<>]", word)] == []


def test_no_entry_lists_a_word_twice():
    for source in SOURCES:
        words = [word.strip() for word in re.split(r"[,\n]", source.get("words", "").lower()) if word.strip()]
        assert [word for word in set(words) if words.count(word) > 1] == []


def test_no_word_is_hidden_by_a_spelling():
    assert sorted(small_words().spellings.keys() & lexicon().words.keys()) == []


def test_choices_name_facts_and_their_values():
    for fact, values in lexicon().precedence.items():
        assert set(values) <= FACTS[fact].choices.keys()
    assert compiled.resource("facts")["fits"].keys() <= FACTS.keys()
    for branch in vocabulary().branches:
        parent, _, value = branch.rpartition("=")
        assert value in FACTS[parent or "kind"].choices
    assert lexicon().goes_with.keys() == FACTS["kind"].choices.keys()
