"""The engine's front: prime by prime, and each independent stretch by the search that suits it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, islice

from chpaper.model.division import Division, are_equal, enough_cuts, proportions
from chpaper.model.errors import LimitReached
from chpaper.model.instance import Instance
from chpaper.model.limits import checkpoint
from chpaper.model.result import Result
from chpaper.solvers.engine.forest import shed_single_blocks
from chpaper.solvers.engine.refinement import shed_by_refining
from chpaper.solvers.engine.search import OutOfTurns, Search
from chpaper.solvers.engine.stages import Shares, subdivided
from chpaper.solvers.engine.swaps import swapped
from chpaper.solvers.exhaustive.search import CellSearch, can_search, step_cost
from chpaper.solvers.path.walk import followed
from chpaper.solvers.shared.beads import Strung
from chpaper.solvers.shared.cells import Cells
from chpaper.solvers.shared.layout import joined
from chpaper.solvers.shared.request import Request

# Up to this size the path is quick, so the reader gets the answer that the chapters let them watch it find.
_SMALL_AGENTS, _SMALL_BLOCKS = 8, 100
# A search's first allowance; each new start doubles it.
_TURNS, _TURNS_AN_EQUATION = 20_000, 500
# With unequal shares (k - 1)n cuts may not do, so the search tries for that many only for so long.
_AMBITION, _AMBITION_AN_EQUATION = 1_000, 10
_MOST_BEADS_AN_EQUATION, _SWEEPS = 40, 300
_CELLS_AN_AGENT_OF_A_LONG_TABLE = 15


def exact_division(
    request: Request,
    seed: int = 0,
    starts: int | None = None,
    halve: Callable[[Instance], Result] | None = None,
) -> Result:
    """An exact division within the request's cuts, which must be enough unless `starts` is given.

    Another `seed` gives another division, as a rule. `halve` makes the halvings, if it is given.

    Raises:
        LimitReached: some stretch is not divided after so many `starts` of the search, or a limit is passed.
    """
    engine = _Engine(seed, starts, halve)
    division = engine.divide(request.cells, request.shares, request.cuts)
    if request.is_even and request.parts in (4, 8, 16):
        return request.answered(division, "repeated halving")
    return request.answered(division, " and ".join(sorted(engine.methods)))


@dataclass
class _Engine:
    seed: int
    starts: int | None
    halve: Callable[[Instance], Result] | None
    methods: set[str] = field(default_factory=set)

    def divide(self, cells: Cells, shares: Shares, cuts: int | None = None) -> Division:
        parts, enough = len(shares), enough_cuts(len(cells.runs), shares)
        extra = 0 if cuts is None else cuts - enough
        if not are_equal(shares):
            return self._stretch(cells, shares, enough + extra)
        # The largest prime is the hard step, and by taking it first we take it only once.
        prime = max(p for p in range(2, parts + 1) if parts % p == 0 and all(p % q for q in range(2, p)))
        if prime < parts:
            first = self.divide(cells, proportions(prime, None))
            return subdivided(cells, first, [shares[: parts // prime]] * prime, self.divide)
        small = len(cells.runs) <= _SMALL_AGENTS and sum(map(len, cells.runs)) <= _SMALL_BLOCKS
        if parts == 2 and self.halve:
            result = self.halve(cells.instance())
            self.methods.add(result.method)
            return result.division
        if parts == 2 and small and not self.seed:
            self.methods.add("path")
            return next(filter(None, followed(cells)))
        divisions = []
        for stretch in cells.stretches():
            enough = enough_cuts(len(stretch.runs), shares)
            divisions.append(self._stretch(stretch, shares, enough + extra))
            extra -= max(0, len(divisions[-1].cuts) - enough)
        return joined(divisions, parts)

    def _stretch(self, cells: Cells, shares: Shares, cuts: int) -> Division:
        for method, division in self._attempts(cells, shares, cuts):
            if division is not None and len(division.cuts) <= cuts:
                self.methods.add(method)
                return division
        raise LimitReached(f"a short search found no division with at most {cuts:,} cuts: allow more.")

    def _attempts(self, cells: Cells, shares: Shares, cuts: int) -> Iterator[tuple[str, Division | None]]:
        """Swaps, and then start after start of shedding, with a share for a search that is sure to end."""
        agents, parts, even = len(cells.runs), len(shares), are_equal(shares)
        equations, single = agents * (parts - 1), all(len(runs) == 1 for runs in cells.runs)
        if even and not single:
            yield "swap", _by_swaps(cells, parts, cuts, self.seed)
        name, sure, cost = _sure_search(cells, shares, cuts)
        ambition, misled = 0 if even else _AMBITION + _AMBITION_AN_EQUATION * equations, 0
        for start in islice(count(), self.starts):
            checkpoint()
            seed, turns = 1_000 * self.seed + start, (_TURNS + _TURNS_AN_EQUATION * equations) << start
            # Rounding that misleads twice is no accident, and each time after that the digits double.
            digits = 16 << misled if misled > 1 else None
            if parts > 2 and len(cells.widths) > _CELLS_AN_AGENT_OF_A_LONG_TABLE * agents:
                brief = Search(seed, turns // 2, ambition)
                with suppress(OutOfTurns):
                    yield "shed", self._in_two_groups(cells, shares, brief, digits)
            with suppress(OutOfTurns):
                if single and even and parts == 2:
                    yield "shed", shed_single_blocks(cells, cuts, Search(seed, turns))
                yield "shed", shed_by_refining(cells, shares, cuts, Search(seed, turns, ambition), digits)
                misled += 1
            if (steps := 30 * turns // cost) > equations:
                yield name, next(filter(None, islice(sure, steps)), None)

    def _in_two_groups(
        self, cells: Cells, shares: Shares, search: Search, digits: int | None
    ) -> Division | None:
        """Split between two groups of labels first: on a long table, fewer equations are far easier.

        For equal shares that split may take only n cuts. Nothing promises one, but most tables have it.
        """
        groups = shares[: len(shares) // 2], shares[len(shares) // 2 :]
        cuts = enough_cuts(len(cells.runs), shares) // (len(shares) - 1)
        first = shed_by_refining(cells, [sum(group, Fraction(0)) for group in groups], cuts, search, digits)
        return first and subdivided(cells, first, groups, self.divide)


def _by_swaps(cells: Cells, thieves: int, cuts: int, seed: int) -> Division | None:
    strung = Strung.of(cells, thieves, _MOST_BEADS_AN_EQUATION * len(cells.runs) * (thieves - 1))
    if strung is None:
        return None
    splits = swapped(strung.beads, thieves, _SWEEPS * len(strung.beads), seed)
    return next((strung.division(owners) for used, owners in splits if used <= cuts), None)


def _sure_search(cells: Cells, shares: Shares, cuts: int) -> tuple[str, Iterator[Division | None], int]:
    """Its name, None for each of its steps and then its answer, and the operations that a step takes."""
    if len(shares) == 2 and are_equal(shares):
        return "path", followed(cells), 100 + len(cells.runs) ** 2
    search = CellSearch(cells, shares, cuts) if can_search(cells, len(shares)) else ()
    return "search", iter(search), 10 * step_cost(cells, len(shares))
