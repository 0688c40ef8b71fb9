"""XML Schema to OWL."""
from support.case import EXAMPLE, EXAMPLE_SCHEMA, Case, okstra
from support.graph import Literal
from support.xsd import NAMESPACE, feature, restrictions, schema


class Xsd(Case):
    def ontology(self, content, namespace=NAMESPACE):
        return self.graph("ontology", self.write("main.xsd", schema(content, namespace)), "--strict")

    def test_the_example(self):
        graph = self.graph("ontology", EXAMPLE_SCHEMA, "--strict")
        self.assertEqual(graph.subjects("rdf:type", "owl:Ontology"), {"http://okstraowl.org/def/2018/okstraowl"})
        self.assertIn(Literal("Baum", None, "de"), graph.values("okstra:Baum", "rdfs:label"))
        self.assertIn(("okstra:Baum", "rdfs:subClassOf", "geo:Feature"), graph)
        self.assertNotIn(("okstra:Baumgattung", "rdfs:subClassOf", "geo:Feature"), graph)
        self.assertIn(("okstra:Baumhoehe___Baum", "rdf:type", "owl:DatatypeProperty"), graph)
        self.assertEqual(graph.value("okstra:Baumhoehe___Baum", "qudt:hasUnit"), "unit:M")
        self.assertIn(("okstra:beginnt_bei_NP___Ast", "rdf:type", "owl:ObjectProperty"), graph)
        self.assertEqual(graph.value("okstra:Liniengeometrie___Ast", "rdfs:range"), "geo:Geometry")
        self.assertEqual(graph.value("okstra:Liniengeometrie___Ast", "rdfs:subPropertyOf"), "geo:hasGeometry")

    def test_the_example_is_consistent_and_a_second_length_is_not(self):
        parts = self.run_program("ontology", EXAMPLE_SCHEMA), self.run_program("convert", EXAMPLE, "-s", EXAMPLE_SCHEMA)
        self.assertTrue(self.is_consistent(*parts))
        self.assertFalse(self.is_consistent(*parts, b':Ast.1 okstra:Laenge___Ast "9"^^xsd:double .'))

    def test_xsi_type_chooses_a_subclass(self):
        types = (
            '<complexType name="Part"><sequence><element name="x" type="int"/></sequence></complexType>'
            '<complexType name="ImageType"><complexContent><extension base="t:Part"><sequence>'
            '<element name="y" type="base64Binary"/></sequence></extension></complexContent></complexType>'
        )
        xsd = self.write("main.xsd", schema(types + feature("A", '<element name="part" type="t:Part"/>')))
        data = okstra(
            '<A gml:id="a"><part xsi:type="ImageType"><x>1</x><y>AAAA\nBBBB</y></part></A>', namespace=NAMESPACE
        )
        graph = self.convert(data, "-s", xsd, "--strict")
        self.assertEqual(graph.value(":a/part", "rdf:type"), ":Image")
        self.assertEqual(graph.value(":a/part", ":y___Image"), Literal("AAAABBBB", "xsd:base64Binary"))
        self.run_program("validate", "test.xml", "-s", xsd)

    def test_circular_includes_and_imports(self):
        self.write("sub/part.xsd", schema('<include schemaLocation="../main.xsd"/>' + feature("B", base="t:AType")))
        self.write(
            "other.xsd",
            schema(
                f'<import namespace="{NAMESPACE}" schemaLocation="main.xsd"/>'
                '<simpleType name="Count"><restriction base="int"/></simpleType>',
                "urn:other",
            ),
        )
        graph = self.ontology(
            '<include schemaLocation="sub/part.xsd"/><import namespace="urn:other" schemaLocation="other.xsd"/>'
            + feature("A", '<element name="n" type="o:Count"/>')
        )
        self.assertEqual(graph.value(":B", "rdfs:subClassOf"), ":A")
        self.assertEqual(graph.value(":n___A", "rdfs:range"), "xsd:int")

    def test_groups_choices_and_attributes(self):
        graph = self.ontology(
            '<group name="G"><sequence><element name="g" type="date" maxOccurs="3"/></sequence></group>'
            + feature(
                "A",
                '<group ref="t:G"/><choice><element name="x" type="string"/><element name="y" type="string"/></choice>',
                attributes='<attribute name="flag" type="boolean" use="required"/>',
            )
        )
        self.assertEqual(
            restrictions(graph, ":A"),
            {
                (":g___A", "owl:minCardinality", 1),
                (":g___A", "owl:maxCardinality", 3),
                (":x___A", "owl:maxCardinality", 1),
                (":y___A", "owl:maxCardinality", 1),
                (":flag___A", "owl:cardinality", 1),
            },
        )

    def test_substitution_groups_and_anonymous_types(self):
        graph = self.ontology(
            '<element name="hook" abstract="true"/><element name="extra" type="double" substitutionGroup="t:hook"/>'
            + feature(
                "A",
                '<element ref="t:hook"/><element name="part"><complexType><sequence>'
                '<element name="size" type="integer"/></sequence></complexType></element>',
            )
        )
        self.assertEqual(graph.value(":extra___A", "rdfs:range"), "xsd:double")
        self.assertEqual(graph.value(":part___A", "rdfs:range"), graph.value(":size___A_part", "rdfs:domain"))

    def test_what_okstra_1_says_in_appinfo_and_comments(self):
        def relation(name, target, inverse):
            return (
                f'<element name="{name}" type="t:ObjectRefType"><annotation><appinfo><t:Zielobjekttyp>{target}'
                f"</t:Zielobjekttyp><t:inverseRelation>{inverse}</t:inverseRelation></appinfo></annotation></element>"
            )

        graph = self.ontology(
            '<complexType name="ObjectRefType"><simpleContent><extension base="string">'
            '<attributeGroup ref="gml:AssociationAttributeGroup"/></extension></simpleContent></complexType>'
            + feature("Ast", "<!-- Eigenschaften Kante -->" + relation("beginnt_bei", "Knoten", "Beginn_von"))
            + feature("Knoten", relation("Beginn_von", "Kante", "beginnt_bei")),
            "http://schema.okstra.de/1015/okstra",
        )
        self.assertIn(("okstra:Ast", "rdfs:subClassOf", "okstra:Kante"), graph)
        self.assertEqual(graph.value("okstra:beginnt_bei___Kante", "rdfs:range"), "okstra:Knoten")
        self.assertEqual(graph.value("okstra:beginnt_bei___Kante", "owl:inverseOf"), "okstra:Beginn_von___Knoten")

    def test_a_missing_include_is_named(self):
        self.write("main.xsd", schema('<include schemaLocation="gone.xsd"/>' + feature("A")))
        self.assertRegex(self.refused("ontology", "main.xsd", "--strict"), "^main.xsd:3: error: .*gone.xsd")
