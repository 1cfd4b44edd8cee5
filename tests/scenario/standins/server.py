"""An HTTP server that answers as a test tells it to, and keeps what it was asked."""

import contextlib
import json
import socket
import struct
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any


@dataclass
class Request:
    path: str
    headers: dict[str, str]  # with names in lower case
    body: bytes
    time: float

    @property
    def json(self) -> Any:
        return json.loads(self.body)


@dataclass
class Reply:
    body: bytes | str = b""
    status: int = 200
    headers: dict[str, str] = field(default_factory=dict)
    chunk_bytes: int = 0  # when set, the body is sent in chunks of this size
    reset: bool = False  # with chunks: reset the connection in place of ending the body


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: "StandIn"

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"]))
        headers = {name.lower(): value for name, value in self.headers.items()}
        request = Request(self.path, headers, body, time.monotonic())
        self.server.requests.append(request)
        reply = self.server.answer(request)
        with contextlib.suppress(OSError):  # the client may have given up
            self.send(reply)

    def send(self, reply: Reply) -> None:
        body = reply.body.encode() if isinstance(reply.body, str) else reply.body
        framing = {"Transfer-Encoding": "chunked"} if reply.chunk_bytes else {"Content-Length": str(len(body))}
        self.send_response(reply.status)
        for name, value in {**reply.headers, **framing}.items():
            self.send_header(name, value)
        self.end_headers()
        if not reply.chunk_bytes:
            self.wfile.write(body)
            return
        for start in range(0, len(body), reply.chunk_bytes):
            chunk = body[start : start + reply.chunk_bytes]
            self.wfile.write(b"%x\r\n%b\r\n" % (len(chunk), chunk))
        if reply.reset:
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            self.connection.close()
            self.close_connection = True
        else:
            self.wfile.write(b"0\r\n\r\n")

    def log_message(self, format: str, *args: Any) -> None:
        pass


class StandIn(ThreadingHTTPServer):
    """Use it in a `with`. A failed assertion in `answer` is raised again at its end."""

    request_queue_size = 4096

    def __init__(self, answer: Callable[[Request], Reply]) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.handler = answer
        self.requests: list[Request] = []
        self.failures: list[Exception] = []
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def answer(self, request: Request) -> Reply:
        try:
            return self.handler(request)
        except Exception as failure:
            self.failures.append(failure)
            return Reply(status=418)

    def __exit__(self, *exception: object) -> None:
        self.shutdown()
        self.server_close()
        if self.failures:
            raise self.failures[0]
