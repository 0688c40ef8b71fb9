"""OKSTRA profiles in ontology, shapes, convert and validate."""
from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT
from support.checking import MODEL, Checking, edited_example, flags
from support.graph import Literal

NETWORK = ("--profile", ROOT / "examples/profil.xml")
OUTSIDE = {
    name: "profile"
    for name in ["Baum.1", "Baum.2", "Achse.1", "Strasse.1"]
    + [f"Achselement.{number}" for number in (1, 2, 3)]
    + [f"Achshauptpunkt.{number}" for number in (1, 2, 3, 4)]
}
STYLES = ((), ("--keys", "classes", "--types", "boxed"), ("--keys", "strings", "--properties", "global"))


def some(element, attribute, *names):
    items = "".join(f'<{element} {attribute}="{name}"/>' for name in names)
    plural = {"wert": "werte", "objektart": "objektarten"}[element]
    return f'<{plural} auswahl="einige">{items}</{plural}>'


def rule(owner, name, attributes="", content=""):
    return f'<objektart name="{owner}"><eigenschaft name="{name}" {attributes}>{content}</eigenschaft></objektart>'


class Profiles(Checking):
    def profile(self, *classes, more="", select="alle"):
        """A profile with both of the example's packages; each class is on a line of its own, from line 2."""
        listed = f'<objektarten auswahl="{select}">\n' + "\n".join(classes) + "</objektarten>" if classes else ""
        text = (
            '<profile xmlns="http://www.okstra.de/profile/1.1"><profil name="Test" modellversion="2.018">'
            f'<paket name="S_Entwurf"/><paket name="Strassennetz">{listed}</paket>{more}</profil></profile>'
        )
        return "--profile", self.write("profile.xml", text).name

    def test_the_ontology_is_cut_and_tightened(self):
        whole, cut = self.graph("ontology", *MODEL), self.graph("ontology", *MODEL, *NETWORK)
        self.assertEqual(self.warnings, [])
        terms = {term for term in cut.subjects("rdf:type") if term.startswith("okstra:")}
        self.assertLess(terms, whole.subjects("rdf:type"))
        for name in ("Abschnitt_oder_Ast", "Strassenbezeichnung", "Seitenarm.0", "Laenge___Abschnitt_oder_Ast"):
            self.assertIn("okstra:" + name, terms)
        for name in ("Baum", "Punktobjekt", "Achse", "Baumgattung", "Strassenpunkt", "hat_Achse___Strasse"):
            self.assertIn("okstra:" + name, whole.subjects("rdf:type") - terms)
        self.assertEqual({o for _, _, o in cut.triples if str(o).startswith("okstra:")} - terms, set())
        line = cut.subjects("owl:onProperty", "okstra:Liniengeometrie___Abschnitt_oder_Ast")
        (tightened,) = line & cut.subjects("owl:minCardinality")
        self.assertEqual(cut.subjects("rdfs:subClassOf", tightened), {"okstra:Abschnitt"})

    def test_convert_loses_nothing(self):
        whole, cut = self.convert(EXAMPLE, *flags(MODEL)), self.convert(EXAMPLE, *flags(MODEL), *NETWORK)
        self.assertLess(whole.triples, cut.triples)
        self.assertIn("the class Baum is not in the profile; it is written anyway", self.log)
        self.assertIn("the property hat_Achse is not in the profile", self.log)
        self.assertEqual(cut.value(":Baum.1/Baumhoehe~qualifier", "o2r:unit"), Literal("m"))

    def test_what_is_outside_the_profile(self):
        data = edited_example(("Strasse.2", ">L<", ">K<"))
        findings = self.validate(data, MODEL, *NETWORK)
        nested = "Strasse.2/hat_Strassenbezeichnung"
        self.assertEqual({each.object: each.check for each in findings}, {**OUTSIDE, nested: "profile"})
        self.assertIn('the profile does not let Strassenklasse be "K"', [each.message for each in findings])
        jobs = [self.prepare(i, MODEL, (*NETWORK, *style), "test.xml") for i, style in enumerate(STYLES)]
        for (violators,) in self.violators(*jobs):
            self.assertEqual({name.split("/")[0] for name in violators}, {*OUTSIDE, "Strasse.2"})

    def test_counts_values_and_targets(self):
        profile = self.profile(
            rule("Netzknoten", "hat_Nullpunkt", 'max="1"'),
            rule("Punktobjekt", "Geometrie_Punktobjekt", 'min="1"'),
            rule("Nullpunkt", "Zusatz", content=some("wert", "kennung", "O")),
            rule("Strasse", "hat_Achse", 'fachid="nur Fachkennungen"'),
            rule("Ast", "gueltig_von", 'max="0"'),
            rule("Strassenpunkt", "auf_Abschnitt_oder_Ast", content=some("objektart", "name", "Abschnitt")),
            more='<tabelle name="Achselementtyp"><werte><wert kennung="12" weg="true"/></werte></tabelle>',
        )
        data = edited_example(("Baum.1", '"Abschnitt" xlink:href="#Abschnitt.1', '"Ast" xlink:href="#Ast.1'))
        faulty = "Netzknoten.2 Baum.2 Nullpunkt.6 Strasse.1 Ast.1 Baum.1/bei_Strassenpunkt Achselement.2"
        self.assert_both_find(dict.fromkeys(faulty.split(), "profile"), data, MODEL, *profile, options=STYLES)

    def test_a_profile_fills_a_key_table(self):
        value = '<wert kennung="030"><text name="Langtext">Eiche</text></wert>'
        profile = self.profile(more=f'<tabelle name="Baumgattung"><werte auswahl="einige">{value}</werte></tabelle>')
        ontology = self.graph("ontology", *MODEL, *profile)
        self.assertEqual(ontology.subjects("rdf:type", "okstra:Baumgattung"), {"okstra:Baumgattung.030"})
        self.assertEqual(ontology.value("okstra:Baumgattung.030", "rdfs:label").text, "Eiche")
        data = self.convert(EXAMPLE, *flags(MODEL), *profile)
        self.assertEqual(data.value("okstra:Baumgattung.040", "skos:notation"), Literal("040"))
        self.assert_both_find({"Baum.2": "profile"}, EXAMPLE.read_text(), MODEL, *profile)

    def test_only_some_classes(self):
        ontology = self.graph("ontology", *MODEL, *self.profile('<objektart name="Ast"/>', select="einige"))
        classes = ontology.subjects("rdf:type", "owl:Class")
        self.assertEqual({"okstra:Ast", "okstra:Abschnitt", "okstra:Baum"} & classes, {"okstra:Ast"})
        self.assertIn("okstra:Nullpunkt", classes, "a mandatory relation needs it")

    def test_numbers_of_objects_and_crs(self):
        counted = ('<objektart name="Baum" max="1"/>', '<objektart name="Abschnitt_oder_Ast" min="5"/>')
        profile = self.profile(*counted, more='<koordrefsys name="EPSG:25832"/><fbliste name="Bayern 2.0"/>')
        data = edited_example(("B.P.1", "ETRS89_UTM32", "ETRS89_UTM33"))
        findings = self.validate(data, MODEL, *profile)
        self.assertEqual([each.object for each in findings], ["Baum.1", "Baum"])
        self.assertIn("ETRS89_UTM33 is not in the profile", findings[0].message)
        self.assertIn("has 2 of this class, and the profile asks for at most 1", findings[1].message)
        self.assertIn('not checked: the profile\'s Fachbedeutungsliste "Bayern 2.0"', self.log)
        ((violators,),) = self.violators(self.prepare("counts", MODEL, profile, EXAMPLE))
        self.assertEqual([name.split("#")[1] for name in violators], ["Baum"])

    def test_choosing_among_several(self):
        profiles = "".join(f'<profil name="P{v}" modellversion="{v}"/>' for v in ("1.015", "2.016"))
        command = ("ontology", EXAMPLE_SCHEMA, "--profile", self.write("two.xml", f"<profile>{profiles}</profile>"))
        self.assertIn("--profile-name from: P1.015, P2.016", self.refused(*command, status=2))
        self.assertEqual(self.run_program(*command, "--profile-name", "P2.016"), self.run_program(*command[:2]))
        self.write("two.xml", f"<profile>{profiles.replace('2.016', '2.018.2')}</profile>")
        self.run_program(*command)
        self.assertEqual(self.warnings, [])

    def test_bad_profiles(self):
        for content, message in (
            (rule("Baum", "Baumgattung", 'max="0"'), "2: error: Baumgattung would have to occur at least 1"),
            (rule("Baum", "Baumhoehe", 'min="viele"'), '2: error: min is "viele", and no count'),
            ('<objektart name="Baum" weg="ja"/>', '2: error: "ja" is no value of weg'),
            ("<objektart/>", "2: error: <objektart> needs the attribute name"),
        ):
            self.assertIn("profile.xml:" + message, self.refused("shapes", *MODEL, *self.profile(content)))
        self.assertIn("not an OKSTRA profile", self.refused("shapes", *MODEL, "--profile", EXAMPLE))
        self.assertIn("needs a schema", self.refused("convert", EXAMPLE, *NETWORK, status=2))
        self.run_program("shapes", *MODEL, *self.profile('<objektart name="Busch"/>', rule("Baum", "Farbe")))
        self.assertRegex(self.log, r":2: warning: the schema has no class Busch;.*\n.*:3: .*of Baum named Farbe")
