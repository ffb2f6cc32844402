"""Tables and matrices from text, however it was typed, pasted or saved."""
