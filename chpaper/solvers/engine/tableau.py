"""The arithmetic of a pivot, on the standard library.

One label of each cell is its *key*, and has whatever share the others leave. Every other label that a cell
holds has a *row*, and there are as many rows as equations: one for each agent and each label but the last.
A *place* is a row's number, or the number of rows plus a cell's number for that cell's key.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal
from math import fsum, inf
from operator import mul, neg, truediv
from typing import Any


class Arithmetic:
    """Floats; or, given `digits`, decimals that stand in for them under a context of that precision."""

    def __init__(self, digits: int | None = None) -> None:
        self.digits = digits
        self.number: Callable[[float], Any] = Decimal if digits else float
        self.ratio: Callable[[int, int], Any] = (lambda a, b: Decimal(a) / b) if digits else truediv
        self.total: Callable[..., Any] = sum if digits else fsum  # `sum` of floats varies with the Python
        # Shares get this much noise, to break ties. Rounding can put one below 0; it then counts as `least`.
        self.noise, self.least = self.small(10), self.small(13)

    def small(self, places: int) -> Any:
        """A number that is as far on the way down to the rounding error as 10^-places is for floats."""
        return self.ratio(1, 10 ** (places * (self.digits or 16) // 16))


class ListTableau:
    """How the shares that hold everybody in balance answer a change in one other share.

    `values` has the share at each place, and is endless for a vacant row. This tableau keeps the inverse of
    the rows' columns, and rounds alike on every machine.
    """

    def __init__(self, columns: Sequence[Sequence[float]], parts: int, arithmetic: Arithmetic) -> None:
        self.columns, self.arithmetic, self.size = columns, arithmetic, len(columns[0]) * (parts - 1)
        self.zero, one, endless = map(arithmetic.number, (0, 1, inf))
        self.inverse = [[one if i == j else self.zero for j in range(self.size)] for i in range(self.size)]
        # Vacant rows belong to a cell past the last, whose key never runs out.
        self.values = [endless] * self.size + [self.zero] * len(columns) + [endless]
        self.keys = [len(self.values) - 1] * self.size

    def load(self, cell: int, label: int, key: int, sign: int) -> None:
        """Find how fast each share falls as a label takes a cell from its key (1) or gives it back (-1)."""
        masses, total = self.columns[cell], self.arithmetic.total
        agents, column = len(masses), [self.zero] * (self.size + len(masses))
        gaining, losing = (label, key) if sign > 0 else (key, label)
        column[gaining * agents : (gaining + 1) * agents] = masses
        column[losing * agents : (losing + 1) * agents] = map(neg, masses)
        self.rates = [total(map(mul, row, column)) for row in self.inverse]
        self.loaded, self.sign = self.size + cell, sign

    def vacancy(self) -> tuple[int, float]:
        """The vacant row that moves fastest, and its speed."""
        vacant = (row for row in range(self.size) if self.values[row] == inf)
        row = max(vacant, key=lambda row: abs(self.rates[row]))
        return row, abs(self.rates[row])

    def blocker(self) -> tuple[int, float]:
        """The place whose share runs out first, and how far the loaded label has then moved."""
        self.falling = falling = {self.loaded: self.zero + self.sign}
        keys, values, least = self.keys, self.values, self.arithmetic.least
        for row, rate in enumerate(self.rates):
            if rate:
                falling[row] = rate
                falling[keys[row]] = falling.get(keys[row], self.zero) - rate
        first, nearest, zero = 0, inf, self.zero
        for place, rate in falling.items():
            if rate > zero:
                distance = (values[place] if values[place] > least else least) / rate
                if distance < nearest:
                    first, nearest = place, distance
        return first, nearest

    def advance(self, distance: float) -> None:
        """Move the loaded label so far."""
        values = self.values
        for place, rate in self.falling.items():
            values[place] -= distance * rate

    def exchange(self, row: int, place: int, fellows: Sequence[int]) -> None:
        """Give a row to the loaded label. `place` leaves: that row, or the key of the rows `fellows`."""
        entries, pivot = self.inverse[row], self.rates[row]
        if place != row:
            pivot = -self.falling[place]
            if len(fellows) > 1:
                together = zip(*(self.inverse[fellow] for fellow in fellows), strict=True)
                entries = [*map(self.arithmetic.total, together)]
        lead = [entry / pivot for entry in entries]
        changes = [change for change in enumerate(lead) if change[1]]
        for other, rate in enumerate(self.rates):
            if rate and other != row:
                entries = self.inverse[other]
                for column, entry in changes:
                    entries[column] -= rate * entry
        self.inverse[row], self.keys[row] = lead if self.sign > 0 else [-entry for entry in lead], self.loaded
