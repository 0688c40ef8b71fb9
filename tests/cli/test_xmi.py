"""UML in XMI as a source of the model."""
import gzip
import random
import re
from xml.sax.saxutils import quoteattr

from support.axioms import axioms
from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case
from support.graph import Literal
from support.xmi import attribute, classifier, connector, element, side, xmi
from support.xsd import feature, restrictions, schema

MODEL = ROOT / "examples/model.xmi"


def parents(graph, name):
    return {parent for parent in graph.values(name, "rdfs:subClassOf") if not parent.startswith("_:")}


def key_values(graph, table):
    return {
        graph.value(value, "skos:notation").text: graph.value(value, "rdfs:label").text
        for value in graph.subjects("rdf:type", table)
    }


class Example(Case):
    def test_the_xmi_gives_what_the_flat_xsds_lack(self):
        for sources in ((MODEL,), (EXAMPLE_SCHEMA, MODEL), (MODEL, EXAMPLE_SCHEMA)):
            with self.subTest(sources):
                graph = self.graph("ontology", *sources, "--strict")
                self.assertIn("http://okstraowl.org/def/2018/okstraowl", graph.subjects("rdf:type", "owl:Ontology"))
                edge = "okstra:Abschnitt_oder_Ast"
                self.assertEqual(parents(graph, edge), {"okstra:Netzbestandteil", "okstra:historisches_Objekt"})
                self.assertEqual(graph.value(edge, "o2r:abstract").text, "true")
                self.assertEqual(graph.value(edge, "o2r:xmiId").text, "EAID_Abschnitt_oder_Ast")
                self.assertEqual(graph.value("okstra:Laenge___Abschnitt_oder_Ast", "rdfs:range"), "xsd:double")
                self.assertNotIn("okstra:Laenge___Abschnitt", graph.subjects("rdf:type"))
                elements = "okstra:hat_Achselement___Achse"
                self.assertEqual(graph.value(elements, "rdfs:range"), "okstra:Achselement")
                self.assertEqual(graph.value(elements, "owl:inverseOf"), "okstra:gehoert_zu_Achse___Achselement")
                self.assertIn("Richtung der Achse", graph.value(elements, "rdfs:comment").text)
                self.assertEqual(
                    graph.value("okstra:Achselement", "rdfs:comment"), Literal("Ein Stück einer Achse.", None, "de")
                )
                table = graph.value("okstra:Elementtyp___Achselement", "rdfs:range")
                self.assertEqual(key_values(graph, table), {"1": "Gerade", "2": "Kreisbogen", "12": "Klothoide"})

    def test_the_xmi_alone_converts_as_with_the_xsds_but_for_units(self):
        merged = self.convert(EXAMPLE, "-s", EXAMPLE_SCHEMA, "-s", MODEL, "--strict")
        alone = self.convert(EXAMPLE, "-s", MODEL, "--strict")
        self.assertEqual({triple for triple in alone.triples if "~qualifier" not in str(triple)}, merged.triples)
        self.assertEqual(alone.value(":Ast.1", "o2r:qualifier", "o2r:unit").text, "km")
        self.assertIn((":Baum.1", "okstra:Baumgattung___Baum", "okstra:Baumgattung.030"), merged)
        ordered = {merged.value(cell, "o2r:property") for cell in merged.objects("o2r:list")}
        self.assertEqual(ordered, {"okstra:hat_Achselement___Achse", "okstra:Informationstext___Achse"})

    def test_okstra_is_recognised_without_a_namespace(self):
        bare = self.write("bare.xmi", MODEL.read_text().replace("targetNamespace", "other"))
        for others in ((), ("-s", EXAMPLE_SCHEMA)):
            self.assertEqual(
                self.convert(EXAMPLE, "-s", bare, *others).text, self.convert(EXAMPLE, "-s", MODEL, *others).text
            )

    def test_files_as_users_save_them(self):
        text = MODEL.read_text()
        expected = axioms(self.graph("ontology", MODEL))
        for name, content in {
            "western.xml": text.replace("UTF-8", "windows-1252").replace("\n", "\r\n").encode("cp1252"),
            "wide.xmi": text.replace("UTF-8", "UTF-16").encode("utf-16"),
            "packed.xmi.gz": gzip.compress(text.encode("utf-8-sig")),
            "newer.xmi": re.sub(r"schema\.omg\.org/spec/(\w+)/2\.1", r"www.omg.org/spec/\1/20131001", text),
        }.items():
            with self.subTest(name):
                self.assertEqual(axioms(self.graph("ontology", self.write(name, content))), expected)

    def test_crossed_and_missing_references_never_crash(self):
        text = MODEL.read_text()
        references = list(re.finditer(r'"EA(ID|PK)_\w+"', text))
        generator = random.Random(3)
        for _ in range(25):
            changed = text
            for match in sorted(generator.sample(references, 12), key=lambda match: -match.start()):
                other = generator.choice([generator.choice(references)[0]] * 4 + ['""', '"EAID_gone"'])
                changed = changed[: match.start()] + other + changed[match.end() :]
            try:
                self.run_program("ontology", self.write("changed.xmi", changed), EXAMPLE_SCHEMA)
            except AssertionError:
                self.assertIn("inherits from itself", self.refused("ontology", "changed.xmi", EXAMPLE_SCHEMA))


