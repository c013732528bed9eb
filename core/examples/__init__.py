"""A centre's own reports with their keywords. See docs/examples.md."""
