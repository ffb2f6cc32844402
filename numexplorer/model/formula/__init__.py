"""The formula language: read by our own grammar, and never handed to eval."""
