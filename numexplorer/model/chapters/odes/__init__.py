"""Chapter 7: differences, and initial value, boundary value and eigenvalue problems."""
