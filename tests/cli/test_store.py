"""The embedded store: loading, listing and dropping, and the store as an input."""
import gzip
import random
import sqlite3
import zipfile

from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, SANITIZED
from support.graph import Graph, Literal
from support.load_case import sign, transfer
from support.store_case import STORE, StoreCase, sections

NETZ = "http://example.org/netz/"
ONTOLOGY = "http://okstraowl.org/def/2018/okstraowl"
GEO = "http://www.opengis.net/ont/geosparql#"
FORMAT_1 = ROOT / "tests/data/store-format-1"


class Loading(StoreCase):
    def test_a_graph_for_each_data_set_and_the_ontology(self):
        data = Graph.parse(self.run_program("convert", EXAMPLE, "-s", EXAMPLE_SCHEMA)).triples
        ontology = len(self.graph("ontology", EXAMPLE_SCHEMA).triples)
        copy = self.write("copy.xml", EXAMPLE.read_bytes())
        for way in ([], [], ["--replace", "-j", 2]):
            self.load(EXAMPLE, copy, "-s", EXAMPLE_SCHEMA, "--with-ontology", *way)
            self.assertIn(f"{2 * len(data) + ontology} triples into <{ONTOLOGY}>, <{NETZ}>", self.log)
            self.assertEqual(
                self.graphs(), {ONTOLOGY: ontology, NETZ: len(data), "http://example.org/copy/": len(data)}
            )
        self.assertEqual(self.triples_by_graph()[NETZ], data)
        self.assertEqual(self.files(), [STORE])

    def test_terms_keep_their_spelling(self):
        xsd = "http://www.w3.org/2001/XMLSchema#"
        objects = [f'"030"^^<{xsd}integer>', f'"30"^^<{xsd}integer>', '"30"', '"30"@de-ch', '""', "<urn:30>"]
        objects += ['"Süd \\"€\\"\\n\\\\"', '"' + "lang " * 40000 + '"', '"plumless"', '"buckeroo"']  # one CRC-32
        lines = [f"<urn:a> <urn:p> {value} <urn:g> ." for value in objects]
        for count in (len(lines) - 1, len(lines), len(lines)):
            self.load(self.write("terms.nq", "\n".join(lines[:count])))
            self.assertEqual(self.graphs(), {"urn:g": count})
        self.assertEqual(self.lines(), set(lines))

    def test_an_implicit_and_an_explicit_part_are_one_graph(self):
        self.write("a.trig", "<urn:a> <urn:p> 1, 2 . <urn:g> { <urn:a> <urn:p> 2, 3 } <urn:h> { <urn:a> <urn:p> 3 }")
        self.load("a.trig", "--graph", "urn:g")
        self.assertEqual(self.graphs(), {"urn:g": 3, "urn:h": 1})
        self.load(self.write("b.ttl", "<urn:a> <urn:p> 4 ."), "--graph", "urn:g", "--replace")
        self.assertEqual(self.graphs(), {"urn:g": 1, "urn:h": 1})
        self.load("a.trig", "--graph", "urn:g")
        self.run_program("store", "drop", STORE, "urn:g")
        self.assertEqual(self.graphs(), {"urn:h": 1})

    def test_dropping_is_all_or_nothing(self):
        self.load(self.write("a.nq", "<urn:a> <urn:p> <urn:b> <urn:g> ."))
        self.assertIn("no graph <urn:b>", self.refused("store", "drop", STORE, "urn:g", "urn:b"))
        self.assertEqual(self.graphs(), {"urn:g": 1})
        self.run_program("store", "drop", STORE, "urn:g")
        self.assertEqual((self.graphs(), self.lines()), ({}, set()))
        self.assertIn("No such file", self.refused("store", "drop", "other.o2r", "urn:g"))
        self.assertFalse((self.folder / "other.o2r").exists())
        for words in (["list"], ["drop", STORE], ["list", STORE, "urn:g"], ["show", STORE]):
            self.assertIn("list STORE | drop", self.refused("store", *words, status=2))

    def test_blank_nodes_stay_apart_and_are_not_doubled(self):
        twins = "[] <urn:p> 1 . [] <urn:p> 1 ."
        self.write("a.ttl", f"_:x <urn:p> _:y . _:y <urn:q> (1 2) . {twins}")
        self.write("shuffled.ttl", f"{twins} _:b <urn:q> (1 2) . _:a <urn:p> _:b .")
        for name in ("a.ttl", "a.ttl", "shuffled.ttl"):
            self.load(name, "--graph", "urn:g")
            self.assertEqual(self.graphs(), {"urn:g": 8})
        self.load(self.write("b.ttl", "_:x <urn:p> _:y . _:y <urn:q> (1 3) ."), "--graph", "urn:g")
        self.load("a.ttl", "--graph", "urn:h")
        self.assertEqual(self.graphs(), {"urn:g": 14, "urn:h": 8})
        self.assertEqual(len(self.graph("convert", STORE).triples), 22)
        self.assertEqual(len(self.graph("convert", STORE, STORE, "a.ttl").triples), 52)

    def test_graphs_that_blank_nodes_name_stay_apart(self):
        for number in (1, 2, 2):
            self.load(self.write("a.trig", f"_:g {{ _:g <urn:p> {number} }}"), "--replace")
        first, _ = self.graphs()
        query = "SELECT ?n { GRAPH ?g { ?g <urn:p> ?n } } ORDER BY ?n"
        self.assertEqual(self.run_program("query", query, STORE, "-f", "csv").split(), [b"n", b"1", b"2"])
        self.run_program("store", "drop", STORE, first)
        self.assertEqual(self.run_program("query", query, STORE, "a.trig", "-f", "csv").split(), [b"n", b"2", b"2"])
        ((subject, _, _, name, _),) = (line.split() for line in self.lines())
        self.assertEqual((subject, name[:2]), (name, "_:"))

    def test_groups_of_blank_nodes_that_only_look_alike_are_both_kept(self):
        """Each node has the same neighbourhood in both, however far one looks."""
        for steps in ((1, 2), (1, 3)):
            edges = "".join(f"_:n{n} <urn:p> _:n{(n + step) % 6} .\n" for n in range(6) for step in steps)
            self.load(self.write("ring.nt", edges))
        self.assertEqual(self.graphs(), {"http://example.org/ring/": 24})

    def test_an_incremental_transfer_gives_the_graph_of_the_full_one(self):
        flags = ["--base", NETZ, "--source-crs", "EPSG:2056"]
        kept = [sign("s.12", "Stop", 1, 2), sign("sx1", "Bus", 3)]
        new = self.write("new.xtf", transfer(sign("s.1", "Vortritt", 9), sign("s4", "Neu", 4), *kept))
        self.load(new, *flags, store="expected.o2r")
        expected = self.triples_by_graph("expected.o2r")[NETZ]
        old = self.write("old.xtf", transfer(sign("s.1", "Halt", 5, 6, 7), sign("grün", "Weg", 8), *kept))
        changes = transfer(
            sign("s.1", "Vortritt", 9, operation="UPDATE"),
            '<M.T.Sign TID="grün" OPERATION="DELETE"/>',
            sign("s4", "Neu", 4, operation="INSERT"),
            sign("brief", "Baustelle", 1, operation="INSERT"),
            '<M.T.Sign TID="brief" OPERATION="DELETE"/>',
            kind="UPDATE",
        )

        def objects(triples):
            return {triple for triple in triples if triple[0].startswith((NETZ + "s", NETZ + "gr", NETZ + "brief"))}

        self.load(old, *flags)
        self.load(old, *flags, "--graph", "urn:archive")
        archive = self.triples_by_graph()["urn:archive"]
        for _ in range(2):
            self.load(self.write("changes.xtf", changes), *flags)
            self.assertNotIn("first transfer", self.log)
            graphs = self.triples_by_graph()
            self.assertEqual((objects(graphs[NETZ]), graphs["urn:archive"]), (objects(expected), archive))
        self.assertIn((Literal("Vortritt"),), {triple[2:] for triple in objects(expected)})
        self.assertIn("--replace", self.refused("load", "changes.xtf", "--store", STORE, "--replace", status=2))
        self.load(self.write("astray.xtf", transfer(sign("s.1", "Halt", operation="UPDATE"), kind="UPDATE")))
        self.assertIn("give the --base and --graph that the first transfer was loaded with", self.log)

    def test_random_changes_agree_with_a_model(self):
        for seed in range(1 if SANITIZED else 3):
            with self.subTest(seed=seed):
                self.follow_model(random.Random(seed), f"{seed}.o2r")

    def follow_model(self, chance, store):
        model = {}
        names = [f"urn:g{n}" for n in range(4)]
        for step in range(16):
            if model and chance.random() < 0.25:
                dropped = chance.sample(sorted(model), chance.randint(1, min(2, len(model))))
                self.run_program("store", "drop", store, *dropped)
                model = {name: triples for name, triples in model.items() if name not in dropped}
            else:
                default, replaces = chance.choice(names), chance.random() < 0.4
                loaded, text = {}, ""
                for name in chance.sample([None, *names], chance.randint(1, 3)):
                    first = chance.choice([0, 1000, chance.randrange(20000)])
                    triples = [line[:-2] for line in sections(first, chance.choice([1, 40, 2500])).splitlines()]
                    loaded.setdefault(name or default, set()).update(triples)
                    text += "".join(f"{triple} {f'<{name}>' if name else ''} .\n" for triple in triples)
                self.load(self.write("a.nq", text), "--graph", default, *["--replace"] * replaces, store=store)
                for name, triples in loaded.items():
                    model[name] = triples if replaces else triples | model.get(name, set())
            self.assertEqual(self.graphs(store), {name: len(triples) for name, triples in model.items()}, step)
            quads = {f"{triple} <{name}> ." for name, triples in model.items() for triple in triples}
            self.assertTrue(self.lines(store) == quads, step)

    def test_replacing_and_dropping_give_space_back(self):
        self.load(self.write("kept.nt", sections(0, 3000)))
        alone = self.size()
        sizes = []
        for turn in range(1, 13):
            self.load(self.write("changing.nt", sections(turn * 10000, 3000)), "--replace")
            sizes.append(self.size())
        self.assertLess(max(sizes), 1.6 * sizes[0])
        self.run_program("store", "drop", STORE, "http://example.org/changing/")
        self.assertLess(self.size(), 1.2 * alone)

    def test_a_small_load_keeps_most_blocks(self):
        def blocks():
            database = sqlite3.connect(self.folder / STORE)
            self.addCleanup(database.close)
            return dict(database.execute("SELECT id, length(data) FROM block"))

        self.load(self.write("large.nt", sections(0, 60000)))
        before = blocks()
        self.load(self.write("small.nt", sections(70000, 3)))
        written = sum(size for row, size in blocks().items() if row not in before)
        self.assertLess(0, written)
        self.assertLess(written, sum(before.values()) / 10)

    def test_usage_errors(self):
        data = self.write("a.nt", sections(0, 1))
        flags = [["--update"], ["--no-check"], ["--retries", 0], ["--timeout", 1], ["--batch-size", 9]]
        flags += [
            ["--store-kind", "other"],
            ["--endpoint", "x"],
            ["--update-endpoint", "x"],
            ["--storage-options", "x"],
        ]
        for flag in flags:
            self.assertIn(f"{flag[0]} goes only", self.refused("load", data, "--store", STORE, *flag, status=2))
        self.assertIn("absolute IRI", self.refused("load", data, "--store", STORE, "--graph", "g", status=2))
        for url in ("localhost:8890/x", "localhost:8890", "localhost", "127.0.0.1", "htp://x/y", "store.ttl"):
            self.assertIn("not an http or https URL", self.refused("load", data, "--store", url, status=2))
        self.assertIn("plain file", self.refused("load", data, "--store", "-", status=2))
        self.assertIn("No such file", self.refused("load", data, "--store", "example.org/store"))
        self.assertEqual([path.name for path in self.folder.iterdir()], ["a.nt"])

    def test_names_that_mean_something_to_sqlite_are_plain_files(self):
        for name in ("./:memory:", "./file:a?mode=memory"):
            self.load(self.write("a.nt", sections(0, 1)), store=name)
            self.assertEqual(self.graphs(name[2:]), {"http://example.org/a/": 2})

    def test_other_files_are_left_alone(self):
        data = self.write("a.nt", sections(0, 1))
        database = sqlite3.connect(self.folder / "other.db")
        database.execute("CREATE TABLE block (id, data)")
        database.close()
        for path in (self.write("notes.o2r", "Notizen"), self.write("empty.o2r", ""), self.folder / "other.db"):
            before = path.read_bytes()
            self.assertIn("is no store", self.refused("load", data, "--store", path, status=2))
            self.assertIn("is no store", self.refused("store", "drop", path, "urn:g", status=2))
            self.assertIn("is no store", self.refused("store", "list", path))
            self.assertEqual(path.read_bytes(), before)
        self.assertIn("is no store", self.refused("load", data, "--store", self.folder, status=2))


