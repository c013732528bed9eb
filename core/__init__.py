"""Meldebild without its window."""
