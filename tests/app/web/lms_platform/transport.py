"""A small threaded web server on loopback, which can also hang up without a reply."""

import json
import threading
from dataclasses import dataclass, field
from email.message import Message
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass(frozen=True)
class Request:
    method: str
    path: str
    query: dict
    headers: Message
    body: bytes

    @property
    def fields(self):
        return self.query | dict(parse_qsl(self.body.decode()))

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def bearer(self):
        scheme, _, token = self.headers.get("Authorization", "").partition(" ")
        return token if scheme.lower() == "bearer" else ""


@dataclass(frozen=True)
class Reply:
    status: int
    body: str = ""
    headers: dict = field(default_factory=dict)


def json_reply(value, status=200, headers=None):
    return Reply(status, json.dumps(value), {"Content-Type": "application/json", **(headers or {})})


def page_reply(body):
    head = '<!doctype html><html lang="en"><title>Sample LMS</title><link rel="icon" href="data:,">'
    return Reply(200, head + body, {"Content-Type": "text/html; charset=utf-8"})


def self_posting_form(action, fields):
    inputs = (f'<input type="hidden" name="{k}" value="{escape(v)}">' for k, v in fields.items())
    form = f'<form method="post" action="{escape(action)}">{"".join(inputs)}</form>'
    return page_reply(form + "<script>document.forms[0].submit()</script>")


def start_server(answer):
    """Serve `answer(request)`, which returns a Reply, or None to hang up."""

    class Handler(BaseHTTPRequestHandler):
        def respond(self):
            url = urlsplit(self.path)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            reply = answer(
                Request(self.command, url.path, dict(parse_qsl(url.query)), self.headers, body)
            )
            if reply is None:
                return
            content = reply.body.encode()
            self.send_response(reply.status)
            for name, value in {**reply.headers, "Content-Length": len(content)}.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_POST = respond

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    return server
