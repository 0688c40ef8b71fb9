"""RDF files as input, where raptor2 alone would go wrong without a word."""
from support.case import Case


class RdfInput(Case):
    def test_relative_iris_resolve_as_in_oxigraph(self):
        text = "".join(
            f"@base <{base}> . <y> <urn:p{number}> <>, <#f>, <?q>, </z>, <./v>, <//h/x>, <urn:a>, '1'^^<t> .\n"
            f"PREFIX e: <ns#> e:a e:b e:c .\n"
            for number, base in enumerate(("http://a", "http://b?x=/1", "http://c/d#e", "http://f#g/h"))
        )
        self.assertEqual(self.graph("convert", self.write("a.ttl", text)).triples, self.oxigraph(text).triples)

    def test_only_relative_iris(self):
        written = self.run_program("convert", self.write("A.TTL", "<a> <b> <c> ."), "-f", "ntriples")
        self.assertRegex(written.decode(), r"^<file:\S+/a> <file:\S+/b> <file:\S+/c> \.")
        self.assertRegex(self.log, r"^okstra2rdf: 1 triple in ")

    def test_an_escaped_nul_does_not_cut_a_text_short(self):
        text = '<urn:a> <urn:b> "c\\\\u0000" .\n<urn:a> <urn:b> "c\\u0000d" .'
        self.assertRegex(self.refused("convert", self.write("a.nt", text)), r"a.nt:2: .*U\+0000")

    def test_merging_graphs_is_reported(self):
        path = self.write("a.nq", "<urn:a> <urn:b> <urn:c> <urn:g> .\n<urn:a> <urn:b> <urn:c> <urn:h> .\n")
        for syntax, count in (("turtle", 1), ("trig", 0)):
            self.run_program("convert", path, "-f", syntax)
            self.assertEqual(len(self.warnings), count)

    def test_json_ld_is_refused_by_name(self):
        path = self.write("a.jsonld", '{"@id": "urn:a", "urn:b": 1}')
        self.assertIn("it is JSON-LD, which is not read; give Turtle", self.refused("convert", path))

    def test_validate_says_that_it_takes_no_rdf(self):
        xml = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>'
        for text in (xml, "<urn:a> <urn:b> <urn:c> ."):
            self.assertIn("this is RDF", self.refused("validate", self.write("data", text)))

    def test_the_majority_decides_the_encoding(self):
        stray = b'<urn:a> <urn:b> "\xeb" .\n' + '<urn:a> <urn:b> "Größe" .'.encode()
        self.assertIn("a.nt:1: error: wrong encoding", self.refused("convert", self.write("a.nt", stray)))
        western = '<urn:a> <urn:b> "Maß“ für Höhen" .'
        written = self.run_program("convert", self.write("a.nt", western.encode("cp1252")), "-f", "ntriples")
        self.assertEqual(written.decode().strip(), western)
