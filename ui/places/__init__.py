"""The location field, and the gazetteer that it searches."""
