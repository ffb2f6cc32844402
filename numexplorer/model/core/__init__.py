"""What every topic is made of. It knows no formula, no arithmetic and no chapter."""
