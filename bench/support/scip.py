"""Times SCIP for bench/integers.js, on the dense request on standard input, within the seconds given."""

import json
import sys
import time
from typing import Any

from pyscipopt import Model, quicksum

request = json.load(sys.stdin)
n = len(request["c"])
sign = -1 if request.get("sense") == "maximize" else 1
lower, upper = (v if isinstance(v, list) else [v] * n for v in (request["lower"], request["upper"]))

model = Model()
model.hideOutput()
model.setParams({"limits/time": float(sys.argv[1]), "limits/gap": 1e-6})
integers = set(request.get("integers", []))
x = [model.addVar(vtype="I" if j in integers else "C", lb=lower[j], ub=upper[j]) for j in range(n)]


def value(row: list[float]) -> Any:
    return quicksum(a * x[j] for j, a in enumerate(row) if a)


for row, limit in zip(request.get("A", []), request.get("b", []), strict=False):
    model.addCons(value(row) >= limit)
for row, limit in zip(request.get("A", []), request.get("bUpper", []), strict=False):
    model.addCons(value(row) <= limit)
for row, limit in zip(request.get("Aeq", []), request.get("beq", []), strict=True):
    model.addCons(value(row) == limit)
if "maxNonzeros" in request:
    held = [model.addVar(vtype="B") for _ in x]
    model.addCons(quicksum(held) <= request["maxNonzeros"])
    for j, z in enumerate(held):
        model.addCons(x[j] <= upper[j] * z)
        model.addCons(x[j] >= lower[j] * z)

# SCIP's objective must be linear.
curved = model.addVar(lb=None)
model.addCons(curved >= sign / 2 * quicksum(x[i] * value(row) for i, row in enumerate(request["D"])))
model.setObjective(curved + sign * value(request["c"]))

started = time.process_time()
model.optimize()
ms = 1000 * (time.process_time() - started)
finished = model.getStatus() in ("optimal", "gaplimit")
objective = sign * model.getObjVal() + request.get("constant", 0) if finished else None
print(json.dumps({"ms": ms, "objective": objective}))
