"""Chapter 2: solving f(x) = 0 by iteration."""
