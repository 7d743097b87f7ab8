"""The arithmetic of a pivot, with NumPy."""

from collections.abc import Sequence
from math import inf

import numpy as np
from numpy import bincount, divide, maximum, multiply, negative, subtract

from chpaper.model.limits import checkpoint
from chpaper.solvers.engine.tableau import Arithmetic

_ENTRIES_AT_A_TIME = 200_000


class ArrayTableau:
    """`ListTableau`'s methods, on a table of every column whose updates are put off and made many at once.

    The true table is `table - leads.T @ rates`, with a line for each cell and each label but the last.
    A pivot's time goes on calls, not on arithmetic. So each view is made once, results go into arrays that
    exist, and a factor is an array too, since NumPy would convert a float at every call.
    """

    def __init__(self, columns: Sequence[Sequence[float]], parts: int, arithmetic: Arithmetic) -> None:
        masses, self.labels = np.array(columns), parts - 1
        cells, agents = masses.shape
        self.size = size = agents * self.labels
        self.table = np.zeros((cells * self.labels, size))
        for label in range(self.labels):
            self.table[label :: self.labels, label * agents : (label + 1) * agents] = masses
        delay = 32 if size < 300 else 64
        self.leads, self.rates = np.zeros((delay, len(self.table))), np.zeros((delay, size))
        self.pending = 0
        # Vacant rows belong to a cell past the last, whose key never runs out.
        self.cells = np.full(size, cells)
        self.values = np.concatenate([np.full(size, inf), np.zeros(cells), [inf]])
        self.falling = np.zeros(len(self.values))
        self.of_rows, self.of_keys = self.falling[:size], self.falling[size:]
        self.least, self.scratch = np.full_like(self.values, arithmetic.least), np.zeros_like(self.values)
        self.factor = np.zeros(())
        self.by_line = [*zip(self.table, self.leads.T, strict=True)]
        self.by_row = [*zip(self.table.T, self.rates.T, strict=True)]
        self.by_update = [*zip(self.leads, self.rates, strict=True)]

    def load(self, cell: int, label: int, key: int, sign: int) -> None:
        gaining, losing = (label, key) if sign > 0 else (key, label)
        first, rates = cell * self.labels, self.rates
        if losing == self.labels:
            line, leads = self.by_line[first + gaining]
            subtract(line, leads.dot(rates), self.of_rows)
        elif gaining == self.labels:
            line, leads = self.by_line[first + losing]
            subtract(leads.dot(rates), line, self.of_rows)
        else:
            (line, leads), (other, others) = self.by_line[first + gaining], self.by_line[first + losing]
            subtract(line - other, (leads - others).dot(rates), self.of_rows)
        self.cell, self.sign = cell, sign

    def vacancy(self) -> tuple[int, float]:
        speeds = np.abs(self.of_rows)
        speeds[np.isfinite(self.values[: self.size])] = -1.0
        row = int(speeds.argmax())
        return row, speeds.item(row)

    def blocker(self) -> tuple[int, float]:
        of_keys, urgency = self.of_keys, self.scratch
        negative(bincount(self.cells, self.of_rows, len(of_keys)), of_keys)
        of_keys[self.cell] = of_keys.item(self.cell) + self.sign
        divide(self.falling, maximum(self.values, self.least, out=urgency), urgency)
        place = int(urgency.argmax())
        most = urgency.item(place)
        return place, 1 / most if most > 0 else inf

    def advance(self, distance: float) -> None:
        self.factor[()] = distance
        subtract(self.values, multiply(self.falling, self.factor, self.scratch), self.values)

    def exchange(self, row: int, place: int, fellows: Sequence[int]) -> None:
        table, leads, rates = self.table, self.leads, self.rates
        (entries, owed), (lead, rate) = self.by_row[row], self.by_update[self.pending]
        if len(fellows) > 1:
            subtract(table[:, fellows].sum(1), rates[:, fellows].sum(1).dot(leads), lead)
        else:
            subtract(entries, owed.dot(leads), lead)
        self.factor[()] = pivot = self.falling.item(place) * (1 if place == row else -1)
        divide(self.of_rows, self.factor, rate)
        entries.fill(0.0)
        owed.fill(0.0)
        rate[row], self.cells[row] = -self.sign / pivot, self.cell
        self.pending += 1
        if self.pending == len(rates):
            step = 1 + _ENTRIES_AT_A_TIME // self.size
            for start in range(0, len(table), step):
                checkpoint()
                table[start : start + step] -= leads[:, start : start + step].T @ rates
            rates[:] = self.pending = 0
