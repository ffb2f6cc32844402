"""The topic `interpolate`: a curve through points."""