class AsInput(StoreCase):
    def test_converting_gives_what_was_loaded(self):
        self.load(EXAMPLE, "-s", EXAMPLE_SCHEMA)
        turtle = self.run_program("convert", STORE)
        self.assertEqual(self.warnings, [])
        self.assertIn(b" a okstra:Abschnitt", turtle)
        self.assertEqual(Graph.parse(turtle).triples, self.triples_by_graph()[NETZ])
        renamed = Graph(self.run_program("convert", STORE, "-f", "nquads", "--graph", "urn:g").decode())
        self.assertEqual({quad[3] for quad in renamed.quads}, {"urn:g"})

    def test_merging_graphs_is_said_and_repeats_nothing(self):
        self.load(self.write("a.trig", "<urn:g> { <urn:a> <urn:p> 1 } <urn:h> { <urn:a> <urn:p> 1, 2 }"))
        self.assertEqual(self.run_program("convert", STORE, "-f", "ntriples").count(b"\n"), 2)
        self.assertIn("named graphs are merged", self.warnings[0])

    def test_prefixes_go_with_their_graphs(self):
        for name in "abc":
            self.load(self.write(f"{name}.ttl", f"@prefix {name}: <urn:{name}/> . {name}:s {name}:p 1 ."))
        self.run_program("store", "drop", STORE, "http://example.org/b/")
        prefixes = [line for line in self.run_program("convert", STORE).splitlines() if line.startswith(b"@prefix")]
        self.assertEqual(prefixes, [b"@prefix a: <urn:a/> .", b"@prefix c: <urn:c/> ."])

    def test_one_store_loads_into_another(self):
        self.load(self.write("a.trig", "<urn:a> <urn:p> 1 . <urn:g> { <urn:a> <urn:p> [ <urn:q> 2 ] }"))
        for _ in range(2):
            self.load(STORE, store="copy.o2r")
        self.assertEqual(self.lines("copy.o2r"), self.lines())
        self.load(STORE, "--graph", "urn:chosen", store="renamed.o2r")
        self.assertEqual(self.graphs("renamed.o2r"), {"urn:chosen": 1, "urn:g": 2})

    def test_a_store_in_the_loaded_folder_is_no_input(self):
        self.write("data/a.nt", sections(0, 2))
        self.load("data", store="data/all.o2r")
        self.write("data/a.nt", sections(0, 1))
        self.load("data", "--replace", store="data/all.o2r")
        self.assertEqual(self.graphs("data/all.o2r"), {"http://example.org/a/": 2})

    def test_linking_reads_it(self):
        self.load(EXAMPLE, "-s", EXAMPLE_SCHEMA)
        expected = self.graph("link", "network", EXAMPLE, "-s", EXAMPLE_SCHEMA).triples
        self.assertTrue(expected)
        self.assertEqual(self.graph("link", "network", STORE, "-s", EXAMPLE_SCHEMA).triples, expected)

    def test_a_spatial_query_finds_the_geometries_of_all_loads(self):
        for name, x in (("near", 500030), ("far", 500300), ("nearer", 500010)):
            point = f"<http://www.opengis.net/def/crs/EPSG/0/25832> POINT({x} 5700000)"
            self.load(self.write(f"{name}.nt", f'<urn:{name}> <urn:at> "{point}"^^<{GEO}wktLiteral> .'))
        query = """SELECT ?other { <urn:nearer> <urn:at> ?a . ?other <urn:at> ?b
            FILTER(geof:metricDistance(?a, ?b) < 50) } ORDER BY ?other"""
        for inputs in ([STORE], [STORE, "far.nt"]):
            rows = self.run_program("query", query, *inputs, "-f", "csv").split()
            self.assertEqual(rows, [b"other", b"urn:near", b"urn:nearer"])

    def test_it_must_be_a_plain_file(self):
        self.load(self.write("a.nt", sections(0, 1)))
        content = (self.folder / STORE).read_bytes()
        advice = "only as a plain file"
        self.assertIn(advice, self.refused("convert", "-", input=content))
        self.assertIn(advice, self.refused("convert", self.write("packed.o2r.gz", gzip.compress(content))))
        with zipfile.ZipFile(self.folder / "a.zip", "w") as archive:
            archive.writestr(STORE, content)
        self.assertIn(advice, self.refused("convert", f"a.zip/{STORE}"))
        self.refused("convert", "a.zip")
        self.assertIn(advice, self.log)
        self.assertIn("this is RDF", self.refused("validate", STORE, "-s", EXAMPLE_SCHEMA))

    def test_no_output_replaces_it(self):
        data = self.write("data/a.nt", sections(0, 1))
        self.load(data, store="data/a.o2r")
        before = (self.folder / "data/a.o2r").read_bytes()
        self.assertIn("holds a store", self.refused("convert", data, "-o", "data/a.o2r", status=2))
        for source in ("data/a.o2r", "data"):
            self.assertIn("also an input", self.refused("convert", source, "-o", "data/a.o2r", "--force", status=2))
        self.assertIn("also an input", self.refused("load", "data/a.o2r", "--store", "data/a.o2r", status=2))
        self.assertEqual((self.folder / "data/a.o2r").read_bytes(), before)

    def test_the_first_format_stays_readable(self):
        """The file is never made anew. It holds the .trig beside it, after a load and a drop of another graph."""
        source = FORMAT_1.with_suffix(".trig")
        self.write(STORE, gzip.decompress(FORMAT_1.with_suffix(".o2r.gz").read_bytes()))
        self.load(source, store="fresh.o2r")
        expected = self.lines("fresh.o2r")
        self.assertEqual(len(expected), 12)
        self.assertEqual(self.lines(), expected)
        # This finds each term by its hash, and labels the blank nodes as they were.
        self.load(source)
        self.assertEqual((self.lines(), self.graphs()), (expected, self.graphs("fresh.o2r")))
