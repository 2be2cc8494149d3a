"""The production server."""

from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from gunicorn.app.base import BaseApplication

from . import _worker

# Threads keep a worker answering through a long import. A silent connection holds one for
# five seconds, so a public site needs a proxy that buffers requests.
# Invoices may hold four of them.
THREADS = 6


def address() -> str:
    host = settings.SERVER_ADDRESS
    return f"{f'[{host}]' if ':' in host else host}:{settings.SERVER_PORT}"


class Server(BaseApplication):
    def load_config(self) -> None:
        loggers = {
            name: {"handlers": [], "level": "INFO", "propagate": True}
            for name in ("gunicorn.error", "gunicorn.access")
        }
        options = {
            "bind": address(),
            "workers": settings.SERVER_WORKERS,
            "worker_class": _worker.Worker,
            "pre_request": _worker.close_after_a_body,
            "threads": THREADS,
            "graceful_timeout": 10,
            "limit_request_line": 8190,
            "control_socket_disable": True,
            "logconfig_dict": {**settings.LOGGING, "loggers": loggers},
            # Method, path, status and milliseconds: no address, query string or referrer.
            "access_log_format": "%(m)s %(U)s %(s)s %(M)sms",
            "when_ready": lambda _server: print(f"Serving on http://{address()}/", flush=True),
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        return get_wsgi_application()
