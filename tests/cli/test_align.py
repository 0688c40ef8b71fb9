import gzip
import string
import xml.etree.ElementTree as ElementTree
import zipfile

from support.aligning import ontology, pairs, read_sssom
from support.case import EXAMPLE, EXAMPLE_SCHEMA, Case
from support.graph import Graph

A, B = "http://example.org/a#", "http://example.org/b#"
IDS = ("subject", "object")


class Aligning(Case):
    def setUp(self):
        super().setUp()
        self.environment["XDG_DATA_DIRS"] = str(self.folder / "share")

    def align(self, source, target, *arguments):
        paths = [self.write(name, text).name for name, text in (("a.ttl", source), ("b.ttl", target))]
        return read_sssom(self.run_program("align", *paths, "-f", "sssom", *arguments))

    def assert_matches(self, languages, expected, *arguments, others=((), ())):
        """Each pair of labels is a close match, and no other is."""
        sides = [ontology("ab"[n], languages[n], [*(pair[n] for pair in expected), *others[n]]) for n in (0, 1)]
        rows = self.align(*sides, *arguments)
        self.assertEqual(pairs(rows), set(expected))
        return rows


class Names(Aligning):
    def test_a_negation_is_no_match(self):
        source = ontology("a", "de", ["nicht befestigt", "ohne Beleuchtung", "nicht befahrbar"])
        rows = self.align(source, ontology("b", "de", ["befestigt", "Beleuchtung", "Nicht_Befahrbar"]))
        self.assertEqual([row["subject_label"] for row in rows], ["nicht befahrbar"])

    def test_spellings(self):
        self.assert_matches(
            ("de", "de-DE"),
            [
                ("Brücke", "BRUECKE"),
                ("Strassen_Netz", "Straßennetz"),
                ("Ho\u0308he", "Hoehe"),
                ("Bäume", "Baum"),
                ("Pfeiler des Tunnels", "Tunnelpfeiler"),
                ("Zebrastreifen", "Fußgängerüberweg"),
            ],
            others=(["Klasse 1", "Zaun"], ["Klasse 2", "Zaum"]),
        )

    def test_english(self):
        self.assert_matches(
            ("en", "gb"),
            [("culvertInlets", "Culvert inlet"), ("Colour", "colours"), ("VMS", "Variable message sign")],
            others=(["Builder", "Left lane"], ["Building", "Right lane"]),
        )

    def test_other_scripts(self):
        self.assert_matches(("ru", "ru"), [("Мосты", "мост"), ("Дорога", "ДОРОГА")], others=(["Знак"], ["Труба"]))

    def test_local_names_and_synonyms(self):
        source = ontology("a", "", [], ":RetainingWall a owl:Class . :x1234 a owl:Class ; skos:altLabel 'Sluice' .")
        target = ontology("b", "en", ["retaining wall", "sluice"], ":x1234 a owl:Class .")
        self.assertEqual(
            pairs(self.align(source, target), ends=IDS), {(A + "RetainingWall", B + "c0"), (A + "x1234", B + "c1")}
        )

    def test_weaker_relations(self):
        source = ontology("a", "nl", ["Brug", "Fietsbrug", "Muur"])
        rows = self.align(source, ontology("b", "nl", ["Brug", "Dijkmuur", "Sluismuur"]), "--threshold", "0.7")
        self.assertEqual(pairs(rows, "skos:broadMatch"), {("Fietsbrug", "Brug")})
        self.assertEqual([row["predicate_id"] for row in rows if row["subject_label"] == "Muur"], ["skos:narrowMatch"])

    def test_threshold(self):
        sides = ontology("a", "de", ["Tunnel", "Zaun"]), ontology("b", "nl", ["Tunnel", "Hek"])
        self.assertEqual(len(self.align(*sides)), 2)
        self.assertEqual(self.align(*sides, "--threshold", "0.99"), [])


