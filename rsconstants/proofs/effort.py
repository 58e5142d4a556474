"""How hard one attempt at a proof tries, and what it may cost."""

from collections import defaultdict
from collections.abc import Callable, Hashable

from flint import arb

from rsconstants._errors import DomainError

# Evaluations of a special function, at up to 64 bits, in about a minute on one core.
# Measured; if it is off, only the time at which a proof is refused changes.
MOST_EVALUATIONS = 8_000_000


class Effort:
    """A tolerance for each error bound, with the values already enclosed at it.

    The tolerance only sets how narrow the balls are. They are valid whatever it is.
    """

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.tolerance = arb(2) ** -bits
        self._known: defaultdict[Hashable, dict[float, arb]] = defaultdict(dict)

    def afford(self, evaluations: float) -> None:
        """Refuse work that would take over about a minute, before it is begun."""
        # A special function's time grows a little faster than its precision.
        cost = evaluations * max(1.0, self.bits / 64) ** 1.5
        if cost > MOST_EVALUATIONS:
            raise DomainError(
                f"a proof may take about a minute, and this one would take "
                f"{cost / MOST_EVALUATIONS:.2g} times as long. The work grows with k, and as alpha "
                "or the degrees of freedom fall. The value is still available without a proof."
            )

    def remembering(
        self, name: Hashable, function: Callable[[float], arb]
    ) -> Callable[[float], arb]:
        """Return `function`, sharing its values with every other of the same name."""
        known = self._known[name]

        def remembered(point: float) -> arb:
            if point not in known:
                known[point] = function(point)
            return known[point]

        return remembered
