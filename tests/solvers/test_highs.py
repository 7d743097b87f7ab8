import sys
from random import Random

import pytest

from chpaper import InputError, LimitReached
from chpaper.model.limits import time_limit
from chpaper.solvers.exhaustive import highs
from chpaper.solvers.exhaustive.highs import Program, minimize


def knapsack():
    program = Program()
    items = [program.variable(integer=True, cost=-worth) for worth in (6, 5, 5)]
    program.constrain(dict(zip(items, (4, 3, 3), strict=True)), high=6)
    return program


def market_split():
    """Hours of work for any branch-and-bound solver."""
    program, rng = Program(), Random(0)
    picks = [program.variable(integer=True) for _ in range(60)]
    for _ in range(7):
        terms = {pick: rng.randrange(100) for pick in picks}
        program.constrain(terms, sum(terms.values()) // 2, sum(terms.values()) // 2)
    return program


def test_optimal_and_infeasible_in_silence(capfd):
    program = knapsack()
    assert minimize(program) == ("optimal", pytest.approx([0, 1, 1]))
    program.constrain({0: 2}, 1, 1)
    assert minimize(program) == ("infeasible", None)
    assert capfd.readouterr() == ("", "")


def test_its_share_of_the_time_ends_the_search(monkeypatch):
    monkeypatch.setattr(highs, "_SHARE_OF_THE_TIME", 0.0002)
    with time_limit(1_000):
        assert minimize(market_split()) == ("stopped", None)


def test_a_child_that_dies_is_reported_and_replaced(monkeypatch):
    child = highs._take_child()
    child.kill()
    with monkeypatch.context() as patch:
        patch.setattr(highs, "_take_child", lambda: child)
        with pytest.raises(LimitReached, match="its process ended"):
            minimize(knapsack())
    assert minimize(knapsack())[0] == "optimal"


def test_cancelling_and_ctrl_c_end_the_search_and_leave_it_usable():
    program = market_split()
    answers = iter([False] * 5)
    with pytest.raises(LimitReached, match="cancelled"), time_limit(None, lambda: next(answers, True)):
        minimize(program)

    def interrupted(calls=iter(range(5))):  # noqa: B008
        if next(calls, None) is None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), time_limit(None, interrupted):
        minimize(program)
    assert minimize(knapsack())[0] == "optimal"


def test_without_scipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy", None)
    with pytest.raises(InputError, match="SciPy"):
        minimize(knapsack())
