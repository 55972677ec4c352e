"""A daemon for one test: the emulated bench "demo", on free ports."""
import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def scratch_daemon() -> Iterator[dict[str, str]]:
    """Yields the daemon's addresses, under "grpc" and "http", once it is ready."""
    with tempfile.TemporaryDirectory() as data:
        command = ["optq", "serve", "--grpc", "0", "--http", "0", "--data", data, "--json"]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as daemon:
            try:
                assert daemon.stdout is not None
                yield json.loads(daemon.stdout.readline())
            finally:
                daemon.terminate()
