"""The topic `ivp`: initial value problems."""
