"""While an unknown word is typed, the lexicon's reading is kept. That must change nothing."""

from core.reading.lexicon.reader import LexiconReading, lexicon_reading
from core.reading.lexicon.terms import is_blank
from core.reading.tokens import tokens_of
from scripts.evaluate import REPORTS, rows_of


def test_a_last_word_that_means_nothing_changes_no_finding():
    reports = [row["text"] for row in rows_of(REPORTS / "tuning.tsv")[::100]]
    begun = [tokens_of(report[:end]) for report in reports for end in range(9, len(report), 3)]
    blank = [tokens for tokens in begun if is_blank(tokens[-1].text)]
    assert len(blank) > 100
    for tokens in blank:
        assert lexicon_reading(tokens).findings({}) == LexiconReading(tokens).findings({}), tokens
