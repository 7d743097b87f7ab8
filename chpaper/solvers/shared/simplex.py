"""Linear programs in whole numbers, by the dual simplex method."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, count
from math import gcd, lcm
from typing import TypeAlias

from chpaper.model.limits import checkpoint

# An equation: the coefficient of each variable, and its right-hand side under the key RIGHT.
# Rows are replaced and never changed, so that copies of a tableau can share them.
Row: TypeAlias = dict[int, int]
# The coefficient of each variable, and a bound.
Constraint: TypeAlias = tuple[Mapping[int, int | Fraction], int | Fraction]

RIGHT, _COST = -1, -2
_FIRST_SLACK = 10**9
_GREEDY_PIVOTS_A_ROW = 10


@dataclass
class Tableau:
    """Constraints on non-negative variables, which are numbered from 0."""

    rows: dict[int, Row]  # for each basic variable; the cost, if there is one, is always among them

    @classmethod
    def of(
        cls, at_most: Iterable[Constraint], equal: Sequence[Constraint] = (), minimize: int | None = None
    ) -> "Tableau | None":
        """A vertex at which each sum of terms is `at_most` or `equal` to its bound, if there is one."""
        rows = {}
        for slack, (terms, bound) in enumerate(chain(equal, at_most), _FIRST_SLACK):
            checkpoint()
            equation = {**terms, RIGHT: bound}
            scale = lcm(*(number.denominator for number in equation.values()))
            rows[slack] = {slack: 1} | {v: int(a * scale) for v, a in equation.items() if a}
        cost = {} if minimize is None else {_COST: {_COST: 1, minimize: -1}}
        return cls(rows | cost).without([*rows][: len(equal)])

    def value(self, variable: int) -> Fraction:
        """A variable's value at the present vertex."""
        row = self.rows.get(variable)
        return Fraction(0) if row is None else Fraction(row.get(RIGHT, 0), row[variable])

    def without(self, variables: Collection[int]) -> "Tableau | None":
        """An optimal copy with these variables held at 0 for good, if any. With a cost, name none."""
        copy, banned = Tableau(dict(self.rows)), set(variables)
        for variable in filter(self.rows.__contains__, variables):
            row = copy.rows[variable]
            others = [v for v in row if v >= 0 and v not in banned]
            if RIGHT in row and not any(row[v] * row[RIGHT] > 0 for v in others):
                return None
            if others:
                copy._pivot(variable, max(others, key=lambda v: (row[v] * row.get(RIGHT, 1) > 0, -v)))
            else:
                del copy.rows[variable]
        for basic, row in copy.rows.items():
            if not banned.isdisjoint(row):
                copy.rows[basic] = {v: a for v, a in row.items() if v not in banned}
        return copy if copy._optimize() else None

    def _optimize(self) -> bool:
        """Pivot to a feasible vertex of least cost; false if there is none."""
        for pivots in count():
            negative = [basic for basic, row in self.rows.items() if row.get(RIGHT, 0) < 0]
            if not negative:
                break
            # Taking the most negative row is quick but can cycle; Bland's least-number rule cannot.
            greedy = pivots < _GREEDY_PIVOTS_A_ROW * len(self.rows)
            leaving = min(negative, key=self.value if greedy else int)
            row, cost = self.rows[leaving], self.rows.get(_COST, {})
            helpful = sorted(v for v, a in row.items() if v >= 0 and a < 0)
            if not helpful:
                return False
            if free := [v for v in helpful if v not in cost]:
                self._pivot(leaving, min(free, key=row.__getitem__) if greedy else free[0])
            else:
                self._pivot(leaving, min(helpful, key=lambda v: Fraction(cost[v], row[v])))
        return True

    def _pivot(self, leaving: int, entering: int) -> None:
        pivot_row = self.rows.pop(leaving)
        if pivot_row[entering] < 0:
            pivot_row = {v: -a for v, a in pivot_row.items()}
        for basic, row in self.rows.items():
            if entering in row:
                self.rows[basic] = eliminated(row, pivot_row, entering)
        self.rows[entering] = pivot_row


def eliminated(row: Row, pivot_row: Row, variable: int) -> Row:
    """The combination of two rows that lacks a variable, in lowest terms."""
    checkpoint()
    shared = gcd(pivot_row[variable], row[variable])
    keep, take = pivot_row[variable] // shared, row[variable] // shared
    combined = {v: a * keep for v, a in row.items()}
    for v, a in pivot_row.items():
        combined[v] = combined.get(v, 0) - a * take
    divisor = gcd(*combined.values())
    return {v: a // divisor for v, a in combined.items() if a}
