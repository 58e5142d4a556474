"""The parameters of one constant, as exact numbers."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Problem:
    """What is asked. Each constant reads the fields that it has, and ignores the rest.

    A decimal parameter is the fraction that its digits say: 0.05 is 1/20.
    """

    k: int
    alpha: Fraction
    df: Fraction | None = None  # None is infinitely many: a known variance
    m: int = 1
    rho: Fraction = Fraction(1, 2)
    sides: int = 1
    sizes: tuple[Fraction, ...] = ()  # the control's comes first; none if all are equal
    c: int = 1
    independent: bool = False
    constraints: int = 1
    goal: str = "smallest"
    delta: Fraction = Fraction(1)
    sigma: Fraction = Fraction(1)
    variance: Fraction = Fraction(1)
    sd_ratio: Fraction = Fraction(2)
    theta: Fraction = Fraction(2)
    p: Fraction | None = None
    r: int = 2
    lam: Fraction | None = None
    d: Fraction | None = None
    alpha_k: Fraction | None = None
    bound: str = ""

    @property
    def pstar(self) -> Fraction:
        """The probability of success that is asked for."""
        return 1 - self.alpha
