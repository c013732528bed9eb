"""The first reader: words and phrases of resources/lexicon/, and the grammar around them."""
