"""The topic `nonlinear`: Newton's method in several unknowns."""
