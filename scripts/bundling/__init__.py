"""Builds, trims and checks the one-folder bundle."""
