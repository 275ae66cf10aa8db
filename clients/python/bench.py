"""From NumPy arrays to an answer, packed and as lists. With a service running: python bench.py [URL]"""

import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from facewalk import Client, SolveAnswer

N = 1000
ROUNDS = 9

Problem = dict[str, Any]


def problems() -> dict[str, Problem]:
    random = np.random.default_rng(1)
    factors = random.standard_normal((N, N))
    objective = {"D": factors @ factors.T / N + np.eye(N), "c": random.standard_normal(N)}
    return {
        "box": {**objective, "lower": np.full(N, -0.5), "upper": np.full(N, 0.5)},
        "portfolio": {**objective, "Aeq": np.ones((1, N)), "beq": np.ones(1), "lower": np.zeros(N)},
        "1,000 dense rows too": {**objective, "A": random.standard_normal((N, N)), "b": np.full(N, -20.0)},
    }


def as_lists(client: Client, problem: Problem) -> SolveAnswer:
    return client.solve({field: array.tolist() for field, array in problem.items()})


def timed(solve: Callable[[], SolveAnswer]) -> tuple[float, float]:
    """Milliseconds in all, and of those in the solver."""
    started = time.perf_counter()
    answer = solve()
    assert answer.status == "optimal"
    return 1000 * (time.perf_counter() - started), answer.diagnostics.timeMs


def main(url: str = "http://127.0.0.1:8080") -> None:
    client = Client(url)
    print(f"{'median ms':22}{'lists':>8}{'packed':>8}{'ratio':>8}{'solver':>8}")
    for name, problem in problems().items():
        ways = [partial(as_lists, client, problem), partial(client.solve, problem)]
        # Taking turns spreads any other load over both.
        rounds = [[timed(way) for way in ways] for _ in range(ROUNDS)]
        lists, packed = (statistics.median(each[k][0] for each in rounds) for k in (0, 1))
        solver = statistics.median(each[0][1] for each in rounds)
        print(f"{name:22}{lists:8.0f}{packed:8.0f}{lists / packed:8.1f}{solver:8.0f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
