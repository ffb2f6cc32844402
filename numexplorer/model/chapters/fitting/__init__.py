"""Chapter 4: least squares."""
