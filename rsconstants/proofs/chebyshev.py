"""The least value of an analytic function on [-1, 1], from its Chebyshev interpolant.

If |f| <= M inside the ellipse with foci -1 and 1 whose half-axes add up to rho, f's j-th
Chebyshev coefficient is at most 2M rho^-j (Trefethen, 2013, Theorem 8.1). At the N roots of T_N,
every T_j with j >= N equals 0 or ± an earlier one. So the interpolant there is within
4M rho^-N/(1 - 1/rho) of f.
"""

from collections.abc import Callable

from flint import acb, arb, fmpq

from rsconstants.proofs.balls import plus_or_minus


def interpolant(function: Callable[[arb], arb], count: int) -> list[arb]:
    """Return the coefficients of the interpolant at the roots of T_count."""
    values = [function(arb(fmpq(2 * index + 1, 2 * count)).cos_pi()) for index in range(count)]
    transform = acb.dft([acb(value) for value in values + values[::-1]])
    coefficients = [
        (transform[j] * acb(arb(fmpq(-j, 2 * count))).exp_pi_i()).real / count for j in range(count)
    ]
    coefficients[0] /= 2
    return coefficients


def interpolation_error(size: arb, log_rho: arb, count: int) -> arb:
    """Return the bound above, for M = size."""
    return 4 * size * (-count * log_rho).exp() / -(-log_rho).expm1()


def least_value(coefficients: list[arb], tolerance: arb) -> arb:
    """Return a ball that holds the least value of a Chebyshev series.

    With x = cos(pi a), the series is the sum of c_j cos(j pi a), whose second derivative in a
    is at most K = pi² times the sum of j² |c_j|. So on an interval of width w it is at most
    K w²/8 below the lower of its ends. Intervals that might hold a lower value are halved,
    until that dip is within the tolerance, or within the width of the values' own balls.
    """

    def series(angle: arb) -> arb:
        return sum((c * (j * angle).cos_pi() for j, c in enumerate(coefficients)), arb(0))

    curvature = arb.pi() ** 2 * sum((j * j * abs(c) for j, c in enumerate(coefficients)), arb(0))
    width = arb(1)
    intervals = [(arb(0), series(arb(0)), series(width))]  # the start, and the value at each end
    least = intervals[0][1].min(intervals[0][2])
    enough = tolerance + least.rad()
    while (dip := curvature.abs_upper() * width * width / 8) > enough:
        width /= 2
        halves = []
        for start, first, last in intervals:
            if first.min(last) - dip > least:
                continue
            middle = series(start + width)
            least = least.min(middle)
            halves += [(start, first, middle), (start + width, middle, last)]
        intervals = halves
    return least + plus_or_minus(dip)
