"""Chapter 5: curves and surfaces through given points."""
