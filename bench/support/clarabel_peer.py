"""Times Clarabel for bench/native.js: a line of JSON loads a problem, and an empty line solves it."""

import json
import sys
from typing import Any

import clarabel
import numpy as np
from scipy import sparse


def matrix(rows: list[dict[str, Any]], n: int) -> Any:
    starts = np.cumsum([0] + [len(row["cols"]) for row in rows])
    cols = [j for row in rows for j in row["cols"]]
    values = [value for row in rows for value in row["values"]]
    return sparse.csr_matrix((values, cols, starts), shape=(len(rows), n))


def conic_form(model: dict[str, Any]) -> tuple[Any, ...]:
    """Equalities first, then each finite limit as G x ≤ h."""
    n, sense, rows = model["n"], model["sense"], model["constraints"]
    A = matrix(rows, n)
    low, high = (np.array([row[side] for row in rows], dtype=float) for side in ("low", "high"))
    equal = low == high
    above, below = np.isfinite(low) & ~equal, np.isfinite(high) & ~equal
    G = sparse.vstack([A[equal], -A[above], A[below]], format="csc")
    h = np.concatenate([low[equal], -low[above], high[below]])
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int(above.sum() + below.sum()))]
    P = sparse.triu(sense * matrix(model["D"], n), format="csc")
    return P, sense * np.array(model["c"], dtype=float), G, h, cones


def main() -> None:
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    settings.time_limit = float(sys.argv[1])
    for line in sys.stdin:
        if line.strip():
            model = json.loads(line)
            form = conic_form(model)
            continue
        found = clarabel.DefaultSolver(*form, settings).solve()
        # Its own clock covers set-up and solve, but not the copying from Python.
        ms = 1000 * found.solve_time
        objective = model["sense"] * found.obj_val + model["constant"]
        print(json.dumps({"ms": ms, "objective": objective if np.isfinite(objective) else None}), flush=True)


main()
