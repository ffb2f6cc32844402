"""The mathematics. Nothing here knows Qt."""
