"""From the words of a report to findings. docs/language.md describes the steps and the lexicon."""
