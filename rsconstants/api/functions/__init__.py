"""A function for each constant.

Give exactly one of `n0` and `df`, and one of `pstar` and `alpha`. Scalars give a Python number;
arrays broadcast and give an array. The error is at most 1e-12, relative (absolute below 1).
"""

from rsconstants.api.functions.points import *  # noqa: F403
from rsconstants.api.functions.screening import *  # noqa: F403
from rsconstants.api.functions.sequential import *  # noqa: F403
from rsconstants.api.functions.sizes import *  # noqa: F403
from rsconstants.api.functions.two_stages import *  # noqa: F403
from rsconstants.api.functions.variances import *  # noqa: F403
