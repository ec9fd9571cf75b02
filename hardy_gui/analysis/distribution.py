"""Hardy Cross's iteration, run to machine precision for all stages at once."""

import numpy as np

from hardy_gui.analysis.algebra import Floats, matrix
from hardy_gui.analysis.graph import Graph

# A cycle at least halves the sum of the unbalances, so this bound is never the one that stops it.
_MOST_CYCLES = 120
_CYCLES_BETWEEN_LOOKS = 6


def release_pins(graph: Graph, moments: Floats, couples: Floats) -> Floats:
    """Balance the pinned ends and carry over once: fixed-end moments become propped ones."""
    if not graph.pinned.any():
        return moments
    balance = graph.balance(graph.unbalance(moments, couples)) * graph.pinned[:, None]
    return moments + balance + graph.carry(balance)


def distribute(graph: Graph, moments: Floats, couples: Floats) -> Floats:
    """The sum of every row of the table, from fixed-end moments of (columns, stages).

    A cycle only needs the joints' unbalances, so the member ends are filled in once, at the end.
    """
    receiver, nodes = graph.node[graph.far], len(graph.locked)
    passed_on = -graph.factors * graph.carry_over * graph.balanced[receiver]
    cycle = matrix(receiver, graph.node, passed_on, (nodes, nodes))

    unbalance = graph.unbalance(moments, couples)
    negligible = 1e-16 * np.abs(unbalance).max(axis=0)
    released = np.zeros_like(unbalance)
    for count in range(_MOST_CYCLES):
        if count % _CYCLES_BETWEEN_LOOKS == 0 and (np.abs(unbalance) <= negligible).all():
            break
        released += unbalance
        unbalance = cycle @ unbalance
    balance = graph.balance(released)
    return moments + balance + graph.carry(balance)
