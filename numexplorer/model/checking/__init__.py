"""Marking a student's own numbers."""
