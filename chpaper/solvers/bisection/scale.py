"""Weighing the cake: a stretch weighs what all the agents together think of it, signs aside.

Each agent's absolute mass counts as 1, so the whole cake weighs n. Slices are meant to end at given weights,
but the exact points would have ever longer denominators. So:

1. Lay a grid of 2^m equal tiles on the cake, so fine that no tile weighs more than the precision asked for.
2. Find the exact point at a weight, and move it left to the grid. That adds at most one tile to a slice.
"""

from bisect import bisect_right
from fractions import Fraction
from math import ceil, lcm
from operator import mul

from chpaper.model.limits import checkpoint
from chpaper.solvers.shared.cells import Cells, running


class Scale:
    """Finds points by the weight left of them. Points are in the unit of the cells' edges."""

    def __init__(self, cells: Cells, precision: Fraction) -> None:
        self.cells, self._heights, self._totals = cells, cells.heights(), cells.totals()
        # Weights are whole numbers, in which `_unit` stands for 1.
        self._unit, self._densities = lcm(*cells.masses), []
        factors = [self._unit // mass for mass in cells.masses]
        for column in zip(*self._heights, strict=True):
            checkpoint()
            self._densities.append(sum(map(mul, map(abs, column), factors)))
        self._weights_before = running(map(mul, self._densities, cells.widths))
        length = cells.edges[-1] - cells.edges[0]
        self._tiles = 1 << (ceil(max(self._densities) * length / (self._unit * precision)) - 1).bit_length()
        self.masses = [mass * self._tiles for mass in cells.masses]

    def point(self, weight: Fraction) -> Fraction:
        """The last grid point with at most `weight` left of it; but the cake's start for 0."""
        edges, wanted = self.cells.edges, weight * self._unit
        if not 0 < wanted < self._weights_before[-1]:
            return Fraction(edges[-1] if wanted else edges[0])
        cell = bisect_right(self._weights_before, wanted) - 1
        point: Fraction = edges[cell] + (wanted - self._weights_before[cell]) / self._densities[cell]
        return point - (point - edges[0]) % Fraction(edges[-1] - edges[0], self._tiles)

    def areas_before(self, point: Fraction) -> list[int]:
        """Each agent's value for the cake left of a grid point, times its entry in `masses`."""
        checkpoint()
        cell = bisect_right(self.cells.edges, point, hi=len(self._densities)) - 1
        past = int((point - self.cells.edges[cell]) * self._tiles)
        agents = zip(self._totals, self._heights, strict=True)
        return [totals[cell] * self._tiles + heights[cell] * past for totals, heights in agents]
