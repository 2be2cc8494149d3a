"""A throw-away installation in real processes, on loopback. The tests use it too."""

import json
import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPResponse
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
START_SECONDS = 60


@dataclass(frozen=True)
class RunningServer:
    port: int
    pid: int
    log: Path

    def get(self, path: str, **headers: str) -> tuple[HTTPResponse, bytes]:
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request(
                "GET", path, headers={k.replace("_", "-"): v for k, v in headers.items()}
            )
            response = connection.getresponse()
            return response, response.read()
        finally:
            connection.close()

    def json(self, path: str) -> Any:
        return json.loads(self.get(path)[1])


class Installation:
    def __init__(self, directory: Path, database_url: str = "", **settings: str) -> None:
        self.directory = directory
        self.code = ROOT  # the checkout whose commands run
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("GASCOMPARE_")}
        inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # or every command compiles the code anew
        self.environment = inherited | {
            "DJANGO_SETTINGS_MODULE": "gascompare.settings",
            "GASCOMPARE_DATA_DIR": str(directory),
            "DATABASE_URL": database_url,
            **settings,
        }

    def start(self, *arguments: object, **options: Any) -> subprocess.Popen[str]:
        environment = self.environment | options.pop("env", {})
        command = [sys.executable, str(self.code / "manage.py"), *map(str, arguments)]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        return subprocess.Popen(command, env=environment, encoding="utf-8", **options)

    def finished(self, *arguments: object) -> tuple[int, str]:
        """The exit status, and standard output followed by standard error."""
        process = self.start(*arguments)
        output = "".join(process.communicate(timeout=600))
        return process.returncode, output

    def run(self, *arguments: object, expect: int = 0) -> str:
        status, output = self.finished(*arguments)
        if status != expect:
            raise RuntimeError(f"{arguments} ended with {status}: {output[-3000:]}")
        return output

    @contextmanager
    def serving(self, workers: int = 1) -> Iterator[RunningServer]:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        log = self.directory / f"server-{port}.log"
        settings = {"PORT": str(port), "WEB_CONCURRENCY": str(workers)}
        with (
            log.open("w") as file,
            self.start("serve", env=settings, stdout=file, stderr=file) as process,
        ):
            try:
                deadline = time.monotonic() + START_SECONDS
                while "Serving on" not in log.read_text():
                    if process.poll() is not None or time.monotonic() > deadline:
                        raise RuntimeError(f"The server did not start: {log.read_text()}")
                    time.sleep(0.05)
                yield RunningServer(port, process.pid, log)
            finally:
                process.terminate()
