"""link mapped: only the types that a mapping justifies."""
from support.case import BASE, EXAMPLE_SCHEMA, ROOT, okstra
from support.linking import LinkCase

HEAD = f"""#curie_map:
#  okstra: http://okstraowl.org/def/2018/okstraowl#
#  nl: {BASE}
subject_id\tpredicate_id\tobject_id\treview
"""
ROWS = [
    ("Abschnitt", "closeMatch", "Close", ""),
    ("Abschnitt", "exactMatch", "Exact", "accepted"),
    ("Abschnitt", "broadMatch", "Broad", ""),
    ("Abschnitt", "narrowMatch", "Narrow", ""),
    ("Abschnitt", "relatedMatch", "Related", ""),
    ("Abschnitt", "closeMatch", "Rejected", "rejected"),
    ("Ast", "broadMatch", "Close", ""),
    ("Abschnitt_oder_Ast", "closeMatch", "Link", ""),
    ("Seitenarm.1", "closeMatch", "SideArm", ""),
    ("Seitenarm", "closeMatch", "Table", ""),
    ("Strassenklasse.A", "closeMatch", "Motorway", ""),
]
MODEL = ("-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi")
NEWER = "http://www.okstra.de/okstra/2.020"


class Mapped(LinkCase):
    def setUp(self):
        super().setUp()
        self.write("m.tsv", HEAD + "".join(f"okstra:{s}\tskos:{p}\tnl:{o}\t{review}\n" for s, p, o, review in ROWS))

    def types(self, *arguments, mapping="m.tsv"):
        found = {}
        for subject, predicate, value in self.links("mapped", *arguments, "--mapping", mapping, "--base", BASE):
            self.assertEqual(predicate, "rdf:type")
            found.setdefault(subject, set()).add(value)
        return found

    def test_forwards_in_another_version(self):
        self.write("a.xml", okstra('<Abschnitt gml:id="s"/>', '<Ast gml:id="t"/>', namespace=NEWER))
        expected = {":s": {":Close", ":Exact", ":Broad"}, ":t": {":Close"}}
        self.assertEqual(self.types("a.xml"), expected)
        rows = (f"okstra:{s} skos:{p} :{o} ." for s, p, o, review in ROWS if review != "rejected")
        self.assertEqual(self.types("a.xml", mapping=self.turtle(*rows)), expected)
        self.assertEqual(self.types("a.xml", *MODEL), {name: types | {":Link"} for name, types in expected.items()})

    def test_a_class_is_known_by_its_earlier_name(self):
        old = "http://okstraowl.org/def/1012/okstraowl#"
        path = self.turtle(f":a a <{old}Nullpunktsort> . :b <{old}Form> <{old}Knotenpunktsform.06> .")
        rows = "okstra:Nullpunktort skos:closeMatch :A . okstra:Knotenpunktform.06 skos:closeMatch :B ."
        self.assertEqual(self.types(path, mapping=self.turtle(rows, name="m.ttl")), {":a": {":A"}, ":b": {":B"}})

    def test_backwards(self):
        names = ("Close", "Exact", "Broad", "Narrow", "Related", "Rejected", "Sub")
        path = self.turtle(*(f":i{name} a :{name} ." for name in names), ":Sub rdfs:subClassOf :Narrow .")
        expected = {f":i{name}": {"okstra:Abschnitt"} for name in ("Close", "Exact", "Narrow", "Sub")}
        self.assertEqual(self.types(path), expected)
        self.assertIn(b"/2018/okstraowl#Abschnitt", self.run_program("link", "mapped", path, "--mapping", "m.tsv"))
        self.write("a.xml", okstra('<Ast gml:id="t"/>', namespace=NEWER))
        output = self.run_program("link", "mapped", path, "a.xml", "--mapping", "m.tsv")
        self.assertIn(b"/2020/okstraowl#Abschnitt", output)
        self.assertNotIn(b"/2018/", output)

    def test_a_key_value_is_not_made_a_class(self):
        path = self.turtle(":a a :SideArm, :Close .")
        found = self.links("mapped", path, "--mapping", "m.tsv", "--base", BASE)
        self.assertEqual(
            set(found), {(":a", "rdf:type", "okstra:Abschnitt"), (":a", "dcterms:type", "okstra:Seitenarm.1")}
        )

    def test_key_values_type_their_object_in_every_modelling(self):
        name = "<Strassenbezeichnung><Strassenklasse>A</Strassenklasse></Strassenbezeichnung>"
        members = [f'<Abschnitt gml:id="s{code}"><Seitenarm>{code}</Seitenarm></Abschnitt>' for code in (0, 1)]
        members.append(f'<Strasse gml:id="r"><hat_Strassenbezeichnung>{name}</hat_Strassenbezeichnung></Strasse>')
        self.write("a.xml", okstra(*members))
        plain = {":Close", ":Exact", ":Broad", ":Link"}
        expected = {":s0": plain, ":s1": plain | {":SideArm"}, ":r": {":Motorway"}}
        self.assertEqual(self.types("a.xml", *MODEL), expected)
        for keys in ("individuals", "classes", "strings"):
            for more in ((), ("--names", "uuid"), ("--properties", "global")):
                with self.subTest(keys=keys, more=more):
                    self.run_program("convert", "a.xml", *MODEL, "--keys", keys, *more, "--base", BASE, "-o", "a.ttl")
                    self.assertEqual(self.types("a.ttl", *MODEL, *more), expected)
        self.assertNotIn(":SideArm", self.types("a.xml")[":s1"])
        self.assertRegex(self.log, "key table Seitenarm.*give a schema")

    def test_mistakes_are_explained(self):
        path = self.turtle(":a a :Unknown .")
        self.assertIn("no published mapping", self.refused("link", "mapped", path, "--mapping", "nothing"))
        self.assertIn("bad.tsv", self.refused("link", "mapped", path, "--mapping", self.write("bad.tsv", "a\tb\n")))
        self.refused("link", "mapped", path, "--mapping", "m.tsv", "-o", "m.tsv", status=2)
        self.assertEqual(self.types(path), {})
        self.assertIn("gives nothing", self.log)

    def test_a_published_mapping_is_known_by_name(self):
        self.write("a.xml", okstra('<Achse gml:id="a"/>', namespace=NEWER))
        found = self.types("a.xml", mapping="okstra-cbnl")
        self.assertIn("http://ont.cbnl.org/cb/def/CB02645", found[":a"])
        self.assertEqual(self.types("a.xml", mapping=ROOT / "mappings/okstra-cbnl.ttl"), found)
        self.assertIn("okstra-cbnl, okstra-otl", self.refused("link", "mapped", "a.xml", "--mapping", "cbnl"))
