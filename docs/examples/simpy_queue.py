"""How many clerks? KN on a SimPy queue, with common random numbers."""

import itertools

import numpy as np
import simpy

from rsconstants import procedures

CLERKS = [2, 3, 4, 5]
WAGE, COST_OF_WAITING = 1.0, 2.0
CUSTOMERS = 150


def one_day(clerks: int, replication: int) -> float:
    """The day's cost: wages, plus a penalty on the mean wait."""
    # The seed depends on the replication alone, so every system meets the same customers.
    rng = np.random.default_rng([2024, replication])
    gaps, services = rng.exponential(1.0, CUSTOMERS), rng.exponential(1.7, CUSTOMERS)
    world, waits = simpy.Environment(), []
    desk = simpy.Resource(world, capacity=clerks)

    def customer(service):
        arrived = world.now
        with desk.request() as turn:
            yield turn
            waits.append(world.now - arrived)
            yield world.timeout(service)

    def door():
        for gap, service in zip(gaps, services, strict=True):
            yield world.timeout(gap)
            world.process(customer(service))

    world.process(door())
    world.run()
    return WAGE * clerks + COST_OF_WAITING * np.mean(waits)


replications = [itertools.count() for _ in CLERKS]


def simulate(system: int, n: int) -> list[float]:
    return [one_day(CLERKS[system], next(replications[system])) for _ in range(n)]


result = procedures.kn(simulate, k=len(CLERKS), delta=0.1, pstar=0.95, n0=20, minimize=True)
print(result)
print(f"Employ {CLERKS[result.selected[0]]} clerks.")