class Structure(Aligning):
    def test_key_values_go_by_their_table(self):
        def side(name, tables):
            values = "".join(f":v{n} a :c{n} ; skos:notation '9' ; rdfs:label 'other'@en ." for n in range(10))
            return ontology(name, "en", tables, values)

        tables = "colour shape size finish origin grade season texture purpose rating".split()
        found = pairs(self.align(side("a", tables), side("b", tables[::-1])), ends=IDS)
        self.assertEqual(found, {(f"{A}{kind}{n}", f"{B}{kind}{9 - n}") for n in range(10) for kind in "cv"})

    def test_properties_go_by_their_domain(self):
        def side(name, classes):
            declaration = ":span___x{0} a owl:DatatypeProperty ; rdfs:domain :c{0} ."
            return ontology(name, "en", classes, declaration.format(0) + declaration.format(1))

        found = pairs(self.align(side("a", ["Bridge", "Roof"]), side("b", ["Roof", "Bridge", "Span"])), ends=IDS)
        self.assertEqual(
            {pair for pair in found if "span" in pair[0]},
            {(A + "span___x0", B + "span___x1"), (A + "span___x1", B + "span___x0")},
        )

    def test_an_inverse_or_a_parent_gives_the_domain(self):
        def side(name, classes, how):
            declaration = ":span___x{0} a owl:ObjectProperty ; " + how
            return ontology(name, "en", classes, declaration.format(0) + declaration.format(1))

        source = side("a", ["Bridge", "Roof"], "rdfs:domain :c{0} .")
        for how in (
            "rdfs:subPropertyOf :p{0} . :p{0} rdfs:domain :c{0} .",
            ". :p{0} owl:inverseOf :span___x{0} ; rdfs:range :c{0} .",
        ):
            found = pairs(self.align(source, side("b", ["Roof", "Bridge"], how), "--threshold", "0.6"), ends=IDS)
            self.assertLessEqual({(A + "span___x0", B + "span___x1"), (A + "span___x1", B + "span___x0")}, found)

    def test_a_definition_gives_parents(self):
        definitions = (
            ":c1 owl:equivalentClass [ owl:intersectionOf (:c0 [ owl:unionOf (:c2 :c3) ]) ] . "
            ":c3 owl:equivalentClass [ owl:unionOf (:c2 :c4) ] ."
        )
        labels = ["Bridge", "Viaduct", "Culvert", "Conduit", "Pipe"]
        rows = self.align(ontology("a", "en", labels, definitions), ontology("b", "en", labels))
        self.assertEqual(
            {row["subject_label"]: row["subject_category"] for row in rows},
            {"Bridge": "", "Viaduct": "Bridge", "Culvert": "Conduit", "Conduit": "", "Pipe": "Conduit"},
        )

    def test_borrowed_terms_are_left_out(self):
        target = self.write("b.ttl", ontology("b", "en", ["Point", "Line string", "Tree"]))
        rows = read_sssom(self.run_program("align", EXAMPLE_SCHEMA, target, "-f", "sssom"))
        self.assertEqual([row for row in rows if "opengis" in row["subject"]], [])
        self.assertIn(("Baum", "Tree"), pairs(rows))

    def test_cycles_and_long_labels(self):
        loops = (
            ":c0 rdfs:subClassOf :c1 . :c1 rdfs:subClassOf :c0 . :p rdfs:domain _:u . _:u owl:unionOf _:u, :c0 ."
            f':long a owl:Class ; rdfs:label "{"brug " * 150}", "{"x" * 5000}", "{"ab" * 200}", "?" .'
        )
        rows = self.align(*(ontology(name, "nl", ["Brug", "Dijk"], loops) for name in "ab"))
        self.assertLessEqual({("Brug", "Brug"), ("Dijk", "Dijk")}, pairs(rows))


