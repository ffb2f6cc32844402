"""Widgets that every chapter shares."""
