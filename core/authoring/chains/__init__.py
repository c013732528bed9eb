"""Reads chains as planners write them, for the import, the editor and the plans."""
