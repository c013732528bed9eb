"""The workspace for a centre's own catalogs."""