class Languages(Aligning):
    GARDEN = [("Gießkanne", "gieter"), ("Schubkarre", "kruiwagen")]

    def dictd(self, path, entries):
        digits = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"
        text, index = b"", ""
        for headword, translations in entries.items():
            entry = f"{headword} /x/ <n>\n{translations}\n".encode()
            numbers = [digits[n // 64] + digits[n % 64] for n in (len(text), len(entry))]
            index += "\t".join([headword.lower(), *numbers]) + "\n"
            text += entry
        self.write(path + ".dict.dz", gzip.compress(text))
        return self.write(path + ".index", index)

    def test_glossary_and_compounds(self):
        rows = self.assert_matches(
            ("de", "nl-NL"),
            [("Achse", "Middenas"), ("Tunnelbeleuchtung", "Tunnelverlichting"), ("Lärmschutzwand", "Geluidsscherm")],
        )
        self.assertEqual(rows[0]["mapping_justification"], "semapv:BackgroundKnowledgeBasedMatching")

    def test_language_is_guessed(self):
        self.assert_matches(("", ""), [("Fahrbahn", "rijbaan"), ("Widerlager", "landhoofd")])

    def test_missing_dictionaries_are_named(self):
        self.assert_matches(("de", "nl"), [], others=list(zip(*self.GARDEN)))
        self.assertRegex(self.warnings[0], r'"de".*"nl".*dict-freedict')
        self.assert_matches(("de", "de"), [("Gießkanne", "Giesskanne")])
        self.assertEqual(self.warnings, [])

    def test_table(self):
        self.write("words.csv", "de;nl\r\nGießkanne;gieter\r\nKarre | Schubkarre;kruiwagen\r\n".encode("cp1252"))
        self.assert_matches(("de", "nl"), self.GARDEN, "--dictionary", "words.csv")
        self.assertEqual(self.warnings, [])

    def test_table_of_terms(self):
        self.write("terms.tsv", f"term\tnl\n{A}c0\tgieter\n{A}c1\tkruiwagen\n")
        sides = ontology("a", "de", ["Gießkanne", "Schubkarre"]), ontology("b", "nl", ["kruiwagen", "gieter"])
        self.assertEqual(pairs(self.align(*sides, "--dictionary", "terms.tsv")), set(self.GARDEN))

    def test_installed_through_a_third_language(self):
        self.dictd(
            "share/dictd/freedict-deu-eng",
            {"Gießkanne": " [hort.] watering can <n>\n   Note: barrow", "Schubkarre": "1. cart\n2. barrow (old)"},
        )
        self.dictd("share/dictd/freedict-eng-nld", {"watering can": "gieter", "barrow": "kruiwagen, berrie"})
        self.assert_matches(("de", "nl"), self.GARDEN)
        self.assertEqual(self.warnings, [])
        self.assert_matches(("de", "nl"), [], "--no-installed-dictionaries", others=list(zip(*self.GARDEN)))
        self.assert_matches(("de", "nl"), self.GARDEN, "--no-installed-dictionaries", "--dictionary", "share")

    def test_debians_dictionaries(self):
        del self.environment["XDG_DATA_DIRS"]
        self.assert_matches(("de", "nl"), [("Löffel", "lepel"), ("Kirchenfenster", "kerkraam"), ("Pferde", "paard")])

    def test_bad_dictionaries(self):
        self.assert_matches(("de", "de"), [("Löffel", "Löffel")])
        arguments = ("align", "a.ttl", "b.ttl", "--dictionary")
        self.assertIn("no dictionary", self.refused(*arguments, "a.ttl"))
        index = self.dictd("deu-nld", {"Löffel": "lepel"})
        index.write_text("löffel\tA\t///\n")
        self.assertIn("does not fit its index", self.refused(*arguments, index))
        index.write_text("gabel\tA\tB\nlöffel\t?\n")
        self.assertIn("deu-nld.index:2: error", self.refused(*arguments, index))


class InputsAndOutputs(Aligning):
    def setUp(self):
        super().setUp()
        self.write("a.ttl", ontology("a", "nl", ["Brug", "Dijk", "Sluis"]))
        self.write("b.ttl", ontology("b", "nl", ["Dijk", "Brug", "Boom"]))

    def test_turtle_is_the_default(self):
        self.assertEqual(
            self.graph("align", "a.ttl", "b.ttl").triples,
            {(A + "c0", "skos:closeMatch", B + "c1"), (A + "c1", "skos:closeMatch", B + "c0")},
        )

    def test_schema_and_container(self):
        with zipfile.ZipFile(self.folder / "x.ccr", "w") as container:
            container.writestr("bim/repository/labels.ttl", ontology("b", "nl", ["Wegvak", "Boom"]))
            container.writestr("bim/tree.ttl", ontology("b", "nl", [], ":c0 rdfs:subClassOf :c1 ."))
            container.writestr("doc/broken.ttl", "@prefix nonsense")
        rows = read_sssom(self.run_program("align", EXAMPLE_SCHEMA, "x.ccr", "-f", "sssom", "--namespace", A))
        self.assertLessEqual({(A + "Abschnitt", B + "c0"), (A + "Baum", B + "c1")}, pairs(rows, ends=IDS))
        self.assertIn("Boom", {row["object_category"] for row in rows})

    def test_standard_input(self):
        data = self.run_program("align", "-", "b.ttl", input=(self.folder / "a.ttl").read_bytes())
        self.assertEqual(data, self.run_program("align", "a.ttl", "b.ttl"))

    def test_alignment_format(self):
        data = self.run_program("align", "a.ttl", "b.ttl", "-f", "alignment")
        self.assertEqual(len(Graph.parse(data, "rdfxml").triples), 2 * 6 + 4)
        cells = ElementTree.fromstring(data).findall(".//{*}Cell")
        self.assertEqual(
            [(*cell[0].attrib.values(), cell[2].text, *cell[1].attrib.values()) for cell in cells],
            [(A + "c0", "=", B + "c1"), (A + "c1", "=", B + "c0")],
        )

    def test_reference(self):
        for syntax in ("alignment", "sssom", "turtle"):
            self.run_program("align", "a.ttl", "b.ttl", "-f", syntax, "-o", "reference")
            self.run_program("align", "b.ttl", "a.ttl", "--reference", "reference")
            self.assertIn("precision 1.000, recall 1.000, F1 1.000", self.log)
        claims = "".join(f"<{A}c{a}> owl:equivalentClass <{B}c{b}> ." for a, b in ("01", "22", "20"))
        self.run_program("align", "a.ttl", "b.ttl", "--reference", self.write("r", ontology("r", "", [], claims)))
        self.assertIn("precision 0.500, recall 0.333, F1 0.400 (1 correct, 2 found, 3 expected)", self.log)

    def test_refusals(self):
        self.assertIn("no class", self.refused("align", self.write("e.ttl", "<urn:a> <urn:b> <urn:c> ."), "b.ttl"))
        self.assertIn("not a schema", self.refused("align", EXAMPLE, "b.ttl"))
        self.assertIn("x.ttl:4", self.refused("align", "a.ttl", self.write("x.ttl", ontology("x", "", [], ":a :b"))))
        self.assertIn("not a reference", self.refused("align", "a.ttl", "b.ttl", "--reference", EXAMPLE, "-o", "o"))
        self.assertFalse((self.folder / "o").exists())
        self.refused("align", "a.ttl", "missing")
        self.refused("align", "a.ttl", status=2)
        for flags in (("-f", "csv"), ("--threshold", "2"), ("-o", "a.ttl"), ("--accepted-only",)):
            self.refused("align", "a.ttl", "b.ttl", *flags, status=2)
