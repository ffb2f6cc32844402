"""The topic `fit`: linear least squares."""
