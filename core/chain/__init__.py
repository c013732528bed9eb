"""From a keyword to its chain."""
