"""The guarantees, in words: each ends the sentence "With probability at least P*, ..."."""

from rsconstants.constants.case import show

INDEPENDENT = "normal and independent"
PAIRED = "normal, with or without common random numbers"
KNOWN_VARIANCE = "normal and independent, with the standard deviation given"
BATCHED = "batched so that batch means are close to normal and independent"
_ESTIMATES = "quantile estimates are close to normal, with a bias that is small beside delta"
SAMPLED = f"independent, in samples so large that {_ESTIMATES}"
NORMAL_SAMPLED = f"normal and {SAMPLED}"


def best(delta: float, data: str, measure: str = "mean") -> str:
    return (
        f"the selected system has the best {measure}, if the best leads all others by at least "
        f"{show(delta)} and the observations are {data}"
    )


def subset(delta: float | None, data: str, m_best: bool = False) -> str:
    claim = "are those with the best means" if m_best else "include the one with the best mean"
    lead = f"{'those lead' if m_best else 'it leads'} all others by at least {show(delta)} and "
    return f"the selected systems {claim}, if {lead if delta else ''}the observations are {data}"


def efficient(claim: str, delta: float, sd_ratio: float | None, data: str) -> str:
    ratios = f" and ratios of standard deviations below {show(sd_ratio)}" if sd_ratio else ""
    return (
        f"the selected systems are {claim}, where differences below {show(delta)}{ratios} may "
        f"count as none, if the observations are {data}"
    )
