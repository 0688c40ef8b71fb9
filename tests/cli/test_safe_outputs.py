"""No command replaces what it reads, or a file that holds source data."""
import gzip
import os
import shutil
import zipfile

from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case, okstra
from support.graph import Graph

ONTOLOGY = (
    "@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
    '<urn:other:Abschnitt> a owl:Class ; rdfs:label "Abschnitt"@de .\n'
)
READ_DATA = [["convert"], ["validate"], ["link", "network"], ["query", "sections"]]
READ_SCHEMAS = [["ontology"], ["shapes"], ["align", "other.ttl"]]


def tree(name):
    return okstra(f'<Baum gml:id="B"><Name>{name}</Name></Baum>')


class Outputs(Case):
    def setUp(self):
        super().setUp()
        self.write("data/netz.xml", EXAMPLE.read_bytes())
        self.write("other.ttl", ONTOLOGY)
        shutil.copytree(EXAMPLE_SCHEMA, self.folder / "schema")

    def commands(self):
        """Each command that writes, with a folder that it reads and a file in that."""
        for command in READ_DATA:
            yield command, "data", "data/netz.xml"
        for command in READ_SCHEMAS:
            yield command, "schema", "schema/okstra.xsd"

    def assert_kept(self, file, *arguments, **options):
        before = (self.folder / file).read_bytes()
        message = self.refused(*arguments, status=2, **options)
        self.assertEqual((self.folder / file).read_bytes(), before)
        return message

    def test_no_command_replaces_an_input_however_it_is_reached(self):
        for folder in ("data", "schema"):
            shutil.make_archive(self.folder / folder, "zip", self.folder / folder)
            os.symlink(folder, self.folder / f"link-to-{folder}")
        for command, folder, file in self.commands():
            name = os.path.basename(file)
            for link in ("soft", "hard"):
                (self.folder / link).unlink(missing_ok=True)
            os.symlink(file, self.folder / "soft")
            os.link(self.folder / file, self.folder / "hard")
            for given, output in [
                (file, file),
                (folder, file),
                (f"link-to-{folder}", file),
                (folder, f"{folder}/../link-to-{folder}/./{name}"),
                (folder, "soft"),
                (folder, "hard"),
                (f"{folder}.zip", f"{folder}.zip"),
                (f"{folder}.zip/{name}", f"{folder}.zip"),
            ]:
                with self.subTest(command=command, given=given, output=output):
                    self.assertIn("input", self.assert_kept(output, *command, given, "-o", output))
                    self.assertIn("also an input", self.assert_kept(output, *command, given, "-o", output, "--force"))

    def test_inputs_that_the_command_line_does_not_name(self):
        included = "schema/Entwurf.xsd"
        self.assert_kept(included, "convert", "data", "-s", "schema/okstra.xsd", "-o", included, "--force")
        with open(self.folder / "data/netz.xml") as data:
            self.assert_kept("data/netz.xml", "convert", "-", "-o", "data/netz.xml", "--force", stdin=data)
        with open(self.folder / "data/netz.xml", "a") as data:
            self.assert_kept("data/netz.xml", "convert", "data", stdout=data)
        self.assert_kept("data/netz.xml", "convert", "data", "--list-output", "data/netz.xml", "--force")

    def test_rdf_in_an_input_folder_is_an_input_unless_we_wrote_it(self):
        self.write("data/notes.ttl", "<urn:a> <urn:b> 1 .")
        self.assertIn("also an input", self.assert_kept("data/notes.ttl", "convert", "data", "-o", "data/notes.ttl"))

    def test_a_forgotten_output_name_costs_no_source(self):
        self.write("a.xml", tree("Eiche"))
        for command, folder, _ in self.commands():
            with self.subTest(command):
                self.assertIn("--force", self.assert_kept("a.xml", *command, folder, "-o", "a.xml"))
        self.assert_kept("a.xml", "vocabulary", "-o", "a.xml")
        self.run_program("convert", "-o", "a.xml", "data/netz.xml", "--force")
        self.assertIn(b"<rdf:RDF", (self.folder / "a.xml").read_bytes())

    def test_each_kind_of_source_is_protected(self):
        with zipfile.ZipFile(self.folder / "a.zip", "w") as archive:
            archive.writestr("a.xml", tree("Eiche"))
        self.write("a.xml.gz", gzip.compress(tree("Eiche").encode()))
        self.write("a.gpkg", b"SQLite format 3\0".ljust(68, b"\0") + b"GPKG")
        shutil.copy(ROOT / "examples/model.xmi", self.folder)
        for kind in ("cte", "xtf", "interlis", "express"):
            shutil.copy(sorted((ROOT / "fuzz/seeds" / kind).iterdir())[0], self.folder / f"a.{kind}")
        for file in [*self.folder.glob("a.*"), "model.xmi", "schema/okstra.xsd", "other.ttl"]:
            with self.subTest(file):
                self.assertIn("--force", self.assert_kept(file, "convert", "data", "-o", file))

    def test_earlier_output_is_replaced_and_never_read_from_its_folder(self):
        graphs = ["all.ttl", "all.nt", "all.xml", "all.jsonld", "all.nq.gz"]
        names = {"validate": ["all.txt"], "query": ["all.csv", "all.xml", "all.geojson"], "align": [*graphs, "a.tsv"]}
        for command, folder, _ in self.commands():
            for name in names.get(command[0], graphs):
                with self.subTest(command=command, name=name):
                    output = self.folder / folder / name
                    self.run_program(*command, folder, "-o", output)
                    first = output.read_bytes()
                    self.run_program(*command, folder, "-o", output)
                    self.assertEqual(output.read_bytes(), first)
                    self.assertNotIn(name, self.log)
                    output.unlink()

    def test_old_values_do_not_stay_even_if_the_output_was_copied(self):
        self.write("trees/a.xml", tree("Eiche"))
        self.write("trees/all.ttl", self.run_program("convert", "trees"))
        self.write("trees/a.xml", tree("Linde"))
        self.run_program("convert", "trees", "-o", "trees/all.ttl")
        self.assertEqual((self.folder / "trees/all.ttl").read_bytes(), self.run_program("convert", "trees/a.xml"))

    def test_redirected_output_is_no_member_of_its_folder(self):
        expected = self.run_program("convert", "data")
        with open(self.folder / "data/all.ttl", "w") as output:
            self.run_program("convert", "data", stdout=output)
        self.assertEqual((self.folder / "data/all.ttl").read_bytes(), expected)

    def test_an_ontology_of_several_files_does_not_read_itself(self):
        for flags in (["--cardinality", "separate", "-o", "schema/a.ttl"], ["--modules", "packages", "-o", "schema"]):
            results = []
            for _ in range(2):
                self.run_program("ontology", "schema", *flags)
                results.append({path: path.read_bytes() for path in self.folder.glob("schema/*.ttl")})
            self.assertEqual(results[0], results[1])
            self.assertGreater(len(results[0]), 1)
            for path in results[0]:
                self.assertTrue(Graph.parse(path.read_bytes()).triples)
                path.unlink()

    def test_a_module_replaces_no_source(self):
        self.write("a.cardinalities.ttl", ONTOLOGY)
        flags = ["--cardinality", "separate", "-o", "a.ttl"]
        self.assertIn("--force", self.assert_kept("a.cardinalities.ttl", "ontology", "schema", *flags))
        self.assert_kept("a.cardinalities.ttl", "ontology", "schema", "a.cardinalities.ttl", *flags, "--force")
        self.assertFalse((self.folder / "a.ttl").exists())

    def test_two_outputs_cannot_share_a_file(self):
        self.assertIn(
            "two outputs", self.refused("convert", "data", "-o", "a.ttl", "--list-output", "./a.ttl", status=2)
        )
