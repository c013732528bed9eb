"""The second reader: a small network, trained on labelled reports. It knows nothing of the lexicon."""
