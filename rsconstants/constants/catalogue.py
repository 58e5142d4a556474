"""Every constant, described once. Commands, help, tables, cache keys and checks follow from here.

Importing this must not import NumPy: a table look-up has to start fast.
"""

from rsconstants._errors import DomainError
from rsconstants.constants import domains
from rsconstants.constants import paulson_defaults as paulson
from rsconstants.constants.case import Case
from rsconstants.constants.constant import Constant, Freedom
from rsconstants.constants.parameters import BOUNDS

_K, _DIM, _M = ("k",), ("k", "dim"), ("m",)
_SIZE, _LEVEL = ("n0", "df"), ("pstar", "alpha")
_PER_SYSTEM = Freedom("n0 - 1", lambda k, n0: n0 - 1)
_STUDENT = "F and f are Student's distribution and density on df degrees of freedom."
_NORMAL = "Phi and phi are the standard normal distribution and density."
_KN_EQUATION = (
    "sum over l = 1..c of (-1)^(l+1) (1 - [l = c]/2) (1 + 2 eta (2c - l) l/c)^(-df/2) = beta,\n"
    "and h^2 = 2 c eta df. At c = 1, eta = ((2 beta)^(-2/df) - 1)/2."
)
_KN_USAGE = (
    "At stage r, drop system i if its mean trails that of some j by more than\n"
    "W = max(0, delta/(2 c r) (h^2 S^2/delta^2 - r)), where h^2 = 2 c eta df and S^2 is the\n"
    "first-stage variance of their differences. No pair needs more than h^2 S^2/delta^2 stages."
)
_THREE_WAY = "Paulson (1964), as stated by Batur and Choobineh (2010)"


def _weighted(symbol: str, decision: str) -> str:
    return (
        f"Take N_i = max(n0 + 1, ceil({symbol}^2 S_i^2/delta^2)) observations of system i in all,\n"
        f"where S_i^2 is its first-stage variance. {decision}\n"
        "`rsconstants sample-size` gives the sizes and the weights."
    )


def _sides(case: Case) -> list[str]:
    bounded = "variable" if case.sides == 1 else "absolute value"
    return [f"dim = k - 1 = {case.k - 1}", f"the constant bounds the largest {bounded}"]


def _beta(case: Case) -> list[str]:
    if case.independent:
        return ["beta = 1 - (1 - alpha)^(1/(k-1)): systems must be simulated independently"]
    return ["beta = alpha/(k - 1): valid with common random numbers too"]


def _tests(case: Case) -> list[str]:
    return [
        f"alpha_k = {float(paulson.level_of_tests(case)):.12g} (by default alpha/(k (k - 1)))",
        f"lam = {float(paulson.ratio_of_variances(case)):.12g} (by default 1 + 0.7 (sd_ratio - 1))",
    ]


