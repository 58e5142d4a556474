"""Procedures that weigh risk as well as the mean, by three-way tests: MVS, CMVS and RAMS."""

from typing import Unpack

import numpy as np
from scipy import special

from rsconstants._errors import DataError, DomainError
from rsconstants.api.functions import paulson_n0
from rsconstants.constants.case import Case, share, show
from rsconstants.constants.families import three_way as paulson
from rsconstants.numerics.double import Array
from rsconstants.procedures import promises
from rsconstants.procedures.arguments import MOST_IN_A_SAMPLE, checked
from rsconstants.procedures.engine.estimators import of_window
from rsconstants.procedures.engine.run import Options, Run, start
from rsconstants.procedures.engine.running_sums import RunningSums
from rsconstants.procedures.engine.sources import Simulator, Standard
from rsconstants.procedures.engine.three_way import MOST_SYSTEMS, Contest, Tests, View
from rsconstants.procedures.engine.triangle import limit_systems
from rsconstants.procedures.result import Result

_RAMS_N0 = 10
_RAMS_FIRST_SIZE = 100


def _case(run: Run, delta: float, sd_ratio: float | None = None) -> Case:
    limit_systems(run, MOST_SYSTEMS)
    run.require_above_chance()
    case = Case(run.k, run.alpha, own=paulson.Tuning(delta=checked("delta", delta)))
    run.constants |= {
        "alpha_k": float(paulson.level_of_tests(case)),
        "d": float(paulson.slope_of_means(case)),
    }
    if sd_ratio is not None:
        case = case._replace(own=case.own._replace(sd_ratio=sd_ratio))
        run.constants["lam"] = float(paulson.ratio_of_variances(case))
    return case


def mvs(
    simulate: Simulator,
    *,
    delta: float,
    sd_ratio: float,
    paired: bool = False,
    block: int = 1,
    **options: Unpack[Options],
) -> Result:
    """Select the mean-variance efficient set (Batur and Choobineh, 2010; Wang, 2012).

    This is mean-variance selection (MVS). A system goes if another is no worse in mean and
    variance, and better in one, by the tests of `paulson_bounds`. `sd_ratio` is the smallest ratio
    of standard deviations worth detecting. Each pair that stays is marked "equal" or "nondominant"
    in `pairs`. With `paired`, means are tested with the variance of paired differences, as in the
    2010 paper.

    >>> rng = np.random.default_rng(1)
    >>> mvs(lambda i, n: rng.normal(i, 1 + i, n), k=2, delta=1, sd_ratio=1.5, pstar=0.95).pairs
    {(0, 1): 'nondominant'}
    """
    run = start(simulate, block, **options)
    case = _case(run, delta, checked("sd_ratio", sd_ratio))
    n0 = run.constants["n0"] = paulson_n0(**run.level, sd_ratio=case.own.sd_ratio)
    tests, contest = Tests(case), Contest(run)
    sums = RunningSums(run, tests, n0, paired=checked("paired", paired))

    def judge(view: View) -> list[Array]:
        # A pair is judged only at a stage where both of its tests decide.
        mean, risk = tests.of_means(view), tests.of_variances(view)
        equal = mean.equal & risk.equal
        beats = (mean.greater | mean.equal) & (risk.less | risk.equal) & ~equal
        pairs = contest.open_pairs(view.systems)
        return [pairs & found[:, :, 0] for found in (beats, equal, mean.greater & risk.greater)]

    while len(systems := contest.undecided()):
        beats, equal, nondominant = sums.advance(systems, judge)
        contest.settle(systems, equal, "equal")
        contest.settle(systems, nondominant, "nondominant")
        contest.eliminate(systems, beats)
    claim = "those that no other dominates in mean and variance"
    promise = promises.efficient(claim, case.own.delta, case.own.sd_ratio, promises.INDEPENDENT)
    return _result(run, "MVS", contest, sums, promise, sums.variances)


