"""Figures, tables and handouts out."""
