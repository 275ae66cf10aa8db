"""The four operations, over HTTP."""

import json
from collections.abc import Mapping
from typing import Any, Self, Unpack

import urllib3

from .answers import BatchAnswer, NondegeneracyAnswer, PathAnswer, SolveAnswer, with_arrays
from .encode import encode
from .errors import ServiceError, refusal, unreadable
from .fields import BatchFields, NondegeneracyFields, PathFields, SolveFields

# Twice the service's default time limit, which leaves room for a wait in its queue.
TIMEOUT = 120.0
RETRIES = 3

Request = Mapping[str, Any] | None


class Client:
    """A connection to a facewalk service. Threads may share one.

    Each operation takes a request's fields as keywords, as a mapping, or both, when the keywords win.
    `timeout` is the seconds to wait for each try. A busy or unreachable service is tried `retries` more
    times, each after the wait that it asks for.
    """

    def __init__(
        self, url: str, key: str | None = None, *, timeout: float | None = TIMEOUT, retries: int = RETRIES
    ) -> None:
        self.url = url.rstrip("/")
        headers = {"Content-Type": "application/json"}
        if key:
            headers["Authorization"] = f"Bearer {key}"
        # A request that timed out may still be at work, so it is not sent again.
        policy = urllib3.Retry(
            total=retries,
            read=False,
            other=0,
            allowed_methods=["POST"],
            status_forcelist=[429, 503],
            backoff_factor=0.25,
            raise_on_status=False,
        )
        self._pool = urllib3.PoolManager(headers=headers, timeout=timeout, retries=policy, maxsize=16)

    def solve(self, request: Request = None, /, **fields: Unpack[SolveFields]) -> SolveAnswer:
        """Minimises ½ xᵀDx + cᵀx subject to b ≤ A x ≤ bUpper, Aeq x = beq and lower ≤ x ≤ upper."""
        return SolveAnswer(self._post("solve", request, fields))

    def solve_batch(self, request: Request = None, /, **fields: Unpack[BatchFields]) -> BatchAnswer:
        """Solves a problem once for each of `cases`, which replace some of its fields."""
        return BatchAnswer(self._post("solve-batch", request, fields))

    def solve_path(self, request: Request = None, /, **fields: Unpack[PathFields]) -> PathAnswer:
        """Solves a problem for every t in `range`, as its vectors move by t times `direction`."""
        return PathAnswer(self._post("solve-path", request, fields))

    def check_nondegeneracy(
        self, request: Request = None, /, **fields: Unpack[NondegeneracyFields]
    ) -> NondegeneracyAnswer:
        """Decides whether D is definite, and the tight constraints independent at every feasible point."""
        return NondegeneracyAnswer(self._post("check-nondegeneracy", request, fields))

    def close(self) -> None:
        self._pool.clear()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _post(self, route: str, request: Request, fields: Mapping[str, Any]) -> Any:
        reply = self._send(f"{self.url}/{route}", encode({**(request or {}), **fields}))
        if reply.status != 200:
            raise refusal(reply.status, reply.data)
        try:
            answer = json.loads(reply.data)
        except ValueError:
            raise unreadable(reply.status) from None
        return with_arrays(answer)

    def _send(self, url: str, body: bytes) -> urllib3.BaseHTTPResponse:
        try:
            return self._pool.request("POST", url, body=body, redirect=False)
        except urllib3.exceptions.ReadTimeoutError as error:
            message = "No answer came in time. Raise the client's timeout, or lower options.timeLimitMs."
            raise ServiceError(message, "timeout") from error
        except urllib3.exceptions.HTTPError as error:
            message = f"The service did not answer. Check the URL, and that it is running: {error}"
            raise ServiceError(message, "unreachable") from error
