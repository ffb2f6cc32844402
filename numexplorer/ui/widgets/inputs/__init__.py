"""What is typed in, chosen and slid."""
