"""Suppliers' sites, served on loopback.

with Site() as site:
    site["/"] = page(("/list.pdf", "Ceník"))
    site["/list.pdf"] = b"%PDF-..."
    site["/old"] = redirect("/")
"""

import hashlib
import io
import threading
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)


@dataclass
class Raw:
    """Bytes sent as they are, with the status line, after which the connection closes."""

    chunks: Iterable[bytes]


@dataclass
class Request:
    path: str
    headers: dict
    client_port: int
    status: int = 0


def page(*links, title="Ceníky", body=""):
    """Each link is an address, or an address and a text."""
    pairs = [(link, "") if isinstance(link, str) else link for link in links]
    anchors = "".join(f'<a href="{escape(url)}">{escape(text)}</a>' for url, text in pairs)
    return f"<!doctype html><title>{escape(title)}</title>{anchors}{body}"


def redirect(location, status=302):
    return Reply(status=status, headers={"Location": location})


def archive(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return packed.getvalue()


class Site(dict):
    """From a path to a page (str), a file (bytes), a Reply, a Raw, or a function of the Request.

    Pages and files get an ETag. The path "*" answers for all that are not listed.
    """

    def __init__(self, paths=()):
        super().__init__(paths)
        self.requests = []

    def __enter__(self):
        self._server = _Server(("127.0.0.1", 0), _Handler)
        self._server.site = self
        self.port = self._server.server_port
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *exception):
        self._server.shutdown()
        self._server.server_close()

    def url(self, path="/"):
        return f"http://127.0.0.1:{self.port}{path}"

    @property
    def asked(self):
        return [request.path for request in self.requests]

    def reply_to(self, request):
        found = self.get(request.path, self.get("*", Reply(status=404)))
        found = found(request) if callable(found) else found
        if isinstance(found, Reply | Raw):
            return found
        is_page = isinstance(found, str)
        body = found.encode() if is_page else found
        tag = f'"{hashlib.sha256(body).hexdigest()[:16]}"'
        if request.headers.get("If-None-Match") == tag:
            return Reply(status=304)
        kind = "text/html; charset=utf-8" if is_page else "application/octet-stream"
        return Reply(body, headers={"ETag": tag, "Content-Type": kind})


class _Server(ThreadingHTTPServer):
    def server_bind(self):
        """Without the look-up of the host's name, which is slow on a Mac."""
        self.socket.bind(self.server_address)
        self.server_port = self.socket.getsockname()[1]


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        try:
            super().handle()
        except ConnectionError:  # the crawler hangs up at its limits
            self.close_connection = True

    def do_GET(self):
        request = Request(self.path, dict(self.headers), self.client_address[1])
        self.server.site.requests.append(request)
        reply = self.server.site.reply_to(request)
        if isinstance(reply, Raw):
            self.close_connection = True
            for chunk in reply.chunks:
                self.wfile.write(chunk)
            return
        request.status = reply.status
        self.send_response(reply.status)
        for name, value in ({"Content-Length": len(reply.body)} | reply.headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(reply.body)

    def log_message(self, *arguments):
        pass