_ENTRIES = [
    Constant(
        name="rinott",
        function="rinott_h",
        symbol="h",
        title="Rinott's h",
        equation="E_Y[ (E_X Phi(h / sqrt(1/X + 1/Y)))^(k-1) ] = P*,\n"
        "where X and Y are independent chi-square(df)/df variables.",
        usage="Take N_i = max(n0, ceil(h^2 S_i^2/delta^2)) observations of system i in all,\n"
        "where S_i^2 is its first-stage variance. Select the best overall mean.",
        source="Rinott (1978)",
        example="--k 10 --n0 20 --pstar 0.95",
        required=(_K, _SIZE, _LEVEL),
        freedom=_PER_SYSTEM,
        computed_by="rinott.INTEGRAL",
        check=domains.above_chance,
    ),
    Constant(
        name="dudewicz-dalal",
        function="dudewicz_dalal_h1",
        symbol="h1",
        title="Dudewicz-Dalal h1",
        equation=f"integral of F(t + h1)^(k-1) f(t) dt = P*.\n{_STUDENT}",
        usage=_weighted("h1", "Select the best weighted mean."),
        source="Dudewicz and Dalal (1975)",
        example="--k 5 --n0 20 --pstar 0.9",
        required=(_K, _SIZE, _LEVEL),
        freedom=_PER_SYSTEM,
        computed_by="student.CONTAINS_BEST",
        check=domains.above_chance,
    ),
    Constant(
        name="koenig-law",
        function="koenig_law_h2",
        symbol="h2",
        title="Koenig-Law h2, for a subset that holds the best",
        equation=f"integral of I(F(t + h2); k - m, m) f(t) dt = P*.\n{_STUDENT}\n"
        "I is the regularised incomplete beta function.",
        usage=_weighted("h2", "Keep the m best weighted means."),
        source="Koenig and Law (1985)",
        example="--k 5 --m 3 --n0 20 --pstar 0.9",
        required=(_K, _M, _SIZE, _LEVEL),
        freedom=_PER_SYSTEM,
        computed_by="student.CONTAINS_BEST",
        check=domains.contains_best,
    ),
    Constant(
        name="koenig-law-h3",
        function="koenig_law_h3",
        symbol="h3",
        title="Koenig-Law h3, for exactly the m best",
        equation=f"m integral of F(t + h3)^(k-m) (1 - F(t))^(m-1) f(t) dt = P*.\n{_STUDENT}",
        usage=_weighted("h3", "Keep the m best weighted means."),
        source="Koenig and Law (1985)",
        example="--k 5 --m 3 --n0 20 --pstar 0.9",
        required=(_K, _M, _SIZE, _LEVEL),
        freedom=_PER_SYSTEM,
        computed_by="student.ALL_BEST",
        check=domains.all_best,
    ),
    Constant(
        name="bechhofer",
        function="bechhofer_z",
        symbol="Z",
        title="Bechhofer's Z",
        equation="integral of Phi((Z + sqrt(rho) x) / sqrt(1 - rho))^(k-1) phi(x) dx = P*.\n"
        f"{_NORMAL}\nWith two sides, Phi(...) is less the same term at -Z.",
        usage="Take n = ceil(2 (sigma Z/delta)^2) observations of every system, where sigma is\n"
        "the known common standard deviation (rho = 0.5, one side). Select the best mean.",
        source="Bechhofer (1954)",
        example="--k 6 --pstar 0.95",
        required=(_DIM, _LEVEL),
        optional={"rho": 0.5, "sides": 1},
        conventions=_sides,
        computed_by="equicoordinate.INTEGRAL",
        check=domains.equicoordinate,
    ),
    Constant(
        name="multivariate-t",
        function="multivariate_t_g",
        symbol="g",
        title="Multivariate-t g",
        equation="E_Y integral of Phi((g sqrt(Y) + sqrt(rho) x) / sqrt(1 - rho))^(k-1) "
        "phi(x) dx = P*,\n"
        "where Y is a chi-square(df)/df variable.\n"
        f"{_NORMAL}\nWith two sides, Phi(...) is less the same term at -g.",
        usage="Take N = max(n0, ceil(g^2 S^2/delta^2)) observations of every system, where S^2 is\n"
        "the first-stage variance of a difference (rho = 0.5, one side). Select the best mean.\n"
        "For Dunnett's comparisons in a one-way layout, give df = k (n - 1) instead of n0.",
        source="Dunnett (1955); Nelson and Matejcik (1995)",
        example="--k 5 --n0 20 --pstar 0.9",
        required=(_DIM, _SIZE, _LEVEL),
        optional={"rho": 0.5, "sides": 1},
        freedom=Freedom("(k - 1)(n0 - 1)", lambda k, n0: (k - 1) * (n0 - 1)),
        conventions=_sides,
        computed_by="equicoordinate.INTEGRAL",
        check=domains.equicoordinate,
    ),
    *(
        Constant(
            name=name,
            function=function,
            symbol=symbol,
            title=f"KN {symbol}",
            equation=_KN_EQUATION,
            usage=_KN_USAGE,
            source="Kim and Nelson (2001)",
            example="--k 6 --n0 20 --pstar 0.95",
            required=(_K, _SIZE, _LEVEL),
            optional={"c": 1, "independent": False},
            freedom=_PER_SYSTEM,
            conventions=_beta,
            computed_by=method,
            check=domains.above_chance,
        )
        for name, function, symbol, method in (
            ("kn", "kn_eta", "eta", "kn.ETA"),
            ("kn-h-squared", "kn_h_squared", "h^2", "kn.H_SQUARED"),
        )
    ),
    Constant(
        name="paulson",
        function="paulson_a",
        symbol="a",
        title="Paulson's a",
        equation="a = variance ln((k - 1)/alpha) / (delta - lam) for a known variance, and\n"
        "a = df variance (((k - 1)/alpha)^(2/df) - 1) / (2 (delta - lam)) for an estimate.",
        usage="At stage r, drop a system whose mean trails the best by over max(0, a/r - lam).\n"
        "No system needs more than N = ceil(a/lam) observations. The variance is common to all.",
        source="Paulson (1964)",
        example="--k 6 --pstar 0.95 --delta 1 --variance 1",
        required=(_K, _LEVEL, ("delta",), ("variance",)),
        optional={"n0": None, "df": float("inf"), "lam": None},
        freedom=Freedom("k (n0 - 1)", lambda k, n0: k * (n0 - 1)),
        conventions=lambda case: [
            f"lam = {float(paulson.slope_of_a(case)):.12g} (default delta/4)"
        ],
        computed_by="paulson.A",
        check=domains.paulson,
    ),
    Constant(
        name="paulson-n0",
        function="paulson_n0",
        symbol="first stage",
        title="Paulson's first-stage size",
        equation="n0 = ceil(1 - ln(alpha_k)/ln(lam)) + 1.",
        usage="Take n0 observations of every system before the first three-way test of variances:\n"
        "with fewer, the test can decide nothing.",
        source=_THREE_WAY,
        example="--k 2 --pstar 0.95 --sd-ratio 1.1",
        required=(_K, _LEVEL, ("sd_ratio",)),
        optional={"alpha_k": None, "lam": None},
        conventions=_tests,
        whole=True,
        computed_by="paulson.N0",
        check=domains.three_way,
    ),
    Constant(
        name="paulson-bounds",
        function="paulson_bounds",
        symbol="bounds",
        title="Paulson's three-way bounds",
        equation="With p = alpha_k^(1/(r-1)) and q = (alpha_k/2)^(1/(r-1)):\n"
        "mean_inner = r (delta - d) - variance (r - 1) (1/p^2 - 1)/(4 d)\n"
        "mean_outer = r d + variance (r - 1) (1/q^2 - 1)/(4 d)\n"
        "variance_inner = lam (lam - p)/(lam p - 1), or inf while lam p <= 1\n"
        "variance_outer = (lam q - 1)/(lam (lam - q)), or 0 while lam q <= 1",
        usage="Let T be the sum of r differences, `variance` that of one difference, and F the\n"
        "larger sample variance over the smaller. The means are equal if |T| < mean_inner, and\n"
        "differ if |T| > mean_outer. The variances are equal if F variance_inner < sd_ratio^2,\n"
        "and differ if F variance_outer > 1. Otherwise take one more observation of each.",
        source=_THREE_WAY,
        example="--k 2 --pstar 0.95 --delta 0.1 --sd-ratio 1.1 --r 1000 --variance 2",
        required=(_K, _LEVEL, ("delta",), ("sd_ratio",), ("r",), ("variance",)),
        optional={"alpha_k": None, "d": None, "lam": None},
        conventions=lambda case: [
            *_tests(case),
            f"d = {float(paulson.slope_of_means(case)):.12g} (by default 3 delta/8)",
        ],
        parts=BOUNDS,
        computed_by="paulson.BOUND",
        check=domains.three_way,
    ),
]

CATALOGUE = {constant.name: constant for constant in _ENTRIES}
_BY_ANY_NAME = CATALOGUE | {constant.function: constant for constant in _ENTRIES}


def find(name: str) -> Constant:
    """The entry with this command name or function name."""
    if isinstance(name, str) and name in _BY_ANY_NAME:
        return _BY_ANY_NAME[name]
    raise DomainError(f"constant = {name!r} is not known: choose from {', '.join(CATALOGUE)}.")
