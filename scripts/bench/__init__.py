"""Each module has `measure()`, which returns rows of name, value and unit."""
