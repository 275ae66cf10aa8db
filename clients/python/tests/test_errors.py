"""Refusals, keys, retries and timeouts."""

import pickle
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from service import free_port, serving

from facewalk import Client, LimitError, RequestError, ServiceError

PROBLEM = {"c": [1], "lower": 2}


@contextmanager
def replying(*replies: tuple[int, dict[str, str], bytes]) -> Iterator[str]:
    """A server that gives these replies in turn, as a proxy or a busy service might."""
    waiting = list(replies)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            self.rfile.read(int(self.headers["Content-Length"]))
            status, headers, body = waiting.pop(0)
            self.send_response_only(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def test_a_refusal_has_the_field_and_the_mend(client: Client) -> None:
    with pytest.raises(RequestError, match=r'^Unknown field "lb"\. Did you mean "lower"') as raised:
        client.solve({"c": [1], "lb": 0})
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.path, error.status) == ("unknown_field", "/lb", 400)


def test_keys_limits_and_rates() -> None:
    key = "a-key-for-this-test"
    with serving(API_KEYS=key, MAX_BODY_BYTES="100000", RATE_LIMIT="1/second") as url:
        with pytest.raises(ServiceError, match="key is missing or wrong"):
            Client(url, "another").solve(PROBLEM)
        patient, impatient = Client(f"{url}/", key), Client(url, key, retries=0)
        # The refusal comes while this is still being sent.
        with pytest.raises(LimitError, match="MAX_BODY_BYTES"):
            patient.solve(D=np.eye(1000))
        with pytest.raises(ServiceError) as raised:
            _ = [impatient.solve(PROBLEM) for _ in range(100)]
        assert raised.value.code == "rate_limit"
        assert patient.solve(PROBLEM).objective == 2


def test_it_waits_as_long_as_it_is_asked_to(monkeypatch: pytest.MonkeyPatch) -> None:
    waits: list[float] = []
    monkeypatch.setattr("time.sleep", waits.append)
    busy = [(status, {"Retry-After": seconds}, b"") for status, seconds in ((503, "7"), (429, "30"))]
    with replying(*busy, (200, {}, b'{"status": "optimal"}')) as url:
        assert Client(url).solve(PROBLEM).status == "optimal"
    assert waits == [7, 30]


@pytest.mark.parametrize(("status", "body"), [(502, b"<html>"), (200, b"<html>"), (404, b'{"error": "no"}')])
def test_a_reply_from_something_else(status: int, body: bytes) -> None:
    with replying((status, {}, body)) as url, pytest.raises(ServiceError, match=f"HTTP {status}.*the URL"):
        Client(url).solve(PROBLEM)


def test_no_service() -> None:
    with pytest.raises(ServiceError, match="that it is running"):
        Client(f"http://127.0.0.1:{free_port()}", retries=1).solve(PROBLEM)


def test_a_request_that_times_out_is_sent_once() -> None:
    with socket.create_server(("127.0.0.1", 0)) as silent:
        with pytest.raises(ServiceError, match="Raise the client's timeout"):
            Client(f"http://127.0.0.1:{silent.getsockname()[1]}", timeout=0.2).solve(PROBLEM)
        silent.setblocking(False)
        silent.accept()[0].close()
        with pytest.raises(BlockingIOError):
            silent.accept()
