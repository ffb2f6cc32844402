"""The topic `bvp`: boundary value problems."""
