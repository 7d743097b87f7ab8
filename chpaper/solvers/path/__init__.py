"""Exact halving with at most n cuts, by following a path from the uncut cake."""

from chpaper.solvers.path.steps import PathStep, follow_path, path_steps

__all__ = ["PathStep", "follow_path", "path_steps"]
