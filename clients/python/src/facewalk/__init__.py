"""A client for the facewalk service, which solves convex quadratic programs."""

from .answers import BatchAnswer, NondegeneracyAnswer, PathAnswer, SolveAnswer
from .client import Client
from .errors import FacewalkError, LimitError, RequestError, ServiceError

__all__ = [
    "BatchAnswer",
    "Client",
    "FacewalkError",
    "LimitError",
    "NondegeneracyAnswer",
    "PathAnswer",
    "RequestError",
    "ServiceError",
    "SolveAnswer",
]
