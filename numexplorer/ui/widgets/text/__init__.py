"""Words and typeset mathematics."""
