"""The tests that CVXPY ships for its own solvers."""

from typing import Any

import pytest
from cvxpy.tests import solver_test_helpers as helpers
from cvxpy.tests import test_qp_solvers as qp_tests

from facewalk.cvxpy import Facewalk

# One needs SDPA, and the other is a time limit's test that has no expected answer: see test_cvxpy.py.
NOT_FOR_ANY_SOLVER = {"test_lp_7", "test_mi_lp_6"}
STANDARD = [
    *(
        getattr(suite, name)
        for suite in (helpers.StandardTestLPs, helpers.StandardTestQPs)
        for name in vars(suite)
        if name.startswith("test_") and name not in NOT_FOR_ANY_SOLVER
    ),
    helpers.StandardTestInfeasibleProblems.test_lp_ineq_constraints,
    helpers.StandardTestInfeasibleProblems.test_lp_eq_constraints,
]


@pytest.mark.parametrize("standard", STANDARD, ids=lambda standard: standard.__name__)
def test_standard(url: str, standard: Any) -> None:
    standard(solver=Facewalk(url))


@pytest.mark.parametrize("name", ["test_all_solvers", "test_parametric"])
def test_quadratic_models(url: str, name: str) -> None:
    suite: Any = qp_tests.TestQp()
    qp_tests.QPTestBase.setUp(suite)
    suite.solvers = [Facewalk(url)]
    getattr(suite, name)()
