"""The kinks that no survey can find beforehand, since they depend on the unknowns."""

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import System
from numexplorer.model.chapters.odes.ivp.radau import Rule
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.formula.program import Program
from numexplorer.model.formula.tree import post_order
from numexplorer.model.truth.switches import parts_in, switches_at

_KINKED = {"abs", "sign", "floor", "ceil", "min", "max", "if_positive", "unless_positive"}
_SHARES = np.linspace(0, 1, 129)
_NOISE = 1e-10  # of a switch's size within the step


class Kinks:
    def __init__(self, system: System, rule: Rule) -> None:
        surveyed, variables = set(parts_in(system.variable, system.slopes)), [system.variable, *system.names]
        kinked = [node for node in post_order(system.slopes) if node.op in _KINKED and node not in surveyed]
        self.exist, self._rule = bool(kinked), rule
        self._switches = [Program([switch], variables, DOUBLE) for node in kinked for switch in switches_at(node)]

    def is_grazed(self, t: float, end: float, xs: Doubles) -> bool:
        """Does a switch cross 0 and return between two nodes, as when a diode conducts only at the crest of a wave?"""

        def along(switch: Program, shares: Doubles) -> Doubles:
            (values,) = switch(t + (end - t) * shares, *(self._rule.basis(shares) @ xs).T)
            return np.ones(len(shares)) * values

        for switch in self._switches:
            at_nodes, shares = along(switch, self._rule.nodes), _SHARES
            if not ((at_nodes > 0).all() or (at_nodes < 0).all()):  # the step's own error shows that
                continue
            for _ in range(2):  # the second look is about the nearest approach
                values = along(switch, shares) * np.sign(at_nodes[0])
                k = int(values.argmin())
                if values[k] < -_NOISE * abs(at_nodes).max():
                    return True
                shares = np.linspace(shares[max(k - 1, 0)], shares[min(k + 1, len(shares) - 1)], len(shares))
        return False
