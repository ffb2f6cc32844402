"""The topic `roots`: f(x) = 0 by iteration."""
