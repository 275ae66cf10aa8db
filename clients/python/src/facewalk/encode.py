"""From a request that holds NumPy and SciPy arrays to its JSON."""

import base64
import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

# Smaller arrays go as lists, which a person can read in a log. So do `shape` and `range`, which must.
PACKED_FROM = 64
MATRIX_FIELDS = frozenset({"D", "A", "Aeq", "M"})


def encode(request: Mapping[str, Any]) -> bytes:
    return b"".join(_pieces(request, ""))


def _pieces(value: Any, field: str) -> Iterator[bytes]:
    """Written piece by piece, since json.dumps would take longer to scan base64 than it took to make."""
    if sp.issparse(value):
        value = _triplets(value) if value.ndim == 2 else value.toarray()
    if isinstance(value, Mapping):
        yield from _object(value)
    elif isinstance(value, Sequence) and value and isinstance(value[0], Mapping):
        yield from _objects(value)
    elif hasattr(value, "__array__"):
        yield from _array(np.asanyarray(value), field)
    else:
        yield _plain(value)


def _object(fields: Mapping[str, Any]) -> Iterator[bytes]:
    yield b"{"
    for k, (field, value) in enumerate(fields.items()):
        yield b"%s%s:" % (b"," if k else b"", _plain(field))
        yield from _pieces(value, field)
    yield b"}"


def _objects(objects: Sequence[Any]) -> Iterator[bytes]:
    for k, each in enumerate(objects):
        yield b"," if k else b"["
        yield from _pieces(each, "")
    yield b"]"


def _triplets(matrix: Any) -> dict[str, Any]:
    # Repeated entries would each come back with the whole of their place's derivative.
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    entries = rows.tocoo()
    return {"shape": entries.shape, "rows": entries.row, "cols": entries.col, "values": entries.data}


def _array(array: NDArray[Any], field: str) -> Iterator[bytes]:
    # Any other array goes as a list, so that the service reads or refuses it as it would a small one.
    is_ordinary = array.ndim == (2 if field in MATRIX_FIELDS else 1) and array.dtype.kind in "fiu"
    if array.size < PACKED_FROM or not is_ordinary or np.ma.is_masked(array):
        yield _plain(array)
        return
    shape = b'"shape":%s,' % _plain(array.shape) if array.ndim == 2 else b""
    name, dtype = (b"int32", "<i4") if array.ndim == 1 and array.dtype == np.int32 else (b"float64", "<f8")
    yield b'{%s"%s":"' % (shape, name)
    yield base64.b64encode(np.ascontiguousarray(array, dtype).data)
    yield b'"}'


def _plain(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":"), default=_listed).encode()


def _listed(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Sequence):
        return list(value)
    raise TypeError(f"A request cannot hold a {type(value).__name__}. Send real numbers, in arrays or lists.")
