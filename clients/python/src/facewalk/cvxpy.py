"""A CVXPY solver: `problem.solve(solver=Facewalk(url))`."""

import warnings
from typing import Any

import numpy as np
from cvxpy import settings as s
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

from .answers import Floats, Multipliers, Record, SolveAnswer
from .client import RETRIES, TIMEOUT, Client
from .errors import FacewalkError

_WITH_POINT = {
    "optimal": s.OPTIMAL,
    "inaccurate": s.OPTIMAL_INACCURATE,
    "time_limit": s.USER_LIMIT,
    "iteration_limit": s.USER_LIMIT,
}
_WITHOUT_POINT = {"infeasible": s.INFEASIBLE, "unbounded": s.UNBOUNDED}

_CITATION = """@misc{malozemov2011face,
  author = {V. N. Malozemov and E. K. Chernyautsanu},
  title = {On the face enumeration method in quadratic programming},
  howpublished = {DHA \\& CAGD seminar},
  year = {2011}
}"""


class Facewalk(QpSolver):  # type: ignore[misc]
    """Solves linear and quadratic programs, with or without integers, on a facewalk service.

    The arguments are Client's. Keywords that `problem.solve` does not know are the request's options.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True

    def __init__(
        self, url: str, key: str | None = None, *, timeout: float | None = TIMEOUT, retries: int = RETRIES
    ) -> None:
        super().__init__()
        self._client = Client(url, key, timeout=timeout, retries=retries)
        self._settings = (url, key, timeout, retries)

    # CVXPY drops a problem's compiled form and its warm start unless the solver equals the last one.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Facewalk) and self._settings == other._settings

    def __hash__(self) -> int:
        return hash(self._settings)

    def name(self) -> str:
        return "FACEWALK"

    def import_solver(self) -> None:
        """There is nothing to import: the solver is the service."""

    def cite(self, data: Any) -> str:
        return _CITATION

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        # The gap of an integer search is relative to the whole objective.
        data[s.OFFSET] = inverse_data[s.OFFSET]
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> SolveAnswer:
        request = _request(data)
        if _has_impossible_limit(request):
            return SolveAnswer(status="infeasible", message="A limit cannot be met by any number.")
        cache = {} if solver_cache is None else solver_cache
        start = cache.get(self.name()) if warm_start else None
        options = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}
        try:
            answer = self._client.solve(request, start=start, options=options)
        except FacewalkError as error:
            raise SolverError(error.message) from error
        _report(answer, verbose)
        if answer.status == "optimal":
            cache[self.name()] = {field: answer[field] for field in ("x", "activeSet", "multipliers")}
        return answer

    def invert(self, solution: SolveAnswer, inverse_data: Any) -> Solution:
        stats = _stats(solution)
        if solution.status in _WITHOUT_POINT:
            farkas = solution.get("certificate", {}).get("multipliers")
            return failure_solution(_WITHOUT_POINT[solution.status], stats, _duals(farkas, inverse_data))
        if "x" not in solution:
            raise SolverError(solution.message)
        multipliers = None if inverse_data[self.IS_MIP] else solution.get("multipliers")
        primal = {inverse_data[self.VAR_ID]: solution.x}
        duals = _duals(multipliers, inverse_data)
        return Solution(_WITH_POINT[solution.status], solution.objective, primal, duals, stats)


def _request(data: dict[str, Any]) -> dict[str, Any]:
    lower, upper = _bounds(data)
    integers = sorted({*data[s.BOOL_IDX], *data[s.INT_IDX]})
    return {
        # CVXPY's P can be asymmetric by rounding, or by much under psd_wrap.
        "D": _compact((data[s.P] + data[s.P].T) / 2),
        "c": data[s.Q],
        "constant": float(data[s.OFFSET]),
        "A": _compact(data[s.F]),
        "bUpper": data[s.G],
        "Aeq": _compact(data[s.A]),
        "beq": data[s.B],
        "lower": lower,
        "upper": upper,
        **({"integers": integers} if integers else {}),
    }


def _compact(matrix: Any) -> Any:
    """CVXPY holds every matrix as sparse. One that is over half full is quicker to send and solve dense."""
    rows, cols = matrix.shape
    return matrix.toarray() if 2 * matrix.nnz > rows * cols else matrix


def _bounds(data: dict[str, Any]) -> tuple[Floats, Floats]:
    lower, upper = (
        np.full(data["n_var"], none) if given is None else np.array(given, np.float64)
        for given, none in ((data[s.LOWER_BOUNDS], -np.inf), (data[s.UPPER_BOUNDS], np.inf))
    )
    booleans = data[s.BOOL_IDX]
    lower[booleans] = np.maximum(lower[booleans], 0)
    upper[booleans] = np.minimum(upper[booleans], 1)
    return lower, upper


def _has_impossible_limit(request: dict[str, Any]) -> bool:
    """The service takes these for slips of the pen. In a model they mean that it is infeasible."""
    return bool(np.any(request["lower"] > request["upper"]) or np.any(request["bUpper"] == -np.inf))


def _report(answer: SolveAnswer, verbose: bool) -> None:
    for warning in answer.diagnostics.warnings:
        # A parameter's change can leave the last answer unfit as a start, which is no fault of the caller's.
        if warning.code != "start_ignored":
            warnings.warn(f"facewalk: {warning.message}", stacklevel=2)
    if verbose:
        print(f"facewalk: {answer.status}. {answer.get('message', '')}".rstrip())


def _stats(answer: SolveAnswer) -> dict[str, Any]:
    diagnostics: Record = answer.get("diagnostics", Record(timeMs=0, iterations=0))
    return {
        s.SOLVE_TIME: diagnostics.timeMs / 1000,
        s.NUM_ITERS: diagnostics.iterations,
        s.EXTRA_STATS: answer,
    }


def _duals(multipliers: Multipliers | None, inverse_data: Any) -> dict[int, Any]:
    """CVXPY adds its duals' rows to the gradient, where the service subtracts them."""
    if multipliers is None:
        return {}
    return {
        **get_dual_values(0 - multipliers.equalities, extract_dual_value, inverse_data[QpSolver.EQ_CONSTR]),
        **get_dual_values(0 - multipliers.rows, extract_dual_value, inverse_data[QpSolver.NEQ_CONSTR]),
    }
