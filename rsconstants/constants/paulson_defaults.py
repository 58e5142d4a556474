"""The tuning constants of Paulson's procedures, exactly, unless a case overrides them."""

from fractions import Fraction

from rsconstants.constants.case import Case, exact


def slope_of_a(case: Case) -> Fraction:
    """λ of the procedure for the best mean."""
    return exact(case.delta) / 4 if case.lam is None else exact(case.lam)


def level_of_tests(case: Case) -> Fraction:
    """α_K."""
    if case.alpha_k is not None:
        return exact(case.alpha_k)
    return exact(case.alpha) / (case.k * (case.k - 1))


def slope_of_means(case: Case) -> Fraction:
    """d."""
    return exact(case.delta) * 3 / 8 if case.d is None else exact(case.d)


def ratio_of_variances(case: Case) -> Fraction:
    """λ of the test of variances."""
    return 1 + (exact(case.sd_ratio) - 1) * 7 / 10 if case.lam is None else exact(case.lam)
