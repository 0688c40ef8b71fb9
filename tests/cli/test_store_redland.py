"""Loading into Redland's storage modules, read back with Redland's rdfproc."""
import collections
import resource
import subprocess

from support.case import EXAMPLE, EXAMPLE_SCHEMA, Case
from support.graph import Graph, Literal
from support.load_case import sign, transfer
from support.store_case import sections

NETZ = "http://example.org/netz/"
OPTIONS = {"hashes": "hash-type='bdb',dir='.',contexts='yes'", "sqlite": "contexts='yes'", "file": "format='rdfxml'"}
WITH_CONTEXTS = ("hashes", "sqlite")


class Redland(Case):
    def load(self, module, *arguments):
        self.run_program("load", *arguments, "--store", f"redland:{module}:{module}-store")

    def read(self, module, syntax="nquads"):
        """Each statement must be there once."""
        command = ["rdfproc", "-q", "-s", module, "-t", OPTIONS[module], f"{module}-store", "serialize", syntax]
        text = subprocess.run(command, cwd=self.folder, stdout=subprocess.PIPE, check=True, text=True).stdout
        graph = Graph(text)
        self.assertEqual(len(graph.quads), len(text.splitlines()))
        return graph

    def sizes(self, module):
        return dict(collections.Counter(quad[3] for quad in self.read(module).quads))

    def test_each_module_gets_the_triples_once(self):
        converted = Graph.parse(self.run_program("convert", EXAMPLE, "-s", EXAMPLE_SCHEMA)).triples
        respelled = {Literal("0", "xsd:boolean"): Literal("false", "xsd:boolean")}
        expected = {(subject, predicate, respelled.get(value, value)) for subject, predicate, value in converted}
        for module in OPTIONS:
            with self.subTest(module):
                for _ in range(2):
                    self.load(module, EXAMPLE, "-s", EXAMPLE_SCHEMA)
                    self.assertEqual(self.read(module).triples, expected)
                self.assertEqual(self.sizes(module), {NETZ if module in WITH_CONTEXTS else None: len(expected)})

    def test_booleans_that_redland_changes_are_reported(self):
        self.write(
            "a.ttl", "PREFIX : <http://www.w3.org/2001/XMLSchema#> <urn:a> <urn:p> '1'^^:boolean, 'ja'^^:boolean ."
        )
        self.load("hashes", "a.ttl")
        self.assertEqual({value.text for value in self.read("hashes").objects("urn:p")}, {"true", "false"})
        self.assertIn("spells the booleans 0 and 1", self.log)
        self.assertEqual(
            [line.split(": ")[-1] for line in self.warnings], ['Redland stores the literal "ja" as "false"']
        )

    def test_graphs_become_contexts(self):
        self.write("a.trig", "<urn:a> <urn:p> 1, 2, [ <urn:q> 'l\\'eau'@fr ] . <urn:h> { <urn:a> <urn:p> 1 }")
        self.write("b.ttl", "<urn:a> <urn:p> [ <urn:q> 3 ] .")
        for module in WITH_CONTEXTS:
            with self.subTest(module):
                for name in ("a.trig", "a.trig", "b.ttl"):
                    self.load(module, name, "--graph", "urn:g")
                self.assertEqual(self.sizes(module), {"urn:g": 6, "urn:h": 1})
                self.load(module, "b.ttl", "--graph", "urn:g", "--replace")
                self.assertEqual(self.sizes(module), {"urn:g": 2, "urn:h": 1})
        self.load("file", "a.trig")
        self.assertIn("no contexts", self.warnings[0])
        for flags in (["--replace"], ["--graph", "urn:g"]):
            message = self.refused("load", "b.ttl", "--store", "redland:file:file-store", *flags, status=2)
            self.assertIn("no contexts", message)
        self.assertEqual(self.sizes("file"), {None: 4})

    def test_a_graph_that_a_blank_node_names_gets_an_iri(self):
        self.load("sqlite", self.write("a.trig", "_:g { <urn:a> <urn:p> 1 }"))
        self.assertIn("a graph needs an IRI", self.warnings[0])
        self.assertRegex(*self.sizes("sqlite"), "^urn:okstra2rdf:graph:")

    def test_an_incremental_transfer(self):
        flags = ["--base", NETZ, "--source-crs", "EPSG:2056"]
        self.write("old.xtf", transfer(sign("s1", "Halt", 5, 6), sign("s12", "Bus", 3)))
        self.write("changes.xtf", transfer(sign("s1", "Vortritt", 9, operation="UPDATE"), kind="UPDATE"))
        new = self.write("new.xtf", transfer(sign("s1", "Vortritt", 9), sign("s12", "Bus", 3)))

        def objects(graph):
            return {triple for triple in graph.triples if triple[0].startswith(NETZ + "s")}

        expected = objects(Graph.parse(self.run_program("convert", new, *flags)))
        self.assertTrue(expected)
        for module in OPTIONS:
            with self.subTest(module):
                self.load(module, "old.xtf", *flags)
                self.load(module, "changes.xtf", *flags)
                self.assertEqual(objects(self.read(module)), expected)

    def test_options_reach_the_module(self):
        self.write("data/a.nt", sections(0, 1))
        self.load("hashes", "data/a.nt", "--storage-options", "dir='data', contexts='no'")
        self.assertEqual(len(list(self.folder.glob("data/hashes-store-*.db"))), 3)
        self.run_program("load", "data/a.nt", "--store", f"redland:hashes:{self.folder}/data/absolute")
        self.assertTrue((self.folder / "data/absolute-contexts.db").exists())
        self.load("file", "data/a.nt", "--storage-options", "format='ntriples'")
        self.assertEqual((self.folder / "file-store").read_text(), sections(0, 1))

    def test_what_would_lose_data_is_refused(self):
        data = self.write("a.nt", sections(0, 1))
        for store, options, message in (
            ("redland:hashes", "", "redland:STORAGE:NAME"),
            ("redland:nothing:a", "", "these are installed:"),
            ("redland:trees:a", "", "keeps nothing"),
            ("redland:hashes:a", "hash-type='memory'", "keeps nothing"),
            ("redland:hashes:a", "dir=data", "key='value'"),
            ("redland:sqlite:a", "new='yes'", '"new"'),
        ):
            self.assertIn(message, self.refused("load", data, "--store", store, "--storage-options", options, status=2))
        other = self.write("netz.xml", EXAMPLE.read_bytes())
        self.assertIn("is no RDF", self.refused("load", data, "--store", "redland:file:netz.xml", status=2))
        self.assertIn("not a database", self.refused("load", data, "--store", "redland:sqlite:netz.xml"))
        self.assertEqual(other.read_bytes(), EXAMPLE.read_bytes())
        self.assertIn("Redland", self.refused("load", data, "--store", "redland:file:a.nt"))
        self.assertEqual(data.read_text(), sections(0, 1))

    def test_a_failed_write_is_an_error(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (40000, 40000))

        # Redland itself leaks when it cannot open its files.
        self.environment["ASAN_OPTIONS"] += ":detect_leaks=0"
        data = self.write("a.nt", sections(0, 1000))
        for module in OPTIONS:
            with self.subTest(module):
                self.refused("load", data, "--store", f"redland:{module}:missing/{module}")
                self.refused("load", data, "--store", f"redland:{module}:{module}", preexec_fn=limit)
