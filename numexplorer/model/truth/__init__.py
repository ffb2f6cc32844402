"""What the topics share for finding the true answer and judging a method's against it."""
