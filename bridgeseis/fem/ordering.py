"""The order in which nodes are eliminated, and the fill that it causes."""

import heapq
import math
from collections.abc import Set

from bridgeseis.arrays import Integers

WINDOW = 96  # nodes that may change places; moving them further scatters a large matrix in memory
LEADING_COST = 1.4  # the most that putting chosen nodes first may multiply a factor's work by
Elimination = dict[int, set[int]]  # each node in order, with the later ones coupled to it by then


def minimum_degree(
    node_count: int,
    pairs: Integers,
    leading: Set[int] = frozenset(),
    absent: Set[int] = frozenset(),
) -> Elimination:
    """The `leading` nodes come before all others, unless that would fill the matrix.

    The `absent` ones have been condensed out, for about one block's work each.
    """
    nodes = [node for node in range(node_count) if node not in absent]
    best = _eliminate(nodes, pairs, frozenset(), math.inf)
    if leading:
        budget = LEADING_COST * (sum(map(_work, best.values())) + len(absent))
        if led := _eliminate(nodes, pairs, leading, budget):
            return _in_windows(led, len(leading))
    return _in_windows(best, 0)


def _work(clique: set[int]) -> int:
    """The blocks that eliminating a node with these neighbours computes."""
    return (len(clique) + 1) * (len(clique) + 2) // 2


def _eliminate(nodes: list[int], pairs: Integers, leading: Set[int], budget: float) -> Elimination:
    """Empty if the work exceeds the budget."""
    neighbours: Elimination = {node: set() for node in nodes}
    for start, end in pairs.tolist():
        neighbours[start].add(end)
        neighbours[end].add(start)

    def rank(node: int) -> tuple[bool, int, int]:
        return node not in leading, len(neighbours[node]), node

    queue = sorted(map(rank, nodes))
    eliminated: Elimination = {}
    while queue:
        _, degree, node = heapq.heappop(queue)
        if node in eliminated or degree != len(neighbours[node]):
            continue
        eliminated[node] = clique = neighbours[node]
        budget -= _work(clique)
        if budget < 0:
            return {}
        for other in clique:
            neighbours[other] |= clique
            neighbours[other] -= {node, other}
            heapq.heappush(queue, rank(other))
    return eliminated


def _in_windows(eliminated: Elimination, split: int) -> Elimination:
    nodes = list(eliminated)
    parts = nodes[:split], nodes[split:]
    windows = (own[at : at + WINDOW] for own in parts for at in range(0, len(own), WINDOW))
    return {node: eliminated[node] for own in windows for node in _by_tree_level(own, eliminated)}


def _by_tree_level(window: list[int], later: Elimination) -> list[int]:
    """Put independent nodes side by side, so that the processor can overlap their work."""
    level = dict.fromkeys(window, 0)
    for node in window:
        for other in later[node] & level.keys():
            level[other] = max(level[other], level[node] + 1)
    return sorted(window, key=level.__getitem__)
