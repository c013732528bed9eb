"""A centre's own catalog: import, editing, check, comparison and export. See docs/own-catalogs.md."""
