"""The topic `float`: how one number is stored."""
