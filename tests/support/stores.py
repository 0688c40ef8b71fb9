"""Real triple stores on free ports of loopback. Starting Virtuoso takes seconds, so share one:

    @classmethod
    def setUpClass(cls):
        cls.store = Virtuoso()
        cls.addClassCleanup(cls.store.close)
"""
import json
import os
import pathlib
import socket
import subprocess
import tempfile
import time
import urllib.error
import urllib.parse
import urllib.request

ROOT = pathlib.Path(__file__).resolve().parents[2]


def free_ports(count):
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [listener.getsockname()[1] for listener in listeners]
    for listener in listeners:
        listener.close()
    return ports


class Store:
    """Has `query_url`, `update_url` and `store_url`, and in `environment` what the program needs to write."""

    environment = {"no_proxy": "127.0.0.1"}

    def request(self, url, body, media_type):
        """Goes through curl, since urllib gives up on a digest challenge while it sends a large body."""
        user = self.environment.get("OKSTRA2RDF_USER")
        login = ["--digest", "-u", f"{user}:{self.environment['OKSTRA2RDF_PASSWORD']}"] if user else []
        command = ["curl", "-sS", "--noproxy", "*", "--fail-with-body", *login, "-H", f"Content-Type: {media_type}"]
        done = subprocess.run([*command, "--data-binary", "@-", url], input=body, capture_output=True)
        assert done.returncode == 0, (done.stderr + done.stdout).decode()

    def add(self, turtle, graph):
        """Posts Turtle or N-Triples (bytes) as it is, without the program."""
        self.request(f"{self.store_url}?{urllib.parse.urlencode({'graph': graph})}", turtle, "text/turtle")

    def update(self, text):
        form = urllib.parse.urlencode({"update": text}).encode()
        self.request(self.update_url, form, "application/x-www-form-urlencoded")

    def select(self, query):
        """The rows as dictionaries of strings. Without FROM or GRAPH a query sees all graphs."""
        form = urllib.parse.urlencode({"query": query}).encode()
        request = urllib.request.Request(self.query_url, form, {"Accept": "application/sparql-results+json"})
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as answer:
                rows = json.load(answer)["results"]["bindings"]
        except urllib.error.HTTPError as error:
            raise AssertionError(error.read().decode()) from None
        return [{name: term["value"] for name, term in row.items()} for row in rows]

    def count(self, graph):
        return int(self.select(f"SELECT (COUNT(*) AS ?n) {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}")[0]["n"])

    def kill(self):
        self.process.kill()
        self.process.wait()

    def close(self):
        self.kill()


class Oxigraph(Store):
    def __init__(self):
        self.process = subprocess.Popen(["node", ROOT / "tests/support/oxigraph_server.mjs"], stdout=subprocess.PIPE)
        with self.process.stdout:
            self.url = f"http://127.0.0.1:{int(self.process.stdout.readline())}"
        self.query_url, self.update_url, self.store_url = (f"{self.url}/{end}" for end in ("query", "update", "store"))


class Virtuoso(Store):
    environment = {**Store.environment, "OKSTRA2RDF_USER": "dba", "OKSTRA2RDF_PASSWORD": "dba"}

    def __init__(self):
        self.folder = tempfile.TemporaryDirectory()
        self.port, self.sql_port = free_ports(2)
        self.url = f"http://127.0.0.1:{self.port}"
        self.query_url = f"{self.url}/sparql"
        self.update_url = f"{self.url}/sparql-auth"
        self.store_url = f"{self.url}/sparql-graph-crud-auth"
        self.start()

    def start(self):
        """After `kill`, it comes back with the same database and port."""
        log = pathlib.Path(self.folder.name, "console.log")
        with open(log, "wb") as console:
            self.process = subprocess.Popen(
                [ROOT / "scripts/virtuoso", self.folder.name, str(self.port)],
                env={**os.environ, "VIRTUOSO_SQL_PORT": str(self.sql_port)},
                stdout=console,
                stderr=console,
            )
        deadline = time.monotonic() + 180
        while b"Server online at" not in log.read_bytes():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"Virtuoso did not start:\n{log.read_text()}")
            time.sleep(0.05)

    def close(self):
        self.kill()
        self.folder.cleanup()
