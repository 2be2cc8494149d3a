"""A gunicorn worker that a client can't stall by keeping its connection open after a refusal."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from gunicorn.util import close_graceful
from gunicorn.workers.gthread import ThreadWorker

# The client gets a reset instead of our answer unless we take in what it is still sending.
_LINGER_SECONDS = 5
_MOST_DISCARDED_BYTES = 64 * 2**20
_CLOSING_AT_ONCE = 64


def close_after_a_body(_worker: ThreadWorker, request: Any) -> None:
    """To reuse the connection, gunicorn would hold a thread until an unread body has arrived."""
    if request.method not in ("GET", "HEAD"):
        request.force_close()


class Worker(ThreadWorker):
    """gunicorn waits for a client to hang up in the one thread that accepts all requests."""

    def init_process(self) -> None:
        self._closing = ThreadPoolExecutor(_CLOSING_AT_ONCE)
        super().init_process()

    def finish_request(self, conn: Any, fs: Future[object]) -> None:
        if fs.cancelled() or fs.exception() or fs.result():
            super().finish_request(conn, fs)
            return
        closing = self._closing.submit(
            close_graceful, conn.sock, _LINGER_SECONDS, _MOST_DISCARDED_BYTES
        )
        closing.add_done_callback(lambda _done: self.method_queue.defer(self._count_as_closed))

    def _count_as_closed(self) -> None:
        self.nr_conns -= 1
