"""Catalogs as data: entries, items, units and rules."""
