"""The topic `eigen`: the eigenvalues of a differential equation."""
