"""Running the program, and the independent judges."""
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

from support.graph import Graph

ROOT = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("OKSTRA2RDF", str(ROOT / "build/okstra2rdf"))
CORPUS = pathlib.Path(os.environ.get("OKSTRA2RDF_CORPUS", "/nonexistent")).resolve()
SANITIZED = bool(os.environ.get("OKSTRA2RDF_SANITIZE"))
EXAMPLE = ROOT / "examples/netz.xml"
EXAMPLE_SCHEMA = ROOT / "examples/schema"
BASE = "http://example.org/test/"


def okstra(*members, namespace="http://www.okstra.de/okstra/2.018.2", header=""):
    """An OKSTRA 2.x document with each member on a line of its own, the first on line 3."""
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<gml:FeatureCollection xmlns="{namespace}" '
        'xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">{header}\n'
        + "".join(f"<gml:featureMember>{member}</gml:featureMember>\n" for member in members)
        + "</gml:FeatureCollection>\n"
    )


class Case(unittest.TestCase):
    """Each test has an empty folder, which is the program's working directory and holds its data home."""

    maxDiff = 4000

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        # A sanitizer's finding must not look like an ordinary exit 1.
        self.environment = {
            **{name: value for name, value in os.environ.items() if name != "SOURCE_DATE_EPOCH"},
            "XDG_DATA_HOME": str(self.folder / ".data"),
            "ASAN_OPTIONS": "exitcode=99",
            "UBSAN_OPTIONS": "exitcode=99",
        }

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run_program(self, *arguments, status=0, **options):
        """Returns standard output as bytes. Standard error is in `self.log`, and its warnings in `self.warnings`."""
        options = {"stdout": subprocess.PIPE, "env": self.environment, "timeout": 300, **options}
        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.folder, stderr=subprocess.PIPE, **options)
        self.log = done.stderr.decode(errors="replace")
        self.warnings = [line for line in self.log.splitlines() if ": warning: " in line]
        self.assertEqual(done.returncode, status, self.log)
        return done.stdout

    def refused(self, *arguments, status=1, **options):
        """The one error message of a run that must fail."""
        self.run_program(*arguments, status=status, **options)
        errors = [line for line in self.log.splitlines() if ": error: " in line]
        self.assertEqual(len(errors), 1, self.log)
        return errors[0]

    def graph(self, *arguments, base=BASE):
        return Graph.parse(self.run_program(*arguments), base=base)

    def convert(self, data, *arguments):
        """`data` is a path or a document."""
        path = data if isinstance(data, pathlib.Path) else self.write("test.xml", data).name
        return self.graph("convert", path, "--base", BASE, *arguments)

    def oxigraph(self, data, media_type="text/turtle", query=None):
        """The graph as Oxigraph parses it, or the rows of a SELECT as dictionaries of strings."""
        command = ["node", ROOT / "tests/support/oxigraph.mjs", media_type, self.write("oxigraph.in", data)]
        answer = subprocess.run(command + ([query] if query else []), stdout=subprocess.PIPE, check=True).stdout
        if not query:
            return Graph(answer.decode(), BASE)
        return [
            {name: term["value"] for name, term in row.items()} for row in json.loads(answer)["results"]["bindings"]
        ]

    def is_consistent(self, *turtle):
        """Konclude's verdict on Turtle documents taken together."""
        path = self.write("konclude.ttl", b"".join(turtle))
        # With fewer workers it hangs.
        done = subprocess.run(
            ["Konclude", "consistency", "-w", "3", "-i", path],
            capture_output=True,
            text=True,
            timeout=300,
            cwd=self.folder,
        )
        self.assertNotIn("{error}", done.stdout)
        self.assertRegex(done.stdout, r"is (in)?consistent")
        return "is consistent" in done.stdout
