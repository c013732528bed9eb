"""Text search over codes, titles, example terms and abbreviations."""
