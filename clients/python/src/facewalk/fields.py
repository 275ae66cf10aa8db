"""The fields of each request, under the service's names. The service checks them."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from numpy.typing import ArrayLike


class Sparse(Protocol):
    """Any of SciPy's sparse arrays and matrices."""

    def tocsr(self) -> Any: ...


Vector: TypeAlias = ArrayLike | None
Limits: TypeAlias = Vector | Sequence[float | None]
Matrix: TypeAlias = ArrayLike | Sparse | Mapping[str, Any] | None


class Term(TypedDict, total=False):
    M: Matrix
    y: Vector
    weights: Vector


class ProblemFields(TypedDict, total=False):
    D: Matrix
    c: Vector
    constant: float | None
    sense: Literal["minimize", "maximize"] | None
    A: Matrix
    b: Limits
    bUpper: Limits
    Aeq: Matrix
    beq: Vector
    lower: Limits
    upper: Limits
    squares: Term | Sequence[Term] | None
    absolutes: Term | Sequence[Term] | None
    soft: Mapping[str, Limits] | None
    names: Mapping[str, Sequence[str]] | None
    start: Mapping[str, Any] | None
    options: Mapping[str, Any] | None


class SolveFields(ProblemFields, total=False):
    integers: Vector
    maxNonzeros: int | None
    gradientOf: Vector


class BatchFields(SolveFields, total=False):
    cases: Sequence[SolveFields]


class PathFields(ProblemFields, total=False):
    direction: Mapping[str, Any]
    range: ArrayLike


class NondegeneracyFields(ProblemFields, total=False):
    gradientOf: Vector
    x: Vector
