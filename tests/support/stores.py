"""Real triple stores on free ports of loopback. Starting Virtuoso takes seconds, so share one:

    @classmethod
    def setUpClass(cls):
        cls.store = Virtuoso()
        cls.addClassCleanup(cls.store.close)
"""
import atexit
import configparser
import functools
import json
import os
import pathlib
import re
import socket
import subprocess
import tempfile
import time
import urllib.error
import urllib.parse
import urllib.request
import zipfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
XSD_STRING = "http://www.w3.org/2001/XMLSchema#string"

# What limits a Virtuoso that runs with the ini of Debian's package virtuoso-opensource-7 (7.2.5).
DEBIAN_VIRTUOSO = {
    "Database": {"FileExtend": 200, "MaxCheckpointRemap": 2000},
    "TempDatabase": {"MaxCheckpointRemap": 2000},
    "Parameters": {
        "AdjustVectorSize": 0,
        "AsyncQueueMaxThreads": 10,
        "CaseMode": 2,
        "CheckpointInterval": 60,
        "DirsAllowed": ".",
        "IndexTreeMaps": 64,
        "MaxClientConnections": 10,
        "MaxDirtyBuffers": 6000,
        "MaxMemPoolSize": 200000000,
        "MaxQueryMem": "2G",
        "MaxStaticCursorRows": 5000,
        "MaxVectorSize": 1000000,
        "NumberOfBuffers": 10000,
        "ThreadsPerQuery": 4,
        "VectorSize": 1000,
    },
    "HTTPServer": {
        "Charset": "UTF-8",
        "EnabledGzipContent": 1,
        "HTTPThreadSize": 280000,
        "KeepAliveTimeout": 10,
        "MaxClientConnections": 10,
        "MaxKeepAlives": 10,
        "ServerThreads": 10,
    },
    "SPARQL": {"MaxQueryCostEstimationTime": 400, "MaxQueryExecutionTime": 60, "ResultSetMaxRows": 10000},
}

JARS = pathlib.Path("/usr/share/java")
# Debian's jars of Jena do not name what they need.
JENA_JARS = """
    jena-arq jena-base jena-core jena-dboe-base jena-dboe-index jena-dboe-storage jena-dboe-trans-data
    jena-dboe-transaction jena-iri jena-shacl jena-tdb2 commons-codec commons-compress commons-csv commons-io
    commons-lang3 dexx.collection gson guava httpclient httpcore jackson-annotations jackson-core jackson-databind
    jakarta.json jakarta.json-api jsonld-java protobuf slf4j-api slf4j-nop thrift titanium-json-ld
""".split()


def free_ports(count):
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [listener.getsockname()[1] for listener in listeners]
    for listener in listeners:
        listener.close()
    return ports


def has_from(query):
    words = re.sub(r'<[^<>\s]*>|"(?:[^"\\]|\\.)*"|#.*|[?$:]\w+', " ", query)
    return bool(re.search(r"\bFROM\b", words, re.IGNORECASE))


def term_of(binding):
    """A term of a JSON result, written much as in N-Triples."""
    if binding["type"] == "uri":
        return f"<{binding['value']}>"
    if binding["type"] == "bnode":
        return f"_:{binding['value']}"
    text = json.dumps(binding["value"], ensure_ascii=False)
    if "xml:lang" in binding:
        return f"{text}@{binding['xml:lang']}"
    datatype = binding.get("datatype", XSD_STRING)
    return text if datatype == XSD_STRING else f"{text}^^<{datatype}>"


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

    def union_parameters(self):
        """What makes all graphs the default graph of a query."""
        return []

    def bindings(self, query, parameters=()):
        form = urllib.parse.urlencode([("query", query), *parameters]).encode()
        request = urllib.request.Request(self.query_url, form, {"Accept": "application/sparql-results+json"})
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as answer:
                return json.load(answer)["results"]["bindings"]
        except urllib.error.HTTPError as error:
            raise AssertionError(error.read().decode()) from None

    def select(self, query):
        """The rows as dictionaries of strings. Without FROM or GRAPH a query sees all graphs."""
        rows = self.bindings(query, [] if has_from(query) else self.union_parameters())
        return [{name: term["value"] for name, term in row.items()} for row in rows]

    def all_bindings(self, query):
        return self.bindings(query)

    def triples(self, graph):
        """The whole graph, as a set of tuples of terms. Blank nodes have the store's labels."""
        rows = self.all_bindings(f"SELECT ?s ?p ?o {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}")
        triples = {tuple(term_of(row[name]) for name in "spo") for row in rows}
        assert len(triples) == self.count(graph), "the store's answer is incomplete"
        return triples

    def count(self, graph):
        return int(self.select(f"SELECT (COUNT(*) AS ?n) {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}")[0]["n"])

    def kill(self):
        self.process.kill()
        self.process.wait()

    def terminate(self):
        """Stops it with SIGTERM, as an init script does."""
        self.process.terminate()
        self.process.wait()

    def close(self):
        self.kill()


