"""RDF files as input, where raptor2 alone would go wrong without a word."""
from support.case import Case

NAMESPACES = 'xmlns="urn:e:" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'


class RdfInput(Case):
    def quads(self, name, text):
        written = self.run_program("convert", self.write(name, text), "-f", "nquads")
        return [line.split()[:-1] for line in written.decode().splitlines()]

    def test_relative_iris_resolve_as_in_oxigraph(self):
        text = "".join(
            f"@base <{base}> . <y> <urn:p{number}> <>, <#f>, <?q>, </z>, <./v>, <//h/x>, <urn:a>, '1'^^<t> .\n"
            f"PREFIX e: <ns#> e:a e:b e:c .\n"
            for number, base in enumerate(("http://a", "http://b?x=/1", "http://c/d#e", "http://f#g/h"))
        )
        self.assertEqual(self.graph("convert", self.write("a.ttl", text)).triples, self.oxigraph(text).triples)

    def test_dot_segments_and_empty_ones_resolve_by_the_rfc(self):
        for base, reference, whole in (
            ("http://h/a//b//c", "../x", "http://h/a//b/x"),
            ("http://h/a/b", "c//../x", "http://h/a/c/x"),
            ("http://h/a/b", "../../../x/..", "http://h/"),
            ("http://h", "../x", "http://h/x"),
            ("tag:h,2020:a/b", "x", "tag:h,2020:a/x"),
        ):
            graph = self.graph("convert", self.write("a.ttl", f"BASE <{base}> <urn:s> <urn:p> <{reference}> ."))
            self.assertEqual(graph.values("urn:s", "urn:p"), {whole})

    def test_an_absolute_iri_keeps_its_dot_segments(self):
        iris = ["<http://a/./b/../c>", "<x:../y/.>", "<http://a/..?q#f>", "<okstra2rdf-verbatim:?urn:x>"]
        quad = " ".join(iris) + " .\n"
        self.assertEqual(self.run_program("convert", self.write("dots.nq", quad), "-f", "nquads").decode(), quad)
        turtle = self.write("dots.ttl", "@prefix p: <http://a/../> . p:s p:p '1'^^<http://a/\\u002E/t> .")
        self.assertEqual(
            self.run_program("convert", turtle, "-f", "ntriples"),
            b'<http://a/../s> <http://a/../p> "1"^^<http://a/./t> .\n',
        )

    def test_short_and_escaped_schemes_are_absolute(self):
        self.assertEqual(self.quads("a.nt", "<urn:a> <g:h> <\\u0075rn:c> ."), [["<urn:a>", "<g:h>", "<urn:c>"]])

    def test_rdf_xml_refuses_the_reference_that_it_would_get_wrong(self):
        node = f'<A {NAMESPACES} xml:base="http://h/a//b" rdf:about="../x"/>'
        self.assertIn("write <../x> in full", self.refused("convert", self.write("a.rdf", node)))

    def test_trig_may_start_with_any_bracket(self):
        for name, text, count in (
            ("data", "[] { <urn:a> <urn:b> 1 }", 1),
            ("data", "GRAPH [] { <urn:a> <urn:b> 1 }", 1),
            ("data", "{ [ <urn:b> 1 ] <urn:c> 2 }", 2),
            ("data", "{} {[] a <urn:c>}", 1),
            ("data", "(<urn:a>) <urn:b> 1 .", 3),
            ("a.ttl", "('x') <urn:b> 1 .", 3),
            ("a.trig", "<g> { <a> <b> <c> }", 1),
            ("a.trig", "{}", 0),
        ):
            with self.subTest(text):
                self.assertEqual(len(self.quads(name, text)), count)

    def test_space_in_declarations_is_free(self):
        text = "@prefix:<urn:e:>.@prefix # why\nx:\n<urn:x:>\n.PREFIX\ny:<urn:y:>:a x:b y:c.@base<http://h/>.:a x:b<d>."
        self.assertEqual(
            self.quads("data", text),
            [["<urn:e:a>", "<urn:x:b>", "<urn:y:c>"], ["<urn:e:a>", "<urn:x:b>", "<http://h/d>"]],
        )
        self.assertIn("a.ttl:6: ", self.refused("convert", self.write("a.ttl", text + "\n:a :b .")))

    def test_a_blank_node_that_names_a_graph_stays_that_node(self):
        text = "_:g { _:g <urn:b> <urn:c> } [] { _:g <urn:b> <urn:d> }"
        trig = self.run_program("convert", self.write("a.trig", text), "-f", "trig")
        for source in (text, trig):
            first, second = self.quads("b.trig", source)
            self.assertEqual([first[3], second[0]], [first[0], first[0]])
            self.assertRegex(second[3], "^_:")
            self.assertNotEqual(second[3], first[3])

    def test_attributes_have_the_language_of_their_element(self):
        text = f"""<A {NAMESPACES} xmlns:e="urn:e:" rdf:about="urn:a" xml:lang="de" e:own="1"><b e:inherited="2"/>
            <b><A xml:lang="" e:none="3"><plain>4</plain></A></b><b xml:lang="nl" e:other="5"/><text>6</text>
            <typed rdf:datatype="urn:t">7</typed><b><A e:after="8"/></b></A>"""
        for encoding in ("utf-8", "utf-16"):
            literals = [quad[2] for quad in self.quads("data", text.encode(encoding)) if quad[2][0] == '"']
            self.assertEqual(
                sorted(literals), ['"1"@de', '"2"@de', '"3"', '"4"', '"5"@nl', '"6"@de', '"7"^^<urn:t>', '"8"@de']
            )

    def test_the_name_tells_a_lone_node_from_other_xml(self):
        quads = self.quads("a.rdf", '<Road xmlns="urn:e:"><name>A1</name></Road>')
        self.assertEqual([quad[2] for quad in quads], ["<urn:e:Road>", '"A1"'])

    def test_invalid_files_are_refused(self):
        for name, text, message in (
            ("a.ttl", '\n<urn:a> <urn:b> "\\uD83D\\uDE97" .', ":2: .*surrogate"),
            ("a.ttl", "<urn:a> <urn:b> <urn:\\U0000dc00> .", ":1: .*surrogate"),
            ("a.ttl", "@BASE <urn:a> .", ":1: .*not valid Turtle"),
            ("a.trig", "{ <urn:a> <urn:b> 1 .\nPREFIX a: <urn:a> }", ":2: .*only statements"),
            ("a.trig", "() { <urn:a> <urn:b> 1 }", ":1: .*one IRI or blank node"),
            ("a.trig", "GRAPH [ <urn:p> 1 ] { <urn:a> <urn:b> 1 }", ":1: .*one IRI or blank node"),
            ("a.nt", "<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> <c> .", ":2: .*relative IRI"),
            ("a.nt", '<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> "\0" .', r":2: .*U\+0000"),
            ("a.rdf", f'<A {NAMESPACES} rdf:aboutEach="#b"><c>1</c></A>', ":1: .*aboutEach"),
        ):
            with self.subTest(text):
                self.assertRegex(self.refused("convert", self.write(name, text)), name + message)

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
