"""The application and its window, which put all the rest together."""
