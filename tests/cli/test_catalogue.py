"""The schema catalogue."""
import functools
import http.server
import shlex
import shutil
import threading

from support.case import EXAMPLE, EXAMPLE_SCHEMA, Case, okstra


def schema(namespace, datatype="int", include=""):
    """One class Baum with one property Alter, whose datatype tells which schema was used."""
    return (
        '<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:gml="http://www.opengis.net/gml/3.2" '
        f'targetNamespace="{namespace}" elementFormDefault="qualified">{include}'
        '<element name="Baum" substitutionGroup="gml:AbstractFeature"><complexType><complexContent>'
        f'<extension base="gml:AbstractFeatureType"><sequence><element name="Alter" type="{datatype}"/></sequence>'
        "</extension></complexContent></complexType></element></schema>"
    )


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        self.server.requests.append(self.path)


class Catalogue(Case):
    def names(self):
        return [line.split("\t")[0] for line in self.run_program("schema", "list").decode().splitlines()]

    def datatype(self, namespace):
        graph = self.convert(okstra('<Baum gml:id="b"><Alter>7</Alter></Baum>', namespace=namespace))
        (value,) = (o for s, p, o in graph.triples if s == ":b" and "Alter" in p)
        return value.datatype

    def assert_example_is_typed(self):
        expected = self.run_program("convert", EXAMPLE, "-s", EXAMPLE_SCHEMA)
        self.assertEqual(self.run_program("convert", EXAMPLE), expected)
        self.assertIn("note: schema from the catalogue", self.log)

    def serve(self, folder):
        server = http.server.HTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=folder))
        server.requests = []
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return server, f"http://127.0.0.1:{server.server_port}"

    def test_a_real_schema_wins_over_the_example(self):
        namespace = "http://www.okstra.de/okstra/2.018.2"
        self.run_program("schema", "add", EXAMPLE_SCHEMA, EXAMPLE.with_name("model.xmi"))
        self.run_program("convert", EXAMPLE)
        self.assertRegex(self.log, "note: .* schema-2.018 is .* example and not OKSTRA, so real data will not fit")
        for version in ("2.018.2", "2.016"):
            real = self.write("real.xsd", schema(f"http://www.okstra.de/okstra/{version}"))
            self.run_program("schema", "add", real, "--name", "real")
            self.assertEqual(self.datatype(namespace), "xsd:int")
            self.assertIn("note: schema from the catalogue: real\n", self.log)
            self.assertEqual(self.log.count("so it gives way to the real schema"), 2)

    def test_a_file_is_copied_with_its_includes(self):
        shutil.copytree(EXAMPLE_SCHEMA, self.folder / "my schemas")
        self.run_program("schema", "add", "my schemas/okstra.xsd")
        shutil.rmtree(self.folder / "my schemas")
        self.assertEqual(
            self.run_program("schema", "list").decode(),
            f"okstra-2.018\tXSD\tOKSTRA 2.018\t{self.folder.resolve()}/my schemas/okstra.xsd\n",
        )
        self.assert_example_is_typed()
        self.assertEqual(
            self.run_program("ontology", "okstra-2.018"), self.run_program("ontology", EXAMPLE_SCHEMA / "okstra.xsd")
        )

    def test_data_from_a_pipe_stays_whole(self):
        self.run_program("schema", "add", EXAMPLE_SCHEMA)
        expected = self.run_program("convert", EXAMPLE, "--base", "urn:x:")
        self.assertEqual(self.run_program("convert", "-", "--base", "urn:x:", input=EXAMPLE.read_bytes()), expected)

    def test_it_can_be_left_out_and_emptied(self):
        untyped = self.run_program("convert", EXAMPLE)
        self.run_program("schema", "add", EXAMPLE_SCHEMA, "--name", "mine")
        self.assertNotEqual(self.run_program("convert", EXAMPLE), untyped)
        self.assertEqual(self.run_program("convert", EXAMPLE, "--no-catalogue"), untyped)
        self.run_program("schema", "remove", "mine")
        self.assertEqual(self.run_program("convert", EXAMPLE), untyped)
        self.assertEqual(list((self.folder / ".data/okstra2rdf/schemas").iterdir()), [])
        self.assertIn('no entry "mine"', self.refused("schema", "remove", "mine"))

    def test_a_zip(self):
        self.run_program("schema", "add", shutil.make_archive(self.folder / "set", "zip", EXAMPLE.parent, "schema"))
        (self.folder / "set.zip").unlink()
        self.assert_example_is_typed()

    def test_a_url_with_includes(self):
        server, url = self.serve(EXAMPLE.parent)
        self.run_program("schema", "add", url.replace("//", "//me:secret@") + "/schema/okstra.xsd")
        self.assertEqual(len(server.requests), len(list(EXAMPLE_SCHEMA.iterdir())))
        self.assertIn(f"\t{url}/schema/okstra.xsd", self.run_program("schema", "list").decode())
        self.assert_example_is_typed()
        self.assertIn("404", self.refused("schema", "add", url + "/missing.xsd"))

    def test_urls_that_differ_only_in_their_query(self):
        url = self.serve(self.folder)[1] + "/a.xsd"
        added = {"map=x&key=secret": "a", "map=y": "a", "key=secret2&MAP=x": "a", "id=secret": "b", "id=secret2": "c"}
        for query, namespace in added.items():
            self.write("a.xsd", schema("urn:" + namespace))
            self.run_program("schema", "add", f"{url}?{query}")
        rows = [line.split("\t") for line in self.run_program("schema", "list").decode().splitlines()]
        expected = {"a": url + "?map=x", "a-2": url + "?map=y", "a-3": url, "a-4": url}
        self.assertEqual({row[0]: row[-1] for row in rows}, expected)
        records = [path.read_text() for path in self.folder.rglob("entry.txt")]
        self.assertEqual(["secret" in record for record in records], [False] * 4)

    def test_a_note_gives_the_command_for_the_schema_that_data_names(self):
        def naming(location):
            pairs = f"http://www.opengis.net/gml/3.2 {url}/gml.xsd http://www.okstra.de/okstra/2.018.2 {location}"
            return self.write("a.xml", okstra().replace(" xmlns:gml", f' xsi:schemaLocation="{pairs}" xmlns:gml'))

        def suggested(*arguments):
            self.run_program("convert", "--strict", *arguments)
            return [shlex.split(line.split("run: ")[1]) for line in self.log.splitlines() if "schema add" in line]

        server, url = self.serve(EXAMPLE.parent)
        service = naming(url.replace("//", "//me:secret@") + "/it's?REQUEST=DescribeFeatureType&amp;key=secret")
        self.assertEqual(suggested(service)[0][3:], [url + "/it%27s?REQUEST=DescribeFeatureType&key=..."])
        self.assertEqual(suggested(naming("okstra.xsd")), [])
        data = naming(url + "/schema/okstra.xsd")
        self.assertEqual(suggested(data, "-s", EXAMPLE_SCHEMA) + suggested(data, "--no-catalogue"), [])
        (command,) = suggested(data)
        self.assertEqual((command, server.requests), (["okstra2rdf", "schema", "add", url + "/schema/okstra.xsd"], []))
        self.run_program(*command[1:])
        self.assertEqual(suggested(data), [])
        self.assertIn("schema from the catalogue", self.log)

    def test_a_url_does_not_lead_to_another_server(self):
        other, other_url = self.serve(self.folder)
        self.write("a.xsd", schema("urn:a", include=f'<import namespace="urn:b" schemaLocation="{other_url}/b.xsd"/>'))
        self.run_program("schema", "add", self.serve(self.folder)[1] + "/a.xsd")
        self.assertIn("b.xsd is not at hand", self.warnings[0])
        self.assertEqual(other.requests, [])

    def test_the_nearest_version_is_chosen(self):
        root = "http://www.okstra.de/okstra/"
        for version, datatype in (("2.016", "int"), ("2.018.1", "long"), ("2.018.2", "short"), ("2.022", "byte")):
            self.run_program("schema", "add", self.write(f"{version}/okstra.xsd", schema(root + version, datatype)))
        self.run_program("schema", "add", self.write("other.xsd", schema("urn:other", "decimal")))
        for namespace, datatype in (
            (root + "2.018.1", "xsd:long"),
            (root + "2.018.2", "xsd:short"),
            (root + "2.015", "xsd:int"),
            (root + "2.020", "xsd:byte"),
            ("http://schema.okstra.de/1015/okstra", None),
            ("urn:other", "xsd:decimal"),
            ("urn:unknown", None),
        ):
            self.assertEqual(self.datatype(namespace), datatype, namespace)

    def test_adding_again_replaces_and_a_broken_source_changes_nothing(self):
        for datatype in ("int", "long"):
            self.run_program("schema", "add", self.write("a.xsd", schema("urn:a", datatype)))
        self.assertIn("a.xsd:1:", self.refused("schema", "add", self.write("a.xsd", schema("urn:a")[:-5])))
        self.assertEqual(self.names(), ["a"])
        self.assertEqual(self.datatype("urn:a"), "xsd:long")

    def test_format_1_opens(self):
        """What the first release stored. Never change this test: add one for a new format."""
        entry = ".data/okstra2rdf/schemas/old/"
        record = "okstra2rdf-catalogue 1\norigin /a%25b.xsd\nroot files/a.xsd\nkind XSD\nnamespace urn:a\n"
        self.write(entry + "entry.txt", record)
        self.write(entry + "files/a.xsd", schema("urn:a"))
        self.assertEqual(self.run_program("schema", "list"), b"old\tXSD\turn:a\t/a%b.xsd\n")
        self.assertEqual(self.datatype("urn:a"), "xsd:int")
        self.write(entry + "entry.txt", record.replace("catalogue 1", "catalogue 99"))
        self.assertIn("needs a later okstra2rdf", self.refused("schema", "list"))

    def test_bad_usage(self):
        for arguments in (("add",), ("list", "x"), ("show",), ("add", EXAMPLE_SCHEMA, "--name", "../x")):
            self.refused("schema", *arguments, status=2)
