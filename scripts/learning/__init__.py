"""Trains the learned reader and fits the arbiter. docs/guesser.md explains the method."""
