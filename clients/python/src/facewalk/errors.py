"""What a call raises. An infeasible or unbounded problem is an answer, and raises nothing."""

import json


class FacewalkError(Exception):
    """`code` is the kind of fault, `path` a JSON Pointer to its field, and `status` the HTTP status."""

    def __init__(self, message: str, code: str, path: str | None = None, status: int | None = None) -> None:
        # With every argument in `args`, it can be pickled back from another process.
        super().__init__(message, code, path, status)
        self.message = message
        self.code = code
        self.path = path
        self.status = status

    def __str__(self) -> str:
        return self.message


class RequestError(FacewalkError, ValueError):
    """The request is malformed. The message names the field and the mend."""


class LimitError(RequestError):
    """The request is past one of the service's limits of size or memory."""


class ServiceError(FacewalkError):
    """The service was out of reach, busy or at fault, or did not take the key."""


def refusal(status: int, body: bytes) -> FacewalkError:
    try:
        error = json.loads(body)["error"]
        message, code, path = error["message"], error["code"], error.get("path")
    except (ValueError, LookupError, TypeError):
        return unreadable(status)
    kind = {400: RequestError, 413: LimitError}.get(status, ServiceError)
    return kind(message, code, path, status)


def unreadable(status: int) -> ServiceError:
    message = f"The reply (HTTP {status}) is not facewalk's. Check the URL, and any proxy on the way."
    return ServiceError(message, "unreadable", status=status)
