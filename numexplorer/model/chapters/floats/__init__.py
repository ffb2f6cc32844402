"""Chapter 1: how numbers are stored, and what rounding does to a formula."""
