"""One web process. Waitress reads each request whole before it gives it a thread, and buffers
each answer, so a phone that loses its signal holds nothing but a socket."""

import json
import socket
from typing import Any

from django.core.servers.basehttp import get_internal_wsgi_application
from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask
from waitress.utilities import Error

from ..sheets.documents import MOST_BYTES, too_large

# Only a few can use the processor or the database at once. The rest are for requests that wait.
THREADS = 24
MOST_CONNECTIONS = 500  # Windows can watch no more than 512
# Browsers show an answer only if their whole upload was read, so one a little too large is.
LARGEST_READ = 2 * MOST_BYTES


class _TooLarge(Error):
    def to_response(self, ident: str | None = None) -> Any:
        errors = [problem.as_json() for problem in too_large().problems]
        headers = [("Content-Type", "application/json")]
        return "413 Content Too Large", headers, json.dumps({"errors": errors}).encode()


class _Refusal(ErrorTask):
    """Gives a body that is too large to read the same answer as the site would."""

    def execute(self) -> None:
        request: Any = self.request
        if request.error.code == 413:
            request.error = _TooLarge("")
        super().execute()


class _Channel(HTTPChannel):
    error_task_class = _Refusal


def serve_on(listener: socket.socket) -> None:
    server: Any = create_server(
        get_internal_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        connection_limit=MOST_CONNECTIONS,
        asyncore_use_poll=True,
        max_request_body_size=LARGEST_READ,
        outbuf_high_watermark=1 << 40,  # so a stalled download waits on the disk, not in a thread
        channel_request_lookahead=1,  # so that it notices when whoever asked has left
        clear_untrusted_proxy_headers=False,  # the settings decide whether a proxy is trusted
        log_socket_errors=False,
        ident="Tarava",
    )
    server.channel_class = _Channel
    server.run()
