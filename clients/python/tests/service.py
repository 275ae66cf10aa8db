"""The built service, as a child process."""

import os
import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import urllib3

ROOT = Path(__file__).parents[3]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


@contextmanager
def serving(**settings: str) -> Iterator[str]:
    """Yields its URL. No setting is inherited from the environment."""
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    env = {"PATH": os.environ["PATH"], "PORT": str(port), "WORKERS": "1", "LOG_LEVEL": "silent", **settings}
    with subprocess.Popen(["node", ROOT / "dist/src/cli/main.js", "serve"], env=env) as child:
        try:
            patience = urllib3.Retry(total=300, backoff_factor=0.05, backoff_max=0.2, status_forcelist=[503])
            urllib3.request("GET", f"{url}/ready", retries=patience)
            yield url
        finally:
            child.kill()