class Oxigraph(Store):
    def __init__(self):
        self.process = subprocess.Popen(["node", ROOT / "tests/support/oxigraph_server.mjs"], stdout=subprocess.PIPE)
        with self.process.stdout:
            self.url = f"http://127.0.0.1:{int(self.process.stdout.readline())}"
        self.query_url, self.update_url, self.store_url = (f"{self.url}/{end}" for end in ("query", "update", "store"))

    def union_parameters(self):
        return [("union-default-graph", "")]


@functools.cache
def jena_class_path():
    """Compiles the server and the SHACL validator, once for each process."""
    folder = tempfile.TemporaryDirectory()
    atexit.register(folder.cleanup)
    # Debian's build looks for the messages of Xerces in another place than it puts them.
    with zipfile.ZipFile(JARS / "jena-core.jar") as jar:
        for name in jar.namelist():
            if name.startswith("org/apache/jena/ext/xerces/") and name.endswith(".properties"):
                path = pathlib.Path(folder.name, name.removeprefix("org/apache/jena/ext/"))
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(jar.read(name))
    class_path = os.pathsep.join([folder.name, *(str(JARS / f"{name}.jar") for name in JENA_JARS)])
    # The warnings about paths are about the manifests of Debian's jars.
    options = ["-J-XX:TieredStopAtLevel=1", "-Xlint:all,-path", "-Werror", "-proc:none", "-cp", class_path]
    subprocess.run(["javac", *options, "-d", folder.name, *(ROOT / "tests/support").glob("Jena*.java")], check=True)
    return class_path


def jena_command(*arguments):
    return [
        "java",
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-XX:-UsePerfData",
        "-cp",
        jena_class_path(),
        *arguments,
    ]


def jena_violations(pairs):
    """Validates each pair of the paths of shapes and data. Returns (focus node, message) for each data file."""
    lines = "".join(f"{shapes}\t{data}\n" for shapes, data in pairs)
    done = subprocess.run(
        jena_command("JenaShacl"), input=lines, stdout=subprocess.PIPE, text=True, check=True, timeout=120
    )
    violations = {str(data): [] for _, data in pairs}
    for line in done.stdout.splitlines():
        data, focus, message = line.split("\t")
        violations[data].append((focus, message))
    return list(violations.values())


class Jena(Store):
    """TDB2 on disk, served as Fuseki serves a data set of that name, which is itself at `dataset_url`."""

    def __init__(self, name="ds"):
        self.folder = tempfile.TemporaryDirectory()
        self.name = name
        (self.port,) = free_ports(1)
        self.url = f"http://127.0.0.1:{self.port}"
        self.dataset_url = f"{self.url}/{name}"
        self.query_url, self.update_url, self.store_url = (
            f"{self.dataset_url}/{end}" for end in ("query", "update", "data")
        )
        self.start()

    def start(self):
        """After `kill` or `terminate`, it comes back with the same database and port."""
        command = jena_command("JenaServer", "tdb2", str(self.port), self.name)
        self.process = subprocess.Popen(command, cwd=self.folder.name, stdout=subprocess.PIPE)
        with self.process.stdout:
            if not self.process.stdout.readline():
                raise RuntimeError(f"Jena did not start: exit status {self.process.wait()}")

    def union_parameters(self):
        """Once a request names a default graph, GRAPH matches only the graphs that it names too."""
        named = [("named-graph-uri", row["g"]["value"]) for row in self.bindings("SELECT ?g { GRAPH ?g {} }")]
        return [("default-graph-uri", f"urn:x-arq:{name}") for name in ("UnionGraph", "DefaultGraph")] + named

    def close(self):
        self.kill()
        self.folder.cleanup()


