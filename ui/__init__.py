"""The window, printing and the command line."""
