"""The topic `linear`: Ax = b by elimination."""
