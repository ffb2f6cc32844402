"""Reading and writing files. Nothing here knows Qt."""
