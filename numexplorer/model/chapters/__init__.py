"""A folder for each chapter, and in it one for each topic. A chapter may use the methods of those before it."""
