"""The topic `quadrature`: the integral of a formula or of data."""
