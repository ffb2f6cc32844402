"""The kinks and flares that no survey can find beforehand, since they depend on the unknowns."""

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import System
from numexplorer.model.chapters.odes.ivp.radau import TINY, Rule
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.formula.program import Program
from numexplorer.model.formula.tree import is_e, post_order
from numexplorer.model.truth.switches import parts_in, switches_at

_KINKED = {"abs", "sign", "floor", "ceil", "min", "max", "if_positive", "unless_positive"}
_SHARES = np.linspace(0, 1, 129)
_NOISE = 1e-10  # of a switch's size within the step


class Kinks:
    def __init__(self, system: System, rule: Rule) -> None:
        surveyed, variables = set(parts_in(system.variable, system.slopes)), [system.variable, *system.names]
        nodes = [node for node in post_order(system.slopes) if node not in surveyed]
        kinked = [node for node in nodes if node.op in _KINKED]
        powers = [node for node in nodes if node.op == "exp" or (node.op == "^" and is_e(node.args[0]))]
        self.exist, self._rule = bool(kinked), rule
        self._switches = [Program([switch], variables, DOUBLE) for node in kinked for switch in switches_at(node)]
        self._exponents = [Program([node.args[-1]], variables, DOUBLE) for node in powers]

    def is_grazed(self, t: float, end: float, xs: Doubles) -> bool:
        """Does a switch cross 0, or an exponential flare up, between two nodes? A diode does, at a wave's crest."""

        def along(formula: Program, shares: Doubles) -> Doubles:
            (values,) = formula(t + (end - t) * shares, *(self._rule.basis(shares) @ xs).T)
            return np.ones(len(shares)) * values

        def highest(formula: Program, sign: float) -> float:
            k = int((sign * along(formula, _SHARES)).argmax())
            about = np.linspace(_SHARES[max(k - 1, 0)], _SHARES[min(k + 1, len(_SHARES) - 1)], len(_SHARES))
            return float((sign * along(formula, about)).max())

        for switch in self._switches:
            at_nodes = along(switch, self._rule.nodes)
            is_one_sided = (at_nodes > 0).all() or (at_nodes < 0).all()  # else the step's own error shows the kink
            if is_one_sided and highest(switch, -np.sign(at_nodes[0])) > _NOISE * abs(at_nodes).max():
                return True
        return any(
            highest(exponent, 1) > max(along(exponent, self._rule.nodes).max() + 1, np.log(TINY))
            for exponent in self._exponents
        )
