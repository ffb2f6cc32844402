"""Lessons: the panel, the files, recovery and presenting."""
