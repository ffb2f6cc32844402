"""The topic `basins`: which root Newton's method reaches from each point of the complex plane."""
