"""Web servers on loopback: a real MapServer behind a small CGI host, and a mock of a WFS for what it never does."""
import collections
import http.server
import json
import os
import pathlib
import ssl
import subprocess
import tempfile
import threading
import urllib.parse
from xml.sax.saxutils import quoteattr

from support.case import Case

Request = collections.namedtuple("Request", "path query parameters headers")
# With `sent`, the server hangs up after that many bytes. A header that is None is left out.
Reply = collections.namedtuple("Reply", "body status headers sent", defaults=(200, {}, None))


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        url = urllib.parse.urlsplit(self.path)
        parameters = {name.upper(): value for name, value in urllib.parse.parse_qsl(url.query)}
        request = Request(url.path, url.query, parameters, self.headers)
        self.server.requests.append(request)
        reply = self.server.answer(request)
        reply = reply if isinstance(reply, Reply) else Reply(reply)
        body = reply.body.encode() if isinstance(reply.body, str) else reply.body
        headers = {"Content-Length": len(body), **reply.headers}
        self.send_response(reply.status)
        for name, value in headers.items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[: reply.sent])
        self.close_connection = reply.sent is not None or headers["Content-Length"] is None

    def log_message(self, *arguments):
        pass


class Server(http.server.ThreadingHTTPServer):
    """`answer` takes a Request, and gives a Reply or only its body. `requests` has all that came."""

    def __init__(self, answer, certificate=None):
        super().__init__(("127.0.0.1", 0), Handler)
        self.answer = answer
        self.requests = []
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        self.root = f"{'https' if certificate else 'http'}://127.0.0.1:{self.server_port}"
        self.url = self.root + "/wfs"
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()

    def handle_error(self, request, client_address):
        """Clients that hang up are part of the tests."""

    def close(self):
        self.shutdown()
        self.server_close()


class MapServer:
    """Each layer is a grid of points 10 m apart in UTM, 100 to a row. /wfs has no limit, and /wfs/N has N."""

    def __init__(self, has_ids=True, row=100, **sizes):
        """With a `row` below 100, the points of a row repeat after that many."""
        self.id_setting = '"gml_featureid" "nr"' if has_ids else ""
        self.temporary = tempfile.TemporaryDirectory()
        self.folder = pathlib.Path(self.temporary.name)
        self.layers = list(sizes)
        for name, size in sizes.items():
            points = [
                {
                    "type": "Feature",
                    "properties": {"nr": number, "name": f"Nähe {number}"},
                    "geometry": {
                        "type": "Point",
                        "coordinates": [500000 + number % row * 10, 5700000 + number // 100 * 10],
                    },
                }
                for number in range(size)
            ]
            collection = json.dumps({"type": "FeatureCollection", "features": points})
            command = ["ogr2ogr", "-lco", "ENCODING=UTF-8", self.folder / f"{name}.shp", "/vsistdin/"]
            subprocess.run(command, input=collection.encode(), check=True)
        (self.folder / "mapserver.conf").write_text(f'CONFIG ENV MS_MAPFILE "{self.folder}/roads.map" END END\n')
        self.server = Server(self.answer)
        self.url = self.server.url

    def write_map(self, path):
        limit = path.removeprefix("/wfs").strip("/")
        service = f'"wfs_onlineresource" "{self.server.root}{path}?" "wfs_enable_request" "*"'
        service += ' "wfs_srs" "EPSG:25832 EPSG:4326"' + (f' "wfs_maxfeatures" "{limit}"' if limit else "")
        layers = "".join(
            f'LAYER NAME "{name}" TYPE POINT DATA "{name}" STATUS ON PROJECTION "init=epsg:25832" END\n'
            f'METADATA "wfs_title" "Each {name}" "gml_include_items" "all" {self.id_setting} END END\n'
            for name in self.layers
        )
        (self.folder / "roads.map").write_text(
            'MAP NAME "roads" EXTENT 400000 5600000 600000 5800000 PROJECTION "init=epsg:25832" END\n'
            f"WEB METADATA {service} END END\n{layers}END\n"
        )

    def answer(self, request):
        self.write_map(request.path)
        environment = {
            "PATH": os.environ["PATH"],
            "MAPSERVER_CONFIG_FILE": str(self.folder / "mapserver.conf"),
            "REQUEST_METHOD": "GET",
            "QUERY_STRING": request.query,
        }
        head, body = subprocess.run(["mapserv"], env=environment, capture_output=True).stdout.split(b"\r\n\r\n", 1)
        headers = dict(line.split(": ", 1) for line in head.decode().splitlines())
        return Reply(body, int(headers.pop("Status", "200").split()[0]), headers)

    def close(self):
        self.server.close()
        self.temporary.cleanup()


def tree(number, content=""):
    return f'<app:Baum gml:id="b{number}"><app:nr>{number}</app:nr>{content}</app:Baum>'


def collection(features, ending="", **attributes):
    """Each member is on a line of its own, the first on line 2. An attribute that is None is left out."""
    stated = "".join(f" {name}={quoteattr(str(value))}" for name, value in attributes.items() if value is not None)
    return (
        '<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs/2.0" xmlns:gml="http://www.opengis.net/gml/3.2"'
        f' xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:app="urn:app:"{stated}>\n'
        + "".join(f"<wfs:member>{feature}</wfs:member>\n" for feature in features)
        + f"{ending}</wfs:FeatureCollection>"
    )


def exception_report(words):
    return (
        '<ows:ExceptionReport xmlns:ows="http://www.opengis.net/ows/1.1"><ows:Exception>'
        f"<ows:ExceptionText>{words}</ows:ExceptionText></ows:Exception></ows:ExceptionReport>"
    )


def paged(size=5, limit=2, link=None, **attributes):
    """A sound WFS with that many trees. `link` is the start of `next`, and the attributes replace the true ones."""

    def answer(request):
        start = int(request.parameters.get("STARTINDEX", 0))
        numbers = range(size)[start : start + min(limit, int(request.parameters.get("COUNT", limit)))]
        following = f"{link}STARTINDEX={numbers.stop}" if link and numbers.stop < size else None
        stated = {"numberMatched": size, "numberReturned": len(numbers), "next": following, **attributes}
        return collection(map(tree, numbers), **stated)

    return answer


class ServiceCase(Case):
    """No credentials come from outside the test."""

    def setUp(self):
        super().setUp()
        secrets = ("OKSTRA2RDF_USER", "OKSTRA2RDF_PASSWORD", "OKSTRA2RDF_TOKEN", "CURL_CA_BUNDLE")
        self.environment = {name: value for name, value in self.environment.items() if name not in secrets}
        self.environment["HOME"] = str(self.folder)

    def server(self, answer, **options):
        server = Server(answer, **options)
        self.addCleanup(server.close)
        return server

    def triples(self, *arguments):
        """The lines of N-Triples, without those about the collections themselves."""
        lines = self.run_program("convert", *arguments, "-f", "ntriples").decode().splitlines()
        return sorted(line for line in lines if "/~root" not in line)