class Uml(Case):
    def ontology(self, *classes, **options):
        return self.graph("ontology", self.write("model.xmi", xmi(*classes, **options)))

    def table(self, rows, *columns):
        constraint = f'<constraints><constraint name="Werteliste" description={quoteattr(rows)}/></constraints>'
        return self.ontology(
            classifier("Art", *(attribute(column, "EAnone_CharacterString") for column in columns)),
            elements=element("Art", "schlüsseltabelle", constraint),
            namespace=None,
            package="OKSTRA 2.018",
            encoding="windows-1252",
        )

    def test_value_lists(self):
        for rows, expected in {
            "\r\n'01', 'a, b'\r\n\r\n'2',   'Grün &#228; &gt; 5 €'\r\n": {"01": "a, b", "2": "Grün ä > 5 €"},
            "'1', 'geht''s'\n'2', 'geht's'\n'3', 'Typ 'A', alt'": {"1": "geht's", "2": "geht's", "3": "Typ 'A', alt"},
            "'1',\n'a' '2', 'b',\n3, \"c\"": {"1": "a", "2": "b", "3": "c"},
            "'', 'keine Eintragung'\n'1', 'a'": {"": "keine Eintragung", "1": "a"},
        }.items():
            with self.subTest(rows):
                self.assertEqual(key_values(self.table(rows), "okstra:Art"), expected)
                self.assertEqual(self.warnings, [])

    def test_further_columns_become_documentation(self):
        graph = self.table("'101', '100', 'Feldahorn', 'Acer'", "Gattungskennung", "Kennung", "Name", "botanisch")
        self.assertEqual(key_values(graph, "okstra:Art"), {"101": "Feldahorn"})
        self.assertEqual(graph.value("okstra:Art.101", "rdfs:comment").text, "Gattungskennung: 100\nbotanisch: Acer")

    def test_bad_rows_are_named_and_spare_the_others(self):
        graph = self.table("siehe auch ASB\n'1', 'offen\n'2', 'b'\n'2', 'c'")
        self.assertEqual(key_values(graph, "okstra:Art"), {"2": "b"})
        for warning, cause in zip(self.warnings, ("siehe auch ASB", "'1', 'offen", "'2' twice"), strict=True):
            self.assertRegex(warning, f"model.xmi:5: .*{cause}")

    def test_stereotypes(self):
        value = attribute("value", "EAJava_int")
        graph = self.ontology(
            classifier("Owner", *(attribute(name.lower(), name) for name in ("Metre", "Guid", "Codes", "Colour"))),
            classifier("Metre", parents=["EAnone_Length"]),
            classifier("Codes", attribute("first", "", extra='xmi:id="first"'), attribute("second", "")),
            classifier("Colour", '<ownedLiteral name="red"/>', kind="Enumeration"),
            classifier("Either", value, attribute("shape", "EAnone_GM_Curve", 0, 0)),
            classifier("Record", value),
            classifier("Part", parents=["Record"]),
            classifier("Named"),
            classifier("Guid"),
            '<p:DataType xmlns:p="urn:profile" base_Class="Record"/>',
            elements=element("Metre", "type")
            + element("Named", "FachId")
            + element("Guid", "Type")
            + element("Either", "other", '<xrefs value="$DES=@STEREO;Name=other;@ENDSTEREO;@STEREO;Name=UNION;"/>')
            + element(
                "Codes",
                "codeList",
                '<attributes><attribute xmi:idref="first"><initial body="1000"/></attribute></attributes>',
            ),
        )
        self.assertEqual(self.warnings, [])
        self.assertEqual(graph.subjects("rdfs:subClassOf", "geo:Feature"), {":Owner", ":Named"})
        self.assertEqual(graph.value(":metre___Owner", "rdfs:range"), "xsd:double")
        self.assertEqual(graph.value(":guid___Owner", "rdfs:range"), "xsd:string")
        self.assertEqual(graph.value(":value___Record", "rdfs:range"), "xsd:integer")
        self.assertEqual(key_values(graph, ":Codes"), {"1000": "first", "second": "second"})
        self.assertEqual(key_values(graph, ":Colour"), {"red": "red"})
        self.assertEqual(restrictions(graph, ":Either"), {(":value___Either", "owl:maxCardinality", 1)})

    def test_multiplicities(self):
        bounds = {"a": (0, -1), "b": (-1, -1), "c": (1, "*"), "d": (2, 4), "e": (1, 1)}
        graph = self.ontology(classifier("A", *(attribute(name, "A", *pair) for name, pair in bounds.items())))
        self.assertEqual(
            restrictions(graph, ":A"),
            {
                (":c___A", "owl:minCardinality", 1),
                (":d___A", "owl:minCardinality", 2),
                (":d___A", "owl:maxCardinality", 4),
                (":e___A", "owl:cardinality", 1),
            },
        )

    def test_notes_lose_their_markup_only(self):
        notes = "<b>Höhe</b> &lt; 5 &amp; a<b & <Typ> &#8364;\r\n<ul><li>eins</li></ul>"
        graph = self.ontology(classifier("A"), elements=element("A", documentation=notes))
        self.assertEqual(graph.value(":A", "rdfs:comment").text, "Höhe < 5 & a<b & <Typ> €\n- eins")

    def test_associations_that_only_the_extension_has(self):
        graph = self.ontology(
            classifier("A"),
            classifier("B"),
            connectors=connector("1", side("source", "A", "owner", "1"), side("target", "B", "part", "2..*"))
            + connector("2", side("source", "A", "hidden", navigable=False), side("target", "B", "seen", "0..*"))
            + connector("3", side("source", "A", navigable=False), side("target", "GM_Point", "place", "*")),
        )
        self.assertEqual(graph.subjects("rdfs:domain", ":A"), {":part___A", ":seen___A", ":place___A"})
        self.assertEqual(graph.subjects("rdfs:domain", ":B"), {":owner___B"})
        self.assertEqual(graph.value(":part___A", "owl:inverseOf"), ":owner___B")
        self.assertEqual(graph.value(":place___A", "rdfs:range"), "geo:Geometry")
        self.assertEqual(restrictions(graph, ":A"), {(":part___A", "owl:minCardinality", 2)})

    def test_packages_in_several_files(self):
        core = xmi(classifier("Base", attribute("next", "Base", 0, 1)), namespace="urn:core:", package="Core")
        child = classifier("A", attribute("next", "A", 0, 1), parents=["Base"])
        graph = self.graph("ontology", self.write("a.xmi", xmi(child)), self.write("core.xmi", core), "--strict")
        self.assertEqual(parents(graph, ":A"), {"urn:core:Base"})
        self.assertEqual(graph.subjects("rdfs:domain", ":A"), set())
        self.assertIn(":A", graph.objects("owl:allValuesFrom"))

    def test_a_dangling_type_is_named_and_may_come_from_an_xsd(self):
        stub = '<EAStub xmi:id="EAID_1" name="Base"/>'
        graph = self.ontology(classifier("A", attribute("b", "EAID_2"), parents=["EAID_1"]), connectors=stub)
        self.assertEqual([re.search(r":3: .* type (\w+);", line)[1] for line in self.warnings], ["Base", "EAID_2"])
        self.assertEqual(graph.values(":b___A", "rdfs:range"), set())
        xsd = self.write("base.xsd", schema(feature("Base"), "urn:core:"))
        self.assertEqual(parents(self.graph("ontology", "model.xmi", xsd), ":A"), {"urn:core:Base"})

    def test_what_the_xsd_lacks_is_not_required(self):
        model = self.write("model.xmi", xmi(classifier("A", attribute("key", "EAJava_int"))))
        graph = self.graph("ontology", model, self.write("a.xsd", schema(feature("A"))))
        self.assertEqual(restrictions(graph, ":A"), {(":key___A", "owl:maxCardinality", 1)})

    def test_the_packages_of_iso_stay_out(self):
        standard = classifier("ISO 19103", classifier("Length", attribute("uom", "Unit")), kind="Package")
        graph = self.ontology(standard, classifier("A", attribute("width", "Length")))
        self.assertEqual(graph.value(":width___A", "rdfs:range"), "xsd:double")
        self.assertNotIn(":Length", graph.subjects("rdf:type"))
        self.assertRegex(self.warnings[0], "model.xmi:3: .*left out: ISO 19103; --xmi-parts all")
        self.assertEqual(
            self.graph("ontology", "model.xmi", "--xmi-parts", "encoded", "--strict").triples, graph.triples
        )
        graph = self.graph("ontology", "model.xmi", "--xmi-parts", "all")
        self.assertIn(":Length", graph.subjects("rdf:type", "owl:Class"))
        self.assertEqual(graph.value(":width___A", "rdfs:range"), "xsd:double")

    def test_the_export_of_a_standard_itself_is_read(self):
        graph = self.ontology(classifier("Barrier"), package="ISO 99999", elements=element("Stray"))
        self.assertLessEqual({":Barrier", "http://example.org/def#Stray"}, graph.subjects("rdf:type", "owl:Class"))

    def test_no_named_end_is_dropped_without_a_word(self):
        def styled(role, style):
            end = side("source", "B", role, "1", False, f'<style value="Derived=0;Navigable={style};"/>')
            return connector(role, end, side("target", "A"))

        ends = styled("lane", "Navigable") + styled("perhaps", "Unspecified") + styled("hidden", "Non-Navigable")
        ends += connector("out", side("source", "Elsewhere"), side("target", "A", "back"))
        graph = self.ontology(classifier("A"), classifier("B"), connectors=ends)
        self.assertEqual(graph.subjects("rdfs:domain", ":A"), {":lane___A", ":perhaps___A"})
        self.assertEqual(graph.value(":lane___A", "rdfs:range"), ":B")
        self.assertIn((":lane___A", "owl:cardinality", 1), restrictions(graph, ":A"))
        self.assertRegex(self.log, "not navigable.*: A.hidden\n.*not read: Elsewhere.back\n")
        self.assertIn(":hidden___A", self.graph("ontology", "model.xmi", "--xmi-parts", "all").subjects("rdfs:domain"))

    def test_refusals(self):
        chain = [classifier(f"C{i}", parents=[f"C{i + 1}"]) for i in range(300)]
        lattice = [classifier(f"{x}{i}", parents=[f"A{i + 1}", f"B{i + 1}"]) for i in range(60) for x in "AB"]
        for content, cause in (
            ('<XMI xmi.version="1.2"/>', ":1: .*XMI 1.2; export the model as XMI 1.1, or as 2.1"),
            ('<XMI xmi.version="1.1"/>', ":1: .*no UML class"),
            (xmi(), ":2: .*no UML class"),
            (xmi(classifier("A"))[:-30], r":\d+: error"),
            (xmi(classifier("A", parents="B"), classifier("B", parents="A")), ":4: .*B inherits from itself"),
            (xmi(*chain), "more than 100 deep"),
            (xmi(*reversed(chain)), "more than 100 deep"),
            (xmi(*lattice), "10000 paths"),
        ):
            with self.subTest(cause):
                self.assertRegex(self.refused("ontology", self.write("bad.xmi", content)), cause)


class UnreadParts(Case):
    def test_one_note_counts_them(self):
        operations = '<ownedOperation xmi:id="o1" name="open"/><ownedOperation xmi:id="o2" name="close"/>'
        classes = (
            classifier("Alarm", kind="Signal"),
            classifier("Gate", operations, attribute("width", "Width")),
            classifier("Width", *(attribute(name, "Gate") for name in "abc")),
        )
        model = self.write("model.xmi", xmi(*classes, elements=element("Width", "BasicType")))
        self.run_program("ontology", model, "--strict")
        self.assertIn("signals (1), operations (2), attributes of classes that become literals (3)", self.log)
        self.run_program("ontology", model, "--xmi-parts", "encoded")
        self.assertNotIn("signals", self.log)
