"""Serve one page, from memory, to browsers on this computer, and tell them when it changes.

No path is ever looked up on disk. A request that names another host is refused, so that a web page cannot
reach the preview by pointing its own name at 127.0.0.1.
"""

import secrets
import socketserver
import sys
import threading
from collections.abc import Sequence
from html import escape
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any, Self

from calcsheet.errors import PublishError
from calcsheet.publish.templating import Language, render

_LOOPBACK = "127.0.0.1"
_PATIENCE = 25
_EMPTY = (
    '<!DOCTYPE html><html><head><meta charset="utf-8"><title>calcsheet</title></head><body></body></html>'
)
_PREVIEW = Language("preview", escape)


class Preview(socketserver.ThreadingTCPServer):
    """Use it in a `with` block. Port 0 takes any free port."""

    daemon_threads = True
    # On Windows this option would let two programs share the port.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, port: int) -> None:
        self.nonce = secrets.token_hex(16)
        self.changed = threading.Condition()
        self.version = ""
        self.served = b""
        self._page = _EMPTY
        self.show(None)
        try:
            super().__init__((_LOOPBACK, port), _Request)
        except OSError as error:
            raise PublishError(
                f"the preview cannot use port {port}: {error.strerror or error}",
                hint="choose another with --port",
            ) from error
        self.port = self.server_address[1]
        self.url = f"http://{_LOOPBACK}:{self.port}/"

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=(0.1,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def show(self, page: str | None, errors: Sequence[str] = (), warnings: Sequence[str] = ()) -> None:
        """Show a new page or, given none, keep the last one under the messages."""
        self._page = page or self._page
        # Not a count: a tab left open must notice that the server is a new one.
        version = secrets.token_hex(8)
        values = {"errors": errors, "warnings": warnings, "version": version, "nonce": self.nonce}
        served = self._page + render("preview/overlay.html", _PREVIEW, None, **values)
        with self.changed:
            self.version, self.served = version, served.encode("utf-8", "replace")
            self.changed.notify_all()

    def handle_error(self, request: Any, client_address: Any) -> None:
        # A tab that closes while it waits is no fault.
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


class _Request(BaseHTTPRequestHandler):
    server: Preview
    timeout = 2 * _PATIENCE

    def do_GET(self) -> None:
        preview = self.server
        host, _, port = self.headers.get("Host", "").lower().partition(":")
        path, _, seen = self.path.partition("?after=")
        # Any port will do, since a tunnel from another computer may change it.
        if host not in (_LOOPBACK, "localhost") or not (port or "80").isdigit():
            self.send_error(HTTPStatus.FORBIDDEN, explain=f"The preview is at {preview.url}")
        elif path != "/":
            self.send_error(HTTPStatus.NOT_FOUND)
        else:
            with preview.changed:
                fresh = preview.changed.wait_for(lambda: preview.version != seen, _PATIENCE)
                page = preview.served if fresh else b""
            self._send(page)

    def _send(self, page: bytes) -> None:
        self.send_response(HTTPStatus.OK if page else HTTPStatus.NO_CONTENT)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.send_header("Content-Length", str(len(page)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header(
            "Content-Security-Policy",
            "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; connect-src 'self'; "
            f"script-src 'nonce-{self.server.nonce}'",
        )
        self.end_headers()
        self.wfile.write(page)

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is for the author's errors."""
