"""Arrays in and arrays out, against the real service."""

import json
from typing import Any, get_type_hints

import numpy as np
import pytest
import scipy.sparse as sp
import urllib3
from numpy.testing import assert_allclose, assert_array_equal

from facewalk import Client, RequestError, answers, fields
from facewalk.encode import PACKED_FROM, encode

SMALL: fields.SolveFields = {"D": 2 * np.eye(2), "c": np.array([-6, -4]), "A": np.ones((1, 2)), "bUpper": [4]}
SIZES = pytest.mark.parametrize("n", [3, PACKED_FROM + 6], ids=["lists", "packed"])


def test_an_optimum_can_be_used_and_sent_back(client: Client) -> None:
    answer = client.solve(**SMALL)
    assert (answer.status, answer["objective"]) == ("optimal", pytest.approx(-12.5))
    assert_allclose(2 * answer.x, [5, 3])
    assert_allclose(answer.multipliers.rows[answer.activeSet.rowsUpper], [-1])
    assert answer.x[answer.activeSet.lower].size == 0
    assert answer.diagnostics.warnings == []
    again = client.solve(SMALL, bUpper=3, start={k: answer[k] for k in ("x", "activeSet", "multipliers")})
    assert_allclose(again.x, [2, 1])
    assert again.diagnostics.warnings == []


def test_a_missing_field_says_why(client: Client) -> None:
    answer = client.solve(SMALL, lower=3, names={"rows": ["budget"]})
    assert_array_equal(answer.certificate.conflict.lower, [0, 1])
    with pytest.raises(AttributeError, match=r"no x\. The status is infeasible.*budget"):
        _ = answer.x


def test_the_other_operations(client: Client) -> None:
    results = client.solve_batch(SMALL, cases=[{}, {"c": np.zeros(2)}, {"lower": 3}]).results
    assert [each.status for each in results] == ["optimal", "optimal", "infeasible"]
    assert_allclose(results[1].x, 0, atol=1e-12)
    path = client.solve_path(SMALL, direction={"bUpper": np.ones(1)}, range=np.array([0, 3]))
    assert_allclose([point.t for point in path.breakpoints], [0, 1, 3])
    assert_allclose(path.breakpoints[1].x, [3, 2])
    check = client.check_nondegeneracy(SMALL, upper=2)
    assert check.nondegenerate is False
    assert_allclose(check.independence.witness.x - 2, 0, atol=1e-12)


@SIZES
@pytest.mark.parametrize(
    "form",
    [
        np.asarray,
        np.asfortranarray,
        np.ndarray.tolist,
        list,
        lambda M: M.astype(np.float32),
        lambda M: M.astype(np.int32),
        lambda M: M.astype(">f8"),
        lambda M: np.repeat(M, 2, axis=1)[:, ::2],
        sp.csr_array,
        sp.csc_matrix,
        sp.dok_array,
        lambda M: sp.coo_array(M.astype(np.int64)),
    ],
)
def test_every_form_of_matrix(client: Client, form: Any, n: int) -> None:
    random = np.random.default_rng(n)
    M = np.triu(random.integers(-2, 3, (n, n))) + 20.0 * np.eye(n)
    x = random.standard_normal(n)
    assert_allclose(client.solve(c=np.zeros(n), Aeq=form(M), beq=M @ x).x, x)
    assert_allclose(client.solve(squares=[{"M": form(M), "y": M @ x}]).x, x)


@SIZES
def test_vectors_mean_the_same_at_any_size(client: Client, n: int) -> None:
    target = np.arange(n)
    upper = np.where(target % 2, np.inf, 0.5)
    for given in (
        upper,
        upper[:, None],
        np.ma.masked_array(np.full(n, 0.5), upper > 1),
        sp.coo_array(upper),
    ):
        assert_allclose(client.solve(squares={"y": target}, upper=given).x, np.minimum(target, upper))
    assert_allclose(client.solve(D=sp.eye_array(n), Aeq=np.ones(n), beq=np.float32(n)).x, 1)
    assert_allclose(client.solve(c=range(1, n + 1), lower=np.array(2)).x, 2)


@SIZES
def test_bad_numbers_are_refused_at_any_size(client: Client, n: int) -> None:
    D = np.eye(n)
    D[2, 1] = np.nan
    with pytest.raises(RequestError, match=r"D\[2\]\[1\] is NaN"):
        client.solve(D=D)
    with pytest.raises(RequestError, match=r"c\[0\] is true"):
        client.solve(c=np.ones(n, bool))
    with pytest.raises(TypeError, match="cannot hold a complex"):
        client.solve(c=np.ones(n, complex))


def test_large_arrays_are_packed() -> None:
    n = PACKED_FROM
    sent = json.loads(encode({"D": np.eye(n), "cases": [{"c": np.ones(n), "A": sp.eye_array(n)}]}))
    (case,) = sent["cases"]
    packed = [sent["D"], case["c"], case["A"]["rows"], case["A"]["values"]]
    assert [list(each) for each in packed] == [["shape", "float64"], ["float64"], ["int32"], ["float64"]]


@SIZES
def test_a_gradient_has_the_forms_that_were_sent(client: Client, n: int) -> None:
    twice = np.tile(np.arange(n), 2)
    D = sp.coo_array((np.ones(2 * n), (twice, twice)))
    w = np.arange(n) + 1.0
    terms: list[fields.Term] = [{"M": np.eye(n), "weights": 0}]
    gradient = client.solve(D=D, c=-2 * np.ones(n), squares=terms, gradientOf=w).gradient
    # x = -c / diag(D)
    assert_allclose(gradient.c, -w / 2)
    assert_allclose(gradient.D.toarray(), np.diag(-w / 2))
    assert gradient.squares[0].M.shape == (n, n)
    assert D.nnz == 2 * n, "the caller's matrix is as it was"


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        (fields.SolveFields, "SolveRequest"),
        (fields.BatchFields, "BatchRequest"),
        (fields.PathFields, "PathRequest"),
        (fields.NondegeneracyFields, "NondegeneracyRequest"),
        (answers.SolveAnswer, "SolveAnswer"),
        (answers.BatchAnswer, "BatchAnswer"),
        (answers.PathAnswer, "PathAnswer"),
        (answers.Breakpoint, "Breakpoint"),
        (answers.NondegeneracyAnswer, "NondegeneracyAnswer"),
    ],
)
def test_the_types_have_the_published_fields(url: str, kind: type, name: str) -> None:
    schemas = urllib3.request("GET", f"{url}/openapi.json").json()["components"]["schemas"]
    forms = [form["$ref"].split("/")[-1] for form in schemas[name].get("anyOf", [])] or [name]
    assert set(get_type_hints(kind)) == {field for form in forms for field in schemas[form]["properties"]}
