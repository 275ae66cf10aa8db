"""What CVXPY's own tests leave out."""

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests.solver_test_helpers import lp_7, mi_lp_6
from numpy.testing import assert_allclose

from facewalk.cvxpy import Facewalk


def portfolio(n: int) -> tuple[cp.Problem, cp.Variable, cp.Parameter]:
    random = np.random.default_rng(1)
    factors = random.standard_normal((n, n))
    x, returns = cp.Variable(n), cp.Parameter(n, value=random.standard_normal(n))
    risk = cp.quad_form(x, factors @ factors.T / n + np.eye(n))
    return cp.Problem(cp.Maximize(returns @ x - risk + 3), [cp.sum(x) == 1, x >= 0, x <= 0.1]), x, returns


def test_it_agrees_with_clarabel(url: str) -> None:
    problem, x, _ = portfolio(80)

    def outcome(solver: object, **options: float) -> np.ndarray:
        value = problem.solve(solver=solver, **options)
        return np.hstack(
            [value, problem.solution.opt_val, x.value, *(c.dual_value for c in problem.constraints)]
        )

    expected = outcome(cp.CLARABEL, tol_gap_abs=1e-12, tol_gap_rel=1e-12)
    assert_allclose(outcome(Facewalk(url)), expected, atol=1e-6)


def test_a_warm_start_saves_steps_even_with_a_new_solver_object(url: str) -> None:
    problem, _, returns = portfolio(80)
    problem.solve(solver=Facewalk(url))
    returns.value = 1.001 * returns.value
    warm, warm_steps = problem.solve(solver=Facewalk(url)), problem.solver_stats.num_iters
    cold, cold_steps = problem.solve(solver=Facewalk(url), warm_start=False), problem.solver_stats.num_iters
    assert warm == pytest.approx(cold)
    assert warm_steps <= 2 < cold_steps


def test_integers_with_a_quadratic_objective(url: str) -> None:
    whole, choice = cp.Variable(2, integer=True), cp.Variable(2, boolean=True)
    cost = cp.sum_squares(whole - [2.6, -1.2]) + cp.sum_squares(choice - [5, -5])
    problem = cp.Problem(cp.Minimize(cost), [cp.sum(whole) <= 1.5])
    assert problem.solve(solver=Facewalk(url)) == pytest.approx(41.4)
    assert np.hstack([whole.value, choice.value]).tolist() == [2, -1, 1, 0]
    assert problem.solver_stats.extra_stats["bound"] == pytest.approx(41.4)


def test_an_ill_posed_linear_program(url: str) -> None:
    assert lp_7().prob.solve(solver=Facewalk(url)) == pytest.approx(0)


def test_limits_that_no_number_meets(url: str) -> None:
    low = cp.Parameter(value=2)
    x, y = cp.Variable(bounds=[low, 1]), cp.Variable(nonneg=True)
    for problem in (cp.Problem(cp.Minimize(x)), cp.Problem(cp.Minimize(y), [y <= -np.inf])):
        problem.solve(solver=Facewalk(url))
        assert problem.status == cp.INFEASIBLE


def test_an_asymmetric_form(url: str) -> None:
    x = cp.Variable(2)
    form = cp.quad_form(x, cp.psd_wrap(np.array([[1.0, 1], [0, 1]])))
    assert cp.Problem(cp.Minimize(form - 3 * cp.sum(x))).solve(solver=Facewalk(url)) == pytest.approx(-3)


def test_warnings_are_passed_on(url: str) -> None:
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(cp.quad_form(x, cp.psd_wrap(np.diag([1.0, -1])))), [cp.abs(x) <= 1])
    with pytest.raises(cp.SolverError, match="convexify"):
        problem.solve(solver=Facewalk(url))
    with pytest.warns(UserWarning, match="facewalk: .*semidefinite"):
        problem.solve(solver=Facewalk(url), convexify=True, use_quad_obj=True)


def test_a_limit_with_a_point_and_without(url: str) -> None:
    x = cp.Variable(3, bounds=[0, 1])
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x) - np.array([1, 3, 5]) @ x))
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=Facewalk(url), maxIterations=0)
    assert problem.status == cp.USER_LIMIT
    assert np.abs(x.value - 0.5).max() <= 0.5
    with pytest.raises(cp.SolverError, match="timeLimitMs"):
        mi_lp_6().solve(Facewalk(url), timeLimitMs=0)


def test_failures_are_solver_errors(url: str) -> None:
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError, match='Did you mean "tolerance"'):
        cp.Problem(cp.Minimize(cp.sum_squares(x))).solve(solver=Facewalk(url), eps_abs=1e-6)
    with pytest.raises(cp.SolverError, match="cannot solve this problem"):
        cp.Problem(cp.Minimize(cp.norm2(x))).solve(solver=Facewalk(url))
