"""References that do not name a plain id, and files that are no instance data."""
from support.case import EXAMPLE_SCHEMA, ROOT, Case, okstra


class References(Case):
    def test_xpointers(self):
        for href in ("#xpointer(id('N'))", "test.xml#xpointer(id(&quot;N&quot;))", "#element(N)"):
            section = f'<Ast gml:id="A"><endet_bei_NP xlink:href="{href}"/></Ast>'
            graph = self.convert(okstra(section, '<Nullpunkt gml:id="N"/>'), "--strict")
            self.assertEqual(graph.value(":A", "okstra:endet_bei_NP___Ast"), ":N")

    def test_an_identifier_leads_to_its_object_but_not_to_a_version(self):
        thing = '<Ast gml:id="{}"><gml:identifier codeSpace="x">urn:adv:oid:{}</gml:identifier></Ast>'
        graph = self.convert(okstra(thing.format("DE1", "DE1"), thing.format("DE220200101", "DE2")))
        self.assertEqual(graph.value("urn:adv:oid:DE1", "owl:sameAs"), ":DE1")
        self.assertFalse(graph.values("urn:adv:oid:DE2", "owl:sameAs"))

    def test_what_is_no_instance_data_is_refused(self):
        report = self.write("wfs.xml", '<ExceptionReport xmlns="http://www.opengis.net/ows/1.1"/>')
        self.assertIn("error report", self.refused("convert", report))
        self.assertIn("give it with -s", self.refused("convert", ROOT / "examples/model.xmi"))
        self.assertIn("give it with -s", self.refused("validate", next(EXAMPLE_SCHEMA.glob("*.xsd"))))
