"""The service's answers, with NumPy arrays for its lists of numbers."""

from typing import Any, Literal, TypeAlias

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Status: TypeAlias = Literal[
    "optimal", "infeasible", "unbounded", "nonconvex", "time_limit", "iteration_limit", "inaccurate"
]


class Record(dict[str, Any]):
    """A dict whose fields are attributes too, like SciPy's OptimizeResult. Its subclasses only add types."""

    def __getattr__(self, field: str) -> Any:
        if field in self:
            return self[field]
        cause = f" The status is {self['status']}. {self.get('message', '')}" if "status" in self else ""
        raise AttributeError(f"The answer has no {field}.{cause}".rstrip())


class ConstraintSet(Record):
    rows: Indices
    rowsUpper: Indices
    equalities: Indices
    lower: Indices
    upper: Indices


class Multipliers(Record):
    rows: Floats
    equalities: Floats
    bounds: Floats
    squares: Floats
    absolutes: Floats


class Point(Record):
    x: Floats
    objective: float
    multipliers: Multipliers
    activeSet: ConstraintSet
    violations: Floats
    kinks: Indices


class SolveAnswer(Point):
    """Which fields it has depends on `status`."""

    status: Status
    message: str
    bound: float
    certificate: Record
    report: Record
    gradient: Record
    trace: list[Record]
    diagnostics: Record
    names: Record


class BatchAnswer(Record):
    results: list[SolveAnswer]


class Breakpoint(Point):
    t: float


class PathAnswer(Record):
    status: Status
    message: str
    breakpoints: list[Breakpoint]
    gaps: list[Record]
    certificate: Record
    diagnostics: Record
    names: Record


class NondegeneracyAnswer(Record):
    nondegenerate: bool | None
    positiveDefinite: Record
    independence: Record
    atPoint: Record
    diagnostics: Record
    names: Record


# The type of every list in or under these fields. An empty list would not tell its own.
_DTYPES: dict[str, type] = {
    **dict.fromkeys(["x", "direction", "violations", "multipliers", "dependency", "gradient"], np.float64),
    **dict.fromkeys(["activeSet", "conflict", "crossed", "face", "dropped", "kinks"], np.intp),
}


def with_arrays(value: Any, dtype: type | None = None) -> Any:
    """Parsed JSON, as records and arrays."""
    if isinstance(value, dict):
        if "shape" in value:
            return sp.coo_array((value["values"], (value["rows"], value["cols"])), value["shape"], np.float64)
        return Record({field: with_arrays(each, _DTYPES.get(field, dtype)) for field, each in value.items()})
    if not isinstance(value, list):
        return value
    if dtype is None or (value and isinstance(value[0], dict)):
        return [with_arrays(each, dtype) for each in value]
    return np.array(value, dtype)
