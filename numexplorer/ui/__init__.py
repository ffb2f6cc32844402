"""The window. It shows scenes and runs, and computes nothing itself."""
