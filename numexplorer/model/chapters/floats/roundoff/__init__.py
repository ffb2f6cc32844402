"""The topic `roundoff`: a formula's rounding errors, an operation at a time."""
