"""Counts the words of the reader's corpus, and which follows which, for mending dictation.

`python -m scripts.count_usage` writes resources/usage.json.gz. It reads no tuning or evaluation report.
"""

import gzip
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from core.speech.usage import BREAK, COUNTS, TOKEN, is_address, key_of
from scripts.learning.corpus import asides, labelled

_LEAST_PAIRS = 2


def _reports() -> Iterator[list[tuple[str, bool]]]:
    """Their tokens, each with whether it is about the incident."""
    for one in labelled():
        if one.source != "english":
            yield [(token[0], not one.is_aside(token.start())) for token in TOKEN.finditer(one.text)]
    for text, _ in asides():
        yield [(token, False) for token in TOKEN.findall(text)]


def main() -> None:
    spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
    pairs, common = Counter[tuple[str, str]](), set[str]()
    for report in _reports():
        # Shorthand is in lower case. Its word order is spoken too, but not its abbreviations.
        keys, is_written_out = [BREAK], any(token[0].isupper() for token, _ in report[:1])
        for token, is_incident in report:
            key = key_of(token)
            # A capital at the start of a sentence says little about the word.
            spellings[key][token if token[0].isalpha() else key] += is_written_out * (
                1 if keys[-1] == BREAK else 100
            )
            keys.append(key)
            # A name in the corpus must never replace one that a dispatcher says.
            if is_written_out and (is_incident or not token[0].isupper()) and not is_address(token):
                common.add(key)
        pairs.update(pairwise(keys + [BREAK] * (keys[-1] != BREAK)))
    counts = Counter[str]()
    following: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for (first, second), count in sorted(pairs.items()):
        counts[second] += count
        if count >= _LEAST_PAIRS and first in common and second in common:
            following[first][second] = count
    words = {spellings[key].most_common(1)[0][0]: counts[key] for key in sorted(common)}
    content = json.dumps({"words": words, "pairs": following}, ensure_ascii=False, separators=(",", ":"))
    COUNTS.write_bytes(gzip.compress(content.encode(), mtime=0))


if __name__ == "__main__":
    main()