def cmvs(
    simulate: Simulator,
    *,
    delta: float,
    sd_ratio: float,
    standard: Standard,
    block: int = 1,
    **options: Unpack[Options],
) -> Result:
    """Select the best mean among systems with no more variance than a standard (Wang, 2012).

    This is constrained mean-variance selection (CMVS), with `sd_ratio` as for `mvs`. `standard(n)`
    gives the next n observations of the standard, which is sampled only until every system's
    feasibility is settled. `selected` is empty if no system is feasible; systems with equal means
    are selected together. The test of variances leans hard on normal data.

    >>> rng = np.random.default_rng(1)
    >>> cmvs(lambda i, n: rng.normal(i, 1 + 3 * i, n), standard=lambda n: rng.normal(0, 2, n),
    ...      k=2, delta=1, sd_ratio=1.5, pstar=0.95).selected
    (0,)
    """
    if not callable(standard):
        raise DomainError("standard must be a function of n that returns n observations.")
    run = start(simulate, block, standard, **options)
    case = _case(run, delta, checked("sd_ratio", sd_ratio))
    level = share(run.alpha, 2 * run.k)
    n0 = paulson_n0(**run.level, sd_ratio=case.own.sd_ratio, alpha_k=level)
    run.constants |= {"alpha_feasibility": float(level), "n0": n0}
    tests, feasibility, contest = (
        Tests(case),
        Tests(case._replace(own=case.own._replace(alpha_k=level))),
        Contest(run),
    )
    sums, doubtful = RunningSums(run, tests, n0), np.ones(run.k, dtype=bool)

    def judge(view: View) -> list[Array]:
        count = np.count_nonzero(view.systems < run.k)  # The standard, if it is there, comes last.
        rivals, own, limit = view.systems[:count], view.variances[:count, 0], view.variances[-1, 0]
        unsure = doubtful[rivals, None]
        passes = unsure & feasibility.not_above(own, limit, view.r)
        fails = unsure & ~passes & feasibility.above(own, limit, view.r, one_sided=True)
        # Only a feasible system can eliminate another, and only two such can be equal.
        feasible, mean = passes | ~unsure, tests.of_means(view)
        pairs = contest.open_pairs(rivals) & feasible[:, None]
        equal, beats = (pairs & found[:count, :count, 0] for found in mean)
        return [passes, fails, beats, equal & feasible]

    while len(
        systems := np.flatnonzero([*contest.alive, True]) if doubtful.any() else contest.undecided()
    ):
        passes, fails, beats, equal = sums.advance(systems, judge)
        rivals = systems[: len(passes)]
        for system in rivals[fails].tolist():
            contest.remove(system)
        contest.settle(rivals, equal, "nondominant")
        contest.eliminate(rivals, beats)
        doubtful[rivals[passes]] = False
        doubtful &= contest.alive
    claim = "those with the best mean among all whose variance is no larger than the standard's"
    promise = promises.efficient(claim, case.own.delta, case.own.sd_ratio, promises.INDEPENDENT)
    return _result(run, "CMVS", contest, sums, promise, sums.variances[:-1])


def rams(
    simulate: Simulator, *, delta: float, g: float, block: int = 1, **options: Unpack[Options]
) -> Result:
    """Select the best μ − gσ, or the least μ + gσ under `minimize` (Wang, 2012).

    This is risk-adjusted mean selection (RAMS), with `g` from 0 to 5. For normal data μ − gσ is the
    quantile at q = Φ(−g). Systems are compared at the multiples of 1/N on either side of q, from
    samples of N = 100 or more; where the two disagree, N grows tenfold and the comparison starts
    afresh. Systems found equal are selected together.

    >>> rng = np.random.default_rng(1)
    >>> rams(lambda i, n: rng.normal(i, 1 + 3 * i, n), k=2, delta=0.5, g=1, pstar=0.95).selected
    (0,)
    """
    run = start(simulate, block, **options)
    case, g = _case(run, delta), checked("g", g)
    tests, contest, means = Tests(case), Contest(run), np.zeros(run.k)
    q = run.constants["q"] = float(special.ndtr(-g))
    size = _RAMS_FIRST_SIZE
    while q * size < 1:  # The window must not reach below the first order statistic.
        size *= 10

    def judge(view: View) -> list[Array]:
        mean, pairs = tests.of_means(view), contest.open_pairs(view.systems)
        equal, beats = (pairs & found.all(axis=2) for found in mean)
        waiting = pairs & ~mean.decided.all(axis=2)
        stuck = np.asarray(~waiting.any(axis=(0, 1)))
        # Who is still waiting matters only at a stage where something has happened.
        return [beats, equal, stuck, waiting & (beats | equal).any(axis=(0, 1))]

    while len(contest.undecided()):
        if size > MOST_IN_A_SAMPLE:
            raise DataError(
                f"the quantiles on either side of {q:.9g} still disagree with samples of "
                f"{MOST_IN_A_SAMPLE:,}."
            )
        run.constants["sample_size"] = size
        sums, stuck = (
            RunningSums(run, tests, _RAMS_N0, of_window(size, q), variances_too=False),
            False,
        )
        while len(systems := contest.undecided()) and not stuck:
            beats, equal, _, waiting = sums.advance(systems, judge)
            means[systems] = sums.means[systems]
            contest.settle(systems, equal, "equal")
            contest.eliminate(systems, beats)
            stuck = not (waiting & contest.open_pairs(systems)[..., 0]).any()
        size *= 10
    penalty = f"{'minus' if run.sign > 0 else 'plus'} {show(g)} standard deviations"
    claim = f"those with the best mean {penalty}"
    promise = promises.efficient(claim, case.own.delta, None, promises.NORMAL_SAMPLED)
    return run.result("RAMS", np.flatnonzero(contest.alive), means, promise, pairs=contest.pairs)


def _result(
    run: Run, name: str, contest: Contest, sums: RunningSums, promise: str, variances: Array
) -> Result:
    selected, listed = np.flatnonzero(contest.alive), tuple(variances.tolist())
    return run.result(name, selected, sums.means, promise, pairs=contest.pairs, variances=listed)
