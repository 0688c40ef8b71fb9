"""A server on loopback that stands before a real store, and spoils the requests that a test picks."""
import collections
import http.client
import http.server
import ssl
import threading
import time
import urllib.parse

Request = collections.namedtuple("Request", "method path headers body time")
KEPT_HEADERS = ("Content-Encoding", "Content-Type", "Fuseki-Request-Id", "WWW-Authenticate", "X-SPARQL-MaxRows")


def answer(status, body=b"", **headers):
    """A fault: the store never sees the request."""
    return lambda forward: (status, {name.replace("_", "-"): value for name, value in headers.items()}, body)


def drop_before(forward):
    """A fault: the connection breaks before the store sees the request."""


def drop_after(forward):
    """A fault: the store does its work, and the answer is lost."""
    forward()


def kill_meanwhile(store):
    """A fault: the store is killed while it works on the request."""

    def fault(forward):
        killer = threading.Timer(0.02, store.kill)
        killer.start()
        forward()
        killer.join()

    return fault


def is_upload(request):
    return request.method == "POST" and request.path.startswith("/store")


def is_swap(request):
    """The update that reads a staging graph."""
    return b"urn:okstra2rdf:staging:" in request.body and (b"INSERT {" in request.body or b"ADD <" in request.body)


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def forward(self, request):
        connection = http.client.HTTPConnection(urllib.parse.urlsplit(self.server.store.url).netloc)
        try:
            connection.request(request.method, request.path, request.body, dict(request.headers))
            reply = connection.getresponse()
            kept = {name: reply.headers[name] for name in KEPT_HEADERS if name in reply.headers}
            if self.server.anonymous:
                kept.pop("Fuseki-Request-Id", None)
            return reply.status, kept, reply.read()
        except (OSError, http.client.HTTPException):
            return None
        finally:
            connection.close()

    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(self.command, self.path, self.headers, body, time.monotonic())
        self.server.requests.append(request)
        fault = self.server.choose(request) or (lambda forward: forward())
        reply = fault(lambda: self.forward(request))
        if not reply:
            self.close_connection = True
            return
        self.send_response(reply[0])
        for name, value in {**reply[1], "Content-Length": len(reply[2])}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply[2])

    do_GET = do_POST

    def log_message(self, *arguments):
        pass


class Faulty(http.server.ThreadingHTTPServer):
    """`choose` gives a request's fault, or None. `requests` has all that came."""

    def __init__(self, store, certificate=None, anonymous=False):
        super().__init__(("127.0.0.1", 0), Handler)
        self.store = store
        self.anonymous = anonymous  # no header tells which store it is
        self.requests = []
        self.choose = lambda request: None
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        self.url = f"http{'s' * bool(certificate)}://127.0.0.1:{self.server_port}"
        self.store_url = self.url + urllib.parse.urlsplit(store.store_url).path
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    @property
    def uploads(self):
        return [request for request in self.requests if is_upload(request)]

    def spoil(self, *faults, when=is_upload):
        """The next requests that `when` picks get these faults in turn; None lets one pass."""
        waiting = list(faults)
        self.choose = lambda request: waiting.pop(0) if waiting and when(request) else None

    def handle_error(self, request, client_address):
        """Clients that hang up are part of the tests."""

    def close(self):
        self.shutdown()
        self.server_close()
