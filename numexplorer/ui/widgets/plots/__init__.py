"""Plots, and drawing in them."""
