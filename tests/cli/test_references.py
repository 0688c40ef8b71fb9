"""References that do not name a plain id, and files that are no instance data."""
from support.case import BASE, EXAMPLE_SCHEMA, ROOT, Case, okstra
from support.graph import Literal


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
        self.assertEqual(graph.value("urn:adv:oid:DE2", "dcterms:hasVersion"), ":DE220200101")

    def test_what_is_no_instance_data_is_refused(self):
        report = self.write("wfs.xml", '<ExceptionReport xmlns="http://www.opengis.net/ows/1.1"/>')
        self.assertIn("error report", self.refused("convert", report))
        self.assertIn("give it with -s", self.refused("convert", ROOT / "examples/model.xmi"))
        self.assertIn("give it with -s", self.refused("validate", next(EXAMPLE_SCHEMA.glob("*.xsd"))))

    def test_files_of_one_name_in_several_folders(self):
        section = '<Ast gml:id="A"><endet_bei_NP xlink:href="nodes.xml#N"/><beginnt_bei_NP xlink:href="{}#A"/></Ast>'
        for folder, other in ("nord", "sued"), ("sued", "nord"):
            self.write(f"all/{folder}/netz.xml", okstra(section.format(f"../{other}/netz.xml")))
            self.write(f"all/{folder}/nodes.xml", okstra('<Nullpunkt gml:id="N"/>'))
        graph = self.graph("convert", "all", "--base", BASE, "--strict")
        for own, other in ("", "~2"), ("~2", ""):
            self.assertEqual(graph.value(f":netz{own}/A", "okstra:endet_bei_NP___Ast"), f":nodes{own}/N")
            self.assertEqual(graph.value(f":netz{own}/A", "okstra:beginnt_bei_NP___Ast"), f":netz{other}/A")

    def test_a_key_entry_that_comes_later_gives_one_value(self):
        tree = '<Baum gml:id="{0}"><Baumgattung xlink:href="#k{0}"/></Baum>'
        entry = '<Baumgattung gml:id="kA"><Kennung>030</Kennung></Baumgattung>'
        data = okstra(tree.format("A"), tree.format("B"), entry)
        for keys, value in ("individuals", "okstra:Baumgattung.030"), ("strings", Literal("030")):
            graph = self.convert(data, "-s", EXAMPLE_SCHEMA, "--keys", keys)
            self.assertEqual(graph.value(":A", "okstra:Baumgattung___Baum"), value)
            self.assertEqual(graph.value(":B", "okstra:Baumgattung___Baum"), ":kB")