class Virtuoso(Store):
    """Has Debian's limits, except for those given: `Virtuoso(MaxQueryExecutionTime=1)`."""

    environment = {**Store.environment, "OKSTRA2RDF_USER": "dba", "OKSTRA2RDF_PASSWORD": "dba"}

    def __init__(self, **settings):
        self.settings = settings  # read at each start
        self.folder = tempfile.TemporaryDirectory()
        self.port, self.sql_port = free_ports(2)
        self.url = f"http://127.0.0.1:{self.port}"
        self.query_url = f"{self.url}/sparql"
        self.update_url = f"{self.url}/sparql-auth"
        self.store_url = f"{self.url}/sparql-graph-crud-auth"
        self.start()

    def write_ini(self):
        ini = configparser.ConfigParser()
        ini.optionxform = str
        ini.read_dict(DEBIAN_VIRTUOSO)
        for name, value in self.settings.items():
            sections = [section for section in ini.values() if name in section]
            for section in sections or [ini["Parameters"]]:
                section[name] = str(value)
        ini["Database"].update(DatabaseFile="virtuoso.db", TransactionFile="virtuoso.trx", TempStorage="TempDatabase")
        ini["TempDatabase"].update(DatabaseFile="virtuoso-temp.db", TransactionFile="virtuoso-temp.trx")
        ini["Parameters"].update(ServerPort=f"127.0.0.1:{self.sql_port}", DisableUnixSocket="1")
        ini["HTTPServer"].update(ServerPort=f"127.0.0.1:{self.port}")
        with open(pathlib.Path(self.folder.name, "virtuoso.ini"), "w") as file:
            ini.write(file)

    def launch(self, **streams):
        self.write_ini()
        return subprocess.Popen(["virtuoso-t", "-f", "-c", "virtuoso.ini"], cwd=self.folder.name, **streams)

    def start(self):
        """After `kill` or `terminate`, it comes back with the same database and port."""
        log = pathlib.Path(self.folder.name, "console.log")
        with open(log, "wb") as console:
            self.process = self.launch(stdout=console, stderr=console)
        deadline = time.monotonic() + 180
        while b"Server online at" not in log.read_bytes():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"Virtuoso did not start:\n{log.read_text()}")
            time.sleep(0.05)

    def sql(self, statements):
        """Runs them as the administrator, and gives what they print. Virtuoso may read files in `folder`."""
        command = ["isql-vt", f"127.0.0.1:{self.sql_port}", "dba", "dba", "VERBOSE=OFF", "BANNER=OFF", "PROMPT=OFF"]
        done = subprocess.run([*command, f"EXEC={statements}"], capture_output=True, text=True)
        # A failed statement does not change the exit status.
        assert done.returncode == 0 and "*** Error" not in done.stderr + done.stdout, done.stderr + done.stdout
        return done.stdout.strip()

    def add_writer(self, name="writer"):
        """Makes an account that has only SPARQL_UPDATE, and no administrator's rights. Gives its environment."""
        self.sql(f"DB.DBA.USER_CREATE('{name}', '{name}'); GRANT SPARQL_UPDATE TO \"{name}\";")
        return {**Store.environment, "OKSTRA2RDF_USER": name, "OKSTRA2RDF_PASSWORD": name}

    def all_bindings(self, query):
        """Goes page by page. Virtuoso refuses a large OFFSET beside ORDER BY, and without one the pages overlap."""
        rows = []
        while page := self.bindings(f"SELECT * {{ {{ {query} ORDER BY ?s ?p ?o }} }} LIMIT 10000 OFFSET {len(rows)}"):
            rows += page
        return rows

    def close(self):
        self.kill()
        self.folder.cleanup()


class ScriptVirtuoso(Virtuoso):
    """As users get it from scripts/virtuoso, with generous limits."""

    def __init__(self):
        super().__init__()

    def launch(self, **streams):
        environment = {**os.environ, "VIRTUOSO_SQL_PORT": str(self.sql_port)}
        command = [ROOT / "scripts/virtuoso", self.folder.name, str(self.port)]
        return subprocess.Popen(command, env=environment, **streams)
