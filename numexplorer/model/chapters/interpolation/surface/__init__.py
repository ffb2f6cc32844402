"""The topic `surface`: interpolation on a grid, along y and then along x."""
