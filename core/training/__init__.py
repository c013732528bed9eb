"""Drills with a simulated caller, their grading, flash cards, and the tools of the trainer."""
