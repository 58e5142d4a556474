"""Root finding. The caller works out each chance, since VBA cannot pass a function."""

from math import expm1, log, log1p

ROUGH_DEPTH = 9.0
"""The first rules give four digits, with few nodes."""
FULL_DEPTH = 24.0
"""exp(-24) is 4e-11, which is below the tolerance."""
MOST_DEPTH = 100.0
"""It allows five finer rules, each 1.3 times as deep as the last."""
TOLERANCE = 2e-10
"""In ln(1 + x). That is at most 4e-10 of x, or absolute below 1: within the promised 1e-9."""
NO_CEILING = 1000.0
"""Above ln(1 + x) for every double."""


class Progress:
    """A search for the x at which a chance equals its target."""

    x: float
    """Where the chance is wanted next, and at the end the root."""
    depth: float
    """The chance is wanted to a relative error of exp(-depth)."""
    target: float
    rising: bool
    """Whether it is the chance of success, which rises with x, and not that of failure."""
    low: float
    """With the next field, it brackets ln(1 + x)."""
    high: float
    slope: float
    """Of the gap against ln(1 + x)."""
    gap: float
    """The last ln(chance / target), with the sign that makes it fall as x grows."""
    moved: float
    """The last change in ln(1 + x), or 0 if the depth has changed since."""
    rounds: int
    running: bool
    found: bool


def begin_search(guess: float, target: float) -> Progress:
    """Start from a rough guess, for a chance of failure."""
    state = Progress()
    state.x = max(guess, 0.1)
    state.depth = ROUGH_DEPTH
    state.target = target
    state.rising = False
    state.low = 0.0
    state.high = NO_CEILING
    # A usual slope. It serves for the first step only.
    state.slope = -5.0
    state.gap = 0.0
    state.moved = 0.0
    state.rounds = 0
    state.running = True
    state.found = False
    return state


def search_for(guess: float, pstar: float) -> Progress:
    """Start from a rough guess, for the rarer of failure and success."""
    alpha = 1 - pstar
    state = begin_search(guess, min(alpha, pstar))
    state.rising = alpha > 0.5
    return state


def depth_of(state: Progress) -> float:
    """The depth for a rule. Rules are cut relative to alpha, so a small pstar needs more."""
    if state.rising:
        return state.depth - log(state.target)
    return state.depth


def advance(state: Progress, chance: float) -> Progress:
    """Take one secant step. It ends only when a finer integral confirms a coarser one's root."""
    here = log1p(state.x)
    gap = log(max(chance, 1e-200) / state.target)
    if state.rising:
        gap = -gap
    # Over a shorter step than 1e-7, the rule's own error could spoil the slope.
    if abs(state.moved) > 1e-7 and (gap - state.gap) * state.moved < 0:
        state.slope = (gap - state.gap) / state.moved
    if gap > 0:
        state.low = here
    else:
        state.high = here
    change = max(-1, min(1, -gap / state.slope))
    state.found = state.depth > FULL_DEPTH and state.moved == 0 and abs(change) < TOLERANCE
    if here + change < state.low or here + change > state.high:
        change = (state.low + state.high) / 2 - here
    # The secant gains at least two digits a step, so after one of 1e-8 it is within the tolerance.
    settled = abs(change) < 1e-8
    if state.depth == ROUGH_DEPTH:
        # 1e-4 is all that a rough rule can give. A small step means nothing until the slope has
        # been measured nearby, so if it has not, a step of 1e-5 is taken to measure it.
        settled = abs(change) < 1e-4 and state.moved != 0 and abs(state.moved) < 0.02
        if not settled and abs(change) < 1e-5:
            change = 1e-5
    state.x = expm1(here + change)
    state.gap = gap
    state.moved = change
    if settled:
        state.depth = max(FULL_DEPTH, 1.3 * state.depth)
        state.low = 0.0
        state.high = NO_CEILING
        state.moved = 0.0
    state.rounds += 1
    state.running = not state.found and state.rounds < 100 and state.depth < MOST_DEPTH
    return state


def root_of(state: Progress) -> float:
    """The result of a search that has ended."""
    if not state.found:
        raise ArithmeticError("the constant did not converge")
    return state.x
