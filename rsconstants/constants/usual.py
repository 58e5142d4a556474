"""What the families have in common: the values that books tabulate, and a few conventions."""

import math

K = [*range(2, 21), 25, 30, 40, 50, 75, 100, 200, 500, 1000]
N0 = [*range(2, 22), 25, 30, 40, 50, 60, 70, 80, 90, 100, math.inf]
FEW_N0 = [2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 100]
DF = [*range(1, 21), 24, 25, 30, 40, 50, 60, 80, 100, 120, math.inf]
PSTAR = [0.75, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999]
TWO_STAGE = {"k": K, "n0": N0, "pstar": PSTAR}

INDEPENDENT = False
"""By default a constant allows common random numbers."""
NORMAL = "Phi and phi are the standard normal distribution and density."
SHARE = "alpha is for this constant alone: {} commonly uses half of the procedure's alpha here"


def level_of_each(independent: bool) -> str:
    if independent:
        return "beta = 1 - (1 - alpha)^(1/(k-1)): systems must be simulated independently"
    return "beta = alpha/(k - 1): valid with common random numbers too"
