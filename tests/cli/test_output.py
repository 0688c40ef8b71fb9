"""Formats, files and failures."""
import gzip
import os
import signal
import subprocess

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, PROGRAM, Case, okstra
from support.graph import Graph

AWKWARD = okstra('<Baum gml:id="a b."><Name>"q" \\ &lt;br&gt; &amp; €\n\t&#13;𝄞 </Name><Leer/></Baum>')


class Formats(Case):
    def test_all_formats_hold_the_same_graph(self):
        inputs = ("convert", EXAMPLE, self.write("awkward.xml", AWKWARD), "-s", EXAMPLE_SCHEMA, "--base", BASE)
        expected = self.graph(*inputs).triples
        for name in ("ntriples", "nquads", "trig", "rdfxml"):
            with self.subTest(name):
                self.assertEqual(Graph.parse(self.run_program(*inputs, "-f", name), name, BASE).triples, expected)
        for name, media_type in (("turtle", "text/turtle"), ("jsonld", "application/ld+json")):
            with self.subTest(media_type):
                self.assertEqual(self.oxigraph(self.run_program(*inputs, "-f", name), media_type).triples, expected)

    def test_rdf_is_copied_beside_converted_data(self):
        extra = self.write("extra.ttl", "<urn:a> <urn:b> 1 .")
        expected = self.convert(EXAMPLE).triples | Graph.parse(extra.read_bytes()).triples
        self.assertEqual(self.convert(EXAMPLE, extra).triples, expected)

    def test_the_ontology_in_all_formats(self):
        size = len(self.graph("ontology", EXAMPLE_SCHEMA).triples)
        for name in ("ntriples", "rdfxml"):
            self.assertEqual(
                len(Graph.parse(self.run_program("ontology", EXAMPLE_SCHEMA, "-f", name), name).triples), size
            )
        linked = self.oxigraph(self.run_program("ontology", EXAMPLE_SCHEMA, "-f", "jsonld"), "application/ld+json")
        self.assertEqual(len(linked.triples), size)

    def test_named_graphs(self):
        for name, media_type in (
            ("nquads", "application/n-quads"),
            ("trig", "application/trig"),
            ("jsonld", "application/ld+json"),
        ):
            graph = self.oxigraph(self.run_program("convert", EXAMPLE, "-f", name, "--graph", "urn:g"), media_type)
            self.assertEqual({quad[3] for quad in graph.quads}, {"urn:g"})
        self.assertIn("no named graphs", self.refused("convert", EXAMPLE, "--graph", "urn:g", status=2))

    def test_extension_gzip_and_standard_input(self):
        self.run_program("convert", "-", "--base", BASE, "-o", "out.nt.gz", input=gzip.compress(EXAMPLE.read_bytes()))
        written = Graph.parse(gzip.decompress((self.folder / "out.nt.gz").read_bytes()), "ntriples", BASE)
        self.assertEqual(written.triples, self.convert(EXAMPLE).triples)


class Failures(Case):
    def test_bad_input_names_file_line_and_cause_and_harms_no_output(self):
        good = okstra('<Baum gml:id="B"><Name>Mühle</Name></Baum>').encode()
        cases = {
            good[:-40]: r":3: error: the file is cut off",
            b"Station;Name\n1;x\n": r":1: error: .*not XML",
            b"": r":1: error: .*empty",
            good.replace("ü".encode(), b"\xfc"): r":3: error: wrong encoding",
            good.replace(b"</Name>", b"</Nome>"): r":3: error: .*Nome",
            gzip.compress(good)[:-30]: r"(:\d+)?: error: .*(cut off|gzip)",
        }
        for content, message in cases.items():
            with self.subTest(message):
                self.write("bad.xml", content)
                output = self.write("out.ttl", "precious")
                self.assertRegex(self.refused("convert", "bad.xml", "-o", output), "^bad.xml" + message)
                self.assertEqual(output.read_text(), "precious")
                self.assertEqual(sorted(os.listdir(self.folder)), ["bad.xml", "out.ttl"])

    def test_missing_files(self):
        self.assertRegex(self.refused("convert", "none.xml"), "^none.xml: error: .*No such file")
        self.assertRegex(self.refused("convert", EXAMPLE, "-s", "none.xsd"), "^none.xsd: error: .*No such file")
        self.assertRegex(self.refused("convert", EXAMPLE, "-o", "none/out.ttl"), "^none/out.ttl: error: .*No such file")
        self.assertIn("not a schema", self.refused("ontology", EXAMPLE))

    def test_a_full_disk(self):
        self.assertIn("No space left", self.refused("convert", EXAMPLE, "-o", "/dev/full"))
        with open("/dev/full", "wb") as full:
            self.assertIn("No space left", self.refused("ontology", EXAMPLE_SCHEMA, stdout=full))

    def test_an_interrupt_leaves_no_file(self):
        with subprocess.Popen(
            [PROGRAM, "convert", "-", "-o", "out.ttl"],
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=self.environment,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            # More than a pipe holds, so the program is at work when the write returns.
            process.stdin.write(okstra(*(f'<Baum gml:id="B{i}"/>' for i in range(20000))).encode()[:-30])
            process.stdin.flush()
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(60), -signal.SIGINT)
        self.assertEqual(os.listdir(self.folder), [])

    def test_bad_usage(self):
        path = self.write("in.xml", AWKWARD)
        for arguments in (
            ["frobnicate"],
            ["convert"],
            ["convert", path, "--nonsense"],
            ["convert", path, "-f", "doc"],
            ["convert", path, "-o"],
            ["convert", path, "--base", "no iri"],
            ["convert", path, "-o", path],
            ["convert", path, "--keys", "numbers"],
            ["convert", path, "--crs", "EPSG:1"],
        ):
            with self.subTest(arguments):
                self.refused(*arguments, status=2)
        self.assertEqual(path.read_bytes(), AWKWARD.encode())
        self.assertIn(b"--source-crs", self.run_program("convert", "--help"))
