"""Chapter 6: integration."""
