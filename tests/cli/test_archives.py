"""Inputs that are packed, or come from a pipe."""
import gzip
import io
import zipfile

from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, Case


def zipped(*entries):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in entries:
            archive.writestr(name, data)
    return content.getvalue()


DATA = EXAMPLE.read_bytes()
SCHEMAS = [(f"xsd/{path.name}", path.read_bytes()) for path in EXAMPLE_SCHEMA.iterdir()]


class Archives(Case):
    def test_packed_data_gives_the_same_bytes(self):
        expected = self.run_program("convert", EXAMPLE, "--base", BASE)
        for name, content in (
            ("zip", zipped(("Straßen/netz.xml", DATA))),
            ("gzip in zip", zipped(("netz.xml.gz", gzip.compress(DATA)))),
            ("gzip members", gzip.compress(DATA[:999]) + gzip.compress(DATA[999:]) + b"\0\0"),
        ):
            with self.subTest(name):
                self.assertEqual(self.run_program("convert", self.write("in", content), "--base", BASE), expected)
                self.assertEqual(self.run_program("convert", "-", "--base", BASE, input=content), expected)

    def test_a_zip_or_folder_is_its_data_files(self):
        entries = (("b.xml", DATA), ("a.xml", DATA), ("liesmich.txt", "Hallo"), ("__MACOSX/._a.xml", "x"), SCHEMAS[0])
        for name, content in entries:
            self.write("folder/" + name, content)
        expected = self.run_program("convert", "folder/a.xml", "folder/b.xml", "--base", BASE)
        for path in ("folder", self.write("all.zip", zipped(*entries))):
            self.assertEqual(self.run_program("convert", path, "--base", BASE), expected)
            self.assertIn("liesmich.txt: note: passed over", self.log)

    def test_many_entries_written_as_a_stream(self):
        class Pipe(io.BytesIO):
            seek = None

            def tell(self):
                raise OSError

        for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            content = Pipe()
            with zipfile.ZipFile(content, "w", method) as archive:
                for i in range(200):
                    archive.writestr(f"{i}.{'xml' if i % 2 else 'txt'}", f'<a id="n{i}"/>' if i % 2 else "text")
                archive.writestr("x" * 2000 + ".xml", '<a id="long"/>')
            graph = self.graph("convert", self.write("many.zip", content.getvalue()))
            self.assertEqual(len(graph.subjects("rdf:type")), 101)
            self.assertIn("passed over 95 more", self.log)

    def test_a_name_in_the_dos_code_page(self):
        self.write("a.zip", zipped(("StraXe.xml", DATA)).replace(b"StraXe", "Straße".encode("cp850")))
        self.assertIn("http://example.org/Straße/".encode(), self.run_program("convert", "a.zip"))

    def test_schemas_in_a_zip_or_pipe(self):
        expected = self.run_program("ontology", EXAMPLE_SCHEMA / "okstra.xsd")
        self.write("s.zip", zipped(*SCHEMAS))
        self.assertEqual(self.run_program("ontology", "s.zip/xsd/okstra.xsd"), expected)
        whole = self.run_program("ontology", EXAMPLE_SCHEMA)
        self.assertEqual(self.run_program("ontology", "s.zip"), whole)
        self.assertEqual(self.run_program("ontology", "-", input=zipped(*SCHEMAS)), whole)

    def test_bad_archives(self):
        whole = zipped(("netz.xml", DATA))
        for content, cause in (
            (whole[:-40], "cut off or damaged"),
            (whole[:200] + b"\xff" * 8 + whole[208:], "cut off or damaged"),
            (zipped(("a.txt", "x")), "no instance data"),
            (zipped(("../netz.xml", DATA)), "points outside the archive"),
            (zipped(("a/netz.xml", DATA), ("a/./netz.xml", DATA)), "twice"),
            (zipped(("netz.xml", DATA[:-30])), "bad.zip/netz.xml:39"),
        ):
            with self.subTest(cause):
                self.assertIn(cause, self.refused("convert", self.write("bad.zip", content)))

    def test_expansion_is_limited(self):
        padding = gzip.compress(b"<!--" + b" " * 1000000 + b"-->")
        self.write("bomb.gz", gzip.compress(b"<a>") + padding * 2000)
        self.assertIn("more than 300 times", self.refused("convert", "bomb.gz"))
        claim = bytearray(zipped(("netz.xml", DATA)))
        for offset in (22, claim.index(b"PK\1\2") + 24):
            claim[offset : offset + 4] = (2**31 - 1).to_bytes(4, "little")
        self.assertIn("more than 300 times", self.refused("convert", self.write("bomb.zip", claim)))
