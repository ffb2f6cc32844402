"""The topic `derivative`: difference formulas."""
