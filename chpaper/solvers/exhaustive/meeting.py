"""A split of a necklace with a given number of cuts, found by meeting in the middle.

After some cuts one thief is taking beads. A *state* is what each of the others still needs, sorted, since
thieves are interchangeable. Of two ways into a state, that whose last cut is earlier can do all that the
other can. States reached from the right end go into a table, and those reached from the left look up the one
that makes up what they lack.

A need is one integer with a field for each colour. With the top bit of each field set, taking too much of any
colour shows at once, by clearing one of those bits.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, islice, repeat
from typing import TypeAlias

from chpaper.model.errors import LimitReached
from chpaper.model.limits import report
from chpaper.solvers.shared.beads import Beads, Owners

MAX_BEADS_TIMES_COLOURS = 20_000_000
MOST_REMEMBERED = 500_000
_FIELDS_A_STATE = 50  # a state with more counts as several
_STEPS_A_PIECE, _STEPS_BETWEEN_REPORTS = 5, 5_000
_BATCH = 50  # states that the depth-first search takes further at a time

State: TypeAlias = tuple[int, ...]
# The beads before the last cut, what the thieves before and after it then need, and the way up to there.
Way: TypeAlias = "tuple[int, int, int, Way | None]"


class Meeting:
    """The search on one necklace. Its steps add up over calls."""

    def __init__(self, beads: Beads, thieves: int, most_steps: float) -> None:
        counts, width = Counter(beads), len(beads).bit_length() + 1
        if len(beads) * len(counts) > MAX_BEADS_TIMES_COLOURS:
            raise LimitReached(f"beads times colours is over {MAX_BEADS_TIMES_COLOURS:,}: use fewer.")
        self.thieves, self.most_steps, self.steps = thieves, most_steps, 0
        self.room = MOST_REMEMBERED // (1 + (thieves - 1) * len(counts) // _FIELDS_A_STATE)
        self.units = [1 << width * colour for colour in beads]
        self.from_left, self.from_right = ([0, *accumulate(self.units[::way][:-1])] for way in (1, -1))
        self.guards = sum(1 << width * colour for colour in counts) << width - 1
        self.quota = sum(count // thieves << width * colour for colour, count in counts.items())

    def split(self, cuts: int) -> Owners | None:
        """A split with so many cuts, or None if there is none. Fewer cuts must have been ruled out."""
        start: dict[State, Way] = {(self.quota,) * (self.thieves - 1): (0, 0, self.quota, None)}
        behind, stored = start, 0
        while stored < cuts // self.thieves and (longer := self._table(behind, cuts - stored)) is not None:
            behind, stored = longer, stored + 1
        table = {tuple(self.quota - need for need in reversed(state)): way for state, way in behind.items()}
        stack: list[Iterator[tuple[State, Way]]] = [iter(start.items())]
        seen: list[dict[State, Way]] = [{} for _ in range(cuts)]
        while stack:
            made = len(stack) - 1
            if made + stored == cuts:
                for state, way in stack.pop():
                    if state in table and way[0] + table[state][0] < len(self.units):
                        return self._owners(way, table[state])
            elif batch := [*islice(stack[-1], _BATCH)]:
                if len(seen[made]) * (cuts - stored) > self.room:
                    seen[made].clear()
                stack.append(self._onward(_improving(batch, seen[made]), self.from_left, cuts - made))
            else:
                stack.pop()
        return None

    def _table(self, ways: dict[State, Way], cuts: int) -> dict[State, Way] | None:
        """The best way into each state with one more cut from the right, unless there are too many."""
        table: dict[State, Way] = {}
        for _ in _improving(self._onward(ways.items(), self.from_right, cuts), table):
            if len(table) > self.room:
                return None
        return table

    def _onward(
        self, ways: Iterable[tuple[State, Way]], before: list[int], cuts: int
    ) -> Iterator[tuple[State, Way]]:
        """Each way to make the first of so many more cuts, longest piece first."""
        for state, way in ways:
            start, full = way[0], way[2] + before[way[0]]
            stop = bisect_right(before, full, start)
            if len(state) - state.count(0) < cuts:
                stop = bisect_left(before, True, start, stop, key=partial(self._exceeds, full))
            elif before[stop - 1] == full:  # the others need all the pieces that are left
                start = stop - 2
            else:
                continue
            ends, lefts = range(stop - 1, start, -1), [full - had for had in before[stop - 1 : start : -1]]
            for at, need in enumerate(state):
                if need and need not in state[:at]:
                    self._spend(len(ends) + _STEPS_A_PIECE)
                    needs = zip(lefts, *map(repeat, state[:at] + state[at + 1 :]), strict=False)
                    states = map(tuple, map(sorted, needs)) if len(state) > 1 else needs
                    yield from zip(states, zip(ends, lefts, repeat(need), repeat(way)), strict=True)

    def _exceeds(self, limit: int, counts: int) -> bool:
        return (limit + self.guards - counts) & self.guards != self.guards

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps % _STEPS_BETWEEN_REPORTS < steps:
            report(f"{self.steps:,} steps of the search for the fewest cuts")
        if self.steps > self.most_steps:
            raise LimitReached(f"the search has used its {self.most_steps:,} steps.")

    def _owners(self, ahead: Way, behind: Way) -> Owners:
        """Deal the beads, knowing of each cut what the thief after it needs."""
        wanting, owners, needs, thief = {}, [], [self.quota] * self.thieves, 0
        while ahead[3]:
            wanting[ahead[0]], ahead = ahead[2], ahead[3]
        while behind[3]:
            wanting[len(self.units) - behind[0]], behind = self.quota - behind[1], behind[3]
        for place, unit in enumerate(self.units):
            thief = needs.index(wanting[place]) if place in wanting else thief
            needs[thief] -= unit
            owners.append(thief)
        return owners


def _improving(ways: Iterable[tuple[State, Way]], best: dict[State, Way]) -> Iterator[tuple[State, Way]]:
    """The ways that are better than any before into their states. They are entered in `best`."""
    for state, way in ways:
        if state not in best or way[0] < best[state][0]:
            best[state] = way
            yield state, way
