"""What all workspaces share: the main window, the session, theme, dialogs, printing."""

import builtins

import PySide6  # noqa: F401

# PySide hooks every later import and reads that module's source, for a `__feature__` that we do not use.
builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
