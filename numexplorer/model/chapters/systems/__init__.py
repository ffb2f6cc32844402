"""Chapter 3: linear and nonlinear systems."""
