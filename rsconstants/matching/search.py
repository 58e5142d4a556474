"""Find the tables among a file's numbers, with no help from its syntax or its labels."""

import math
from collections.abc import Collection, Iterable

import numpy as np

from rsconstants.matching.completing import completed
from rsconstants.matching.fits import BEYOND_DOUBT, ENOUGH, Fit
from rsconstants.matching.growing import blocks_of, growth, lattice_of
from rsconstants.matching.lattice import Lattice
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.runs import runs
from rsconstants.matching.scoring import fit_of
from rsconstants.matching.seeds import Seed, atlas_of

_MOST_SEEDS = 4
"""How many readings of a run are grown into tables. More would cost time, and seldom find more."""
_SEED_SHORTFALL, _SEED_BEHIND = 14.0, 8.0
"""A seed is grown only if it is within so many bits of `enough`, and of its run's best seed.

Wider margins cost time. Narrower ones miss tables whose first rows say little.
"""
_EACH_DOUBLING = 3.0
"""The further bits that a seed needs each time the failures double, to keep smooth data quick."""
_HOPELESS = -10.0
"""A seed with fewer bits than this after its first round is given up."""
_MOST_TRIES = 2
"""A number that so many fits have taken in starts no further search."""


def grids_in(numbers: Numbers, constants: Collection[str], enough: float) -> list[Fit]:
    """The fits of these constants that show `enough` bits, in the order of the file."""
    tries = np.zeros(len(numbers.values), dtype=int)
    fits: list[Fit] = []
    failures = 0
    for run in runs(numbers, sure=enough < ENOUGH):
        if np.median(tries[run.positions]) >= _MOST_TRIES:
            continue
        # Each failure shows that this file has near misses, so the next seed must be better.
        least = enough - _SEED_SHORTFALL + _EACH_DOUBLING * math.log2(1 + failures)
        seeds = atlas_of(frozenset(constants)).seeds(numbers, run, _MOST_SEEDS)
        seeds = [seed for seed in seeds if seed.bits >= max(least, seeds[0].bits - _SEED_BEHIND)]
        found = _best_fits(numbers, seeds, constants)
        for fit in found:
            # A weak fit may be a part of the true one, which another run can still find.
            is_settled = fit.bits >= BEYOND_DOUBT or not fit.agreeing
            tries[list(fit.cells)] += _MOST_TRIES if is_settled else 1
        if found and found[0].bits >= enough + math.log2(1 + failures):
            fits += found
        else:
            failures += len(seeds)
    return strongest(fits)


def _best_fits(numbers: Numbers, seeds: Iterable[Seed], constants: Collection[str]) -> list[Fit]:
    """The blocks that grow from the best seed. Each has the bits of them all."""
    best, most = None, -math.inf
    for seed in seeds:
        lattice, bits = _grown(numbers, seed, constants)
        if best is None or bits > most:
            best, most = lattice, bits
        if most >= BEYOND_DOUBT:
            break
    if best is None:
        return []
    blocks = blocks_of(numbers, best) if most > 0 else [best]
    fits = [fit_of(numbers, completed(numbers, block), constants) for block in blocks]
    # The other blocks may supply the evidence, but a block's own cells must still agree.
    return [fit._replace(bits=most) for fit in fits if len(fits) == 1 or _stands(fit)]


def _stands(block: Fit) -> bool:
    """Half of its cells must agree, or four in five if it has no evidence of its own."""
    return block.agreeing > (0.5 if block.bits > 0 else 0.8)


def _grown(numbers: Numbers, seed: Seed, constants: Collection[str]) -> tuple[Lattice, float]:
    """The whole table, and the bits of its best round: inexact rows undo no earlier evidence."""
    lattice, bits = lattice_of(seed), -math.inf
    for rounds, larger in enumerate(growth(numbers, lattice), 1):
        lattice = larger
        bits = max(bits, fit_of(numbers, completed(numbers, lattice), constants).bits)
        if bits < (_HOPELESS if rounds == 1 else 0):
            break
    return lattice, bits


def strongest(fits: Iterable[Fit]) -> list[Fit]:
    """Give each number to one fit, the strongest. Drop a fit that loses half of its right cells."""
    kept, taken = [], set[int]()
    for fit in sorted(fits, key=lambda fit: -fit.bits * fit.agreeing):
        left = {at: cell for at, cell in fit.cells.items() if at not in taken}
        if 2 * (len(fit.cells) - len(left)) < fit.agreeing * len(fit.cells):
            mislabels = [one for one in fit.mislabels if one.position + 1 not in taken]
            kept.append(fit._replace(cells=left, mislabels=mislabels))
            taken.update(left)
    return sorted(kept, key=lambda fit: min(fit.cells))
