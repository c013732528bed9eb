"""Incidents, their units and their journal. See docs/dispatch.md."""
