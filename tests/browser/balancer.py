"""Hands each new connection to the next server in turn, as a proxy would."""

import socket
import socketserver
from contextlib import contextmanager, suppress
from itertools import cycle
from threading import Thread


def _pump(source, target):
    with suppress(OSError):
        while data := source.recv(1 << 16):
            target.sendall(data)
    with suppress(OSError):
        target.shutdown(socket.SHUT_RDWR)


@contextmanager
def balancing(port, behind):
    turns = cycle(behind)

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", next(turns))) as server:
                for each in (server, self.request):
                    each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                Thread(target=_pump, args=(self.request, server), daemon=True).start()
                _pump(server, self.request)

    class Balancer(socketserver.ThreadingTCPServer):
        daemon_threads, request_queue_size = True, 64

    with Balancer(("127.0.0.1", port), Relay) as balancer:
        Thread(target=balancer.serve_forever, daemon=True).start()
        try:
            yield
        finally:
            balancer.shutdown()
