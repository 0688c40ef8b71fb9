"""What the targets in fuzz/ have found, and its kin: bad RDF from odd input, and small files that never end."""
from support.case import Case, okstra
from support.graph import Literal
from support.step import exchange
from support.xsd import feature, schema


def rdf_xml(declaration, content):
    return (
        f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:{declaration}>\n'
        f'<rdf:Description rdf:about="urn:s">{content}</rdf:Description></rdf:RDF>'
    )


class Rdf(Case):
    def test_a_prefix_that_turtle_lacks_is_written_out(self):
        for name in ("_a", "a.", "a·b"):
            graph = self.graph("convert", self.write("a.rdf", rdf_xml(f'{name}="urn:x#"', f"<{name}:p>1</{name}:p>")))
            self.assertEqual(graph.value("urn:s", "urn:x#p"), Literal("1"))

    def test_what_no_other_syntax_could_hold_is_refused(self):
        for namespace, attribute, cause in (
            ("urn:x#", 'xml:lang="de en"', '"de en" is no language tag'),
            ("near/", "", "<near/p> is no absolute IRI"),
        ):
            self.write("a.rdf", rdf_xml(f'a="{namespace}"', f"<a:p {attribute}>1</a:p>"))
            self.assertEqual(self.refused("convert", "a.rdf"), f"a.rdf:2: error: not valid RDF/XML: {cause}")

    def test_properties_that_are_syntax_in_rdf_xml(self):
        for name in ("li", "about", "1a"):
            iri = f"<http://www.w3.org/1999/02/22-rdf-syntax-ns#{name}>"
            self.write("a.ttl", f"<urn:s> {iri} 1 .")
            self.assertIn(f"{iri} cannot be a property in it", self.refused("convert", "a.ttl", "-o", "a.rdf"))


class Cte(Case):
    def test_nul_in_a_string(self):
        for spelling in ("\0", "\\X\\00", "\\X2\\0000\\X0\\"):
            self.write("a.cte", exchange(f"#1=A('a{spelling}b');"))
            self.assertIn("a.cte:8: error: #1: a string has the character U+0000", self.refused("convert", "a.cte"))


class Doubling(Case):
    def test_xsd_groups(self):
        for kind, inside in (("group", "<sequence>{}</sequence>"), ("attributeGroup", "{}")):
            groups = (
                f'<{kind} name="g{i}">' + inside.format(f'<{kind} ref="t:g{i + 1}"/>' * 3) + f"</{kind}>"
                for i in range(25)
            )
            self.write(
                "a.xsd", schema(feature("A", f'<{kind} ref="t:g0"/>') + "".join(groups) + f'<{kind} name="g25"/>')
            )
            self.assertIn("error: A has more than 100000 parts", self.refused("ontology", "a.xsd"))

    def curves(self, steps, uses):
        """Each is made of the next, several times."""
        curves = [
            f'<gml:CompositeCurve gml:id="c{i}">'
            + f'<gml:curveMember xlink:href="#c{i + 1}"/>' * uses
            + "</gml:CompositeCurve>"
            for i in range(steps)
        ]
        curves.append(f'<gml:LineString gml:id="c{steps}"><gml:posList>0 0 1 1 0 0</gml:posList></gml:LineString>')
        members = (f'<Weg gml:id="w{i}"><Linie>{curve}</Linie></Weg>' for i, curve in enumerate(curves))
        return self.convert(okstra(*members), "--source-crs", "EPSG:25832")

    def test_gml_references(self):
        self.assertEqual(self.curves(1, 500).wkt(":w0").count("1 1"), 500)
        self.assertIn("CompositeCurve", self.curves(28, 2).value(":c0", "geo:asGML").text)
        self.assertIn("c0: its references name the same parts more than 100 times over", self.warnings[0])
