"""An association class X between A and B is a step between them, however the GML encodes it."""
import itertools

from support.case import BASE, Case
from support.xmi import attribute, classifier, connector, side, xmi
from support.xsd import feature, restrictions, schema

TAGS = ("inline", "byReference", "inlineOrByReference", "inlineThenByReference")
B = '<B gml:id="b"/>'


def role(content):
    return f"<role>{content}</role>" if content.startswith("<") else f'<role xlink:href="{content}"/>'


def a(content):
    return f'<A gml:id="a">{role(content)}</A>'


def x(content, identity=' gml:id="x"'):
    return f"<X{identity}><weight>2</weight>{role(content)}</X>"


def document(*members):
    return (
        f'<gml:FeatureCollection xmlns="{BASE}" xmlns:gml="http://www.opengis.net/gml/3.2" '
        'xmlns:xlink="http://www.w3.org/1999/xlink">'
        + "".join(f"<gml:featureMember>{member}</gml:featureMember>" for member in members)
        + "</gml:FeatureCollection>"
    )


ENCODINGS = {
    "inline": document(a(x(B))),
    "by reference": document(a("#x"), x("#b"), B),
    "by reference, backwards": document(B, x("#b"), a("#x")),
    "inline, then by reference": document(a(x("b")), B),
    "by reference, then inline": document(a("#x"), x(B)),
}


def uml(tag, back=""):
    forwards = attribute("role", "B", -1, -1, 'xmi:id="dst" association="X"')
    backwards = attribute(back, "A", 0, 3, 'xmi:id="src" association="X"', "ownedAttribute" if back else "ownedEnd")
    tags = f'<tags><tag name="inlineOrByReference" value="{tag}$ea_notes=Values: inline"/></tags>'
    return xmi(
        classifier("A", forwards),
        classifier("B", backwards if back else ""),
        classifier("X", attribute("weight", "EAJava_int"), "" if back else backwards, kind="AssociationClass"),
        connectors=connector(
            "link",
            side("source", "A", back, "0..3", bool(back)),
            side("target", "B", "role", "*", content=tags),
            '<extendedProperties associationclass="X"/>',
        ),
    )


def xsd(tag):
    def step(tag, target, occurs=""):
        if tag == "byReference":
            return (
                f'<element name="role" type="gml:ReferenceType" {occurs}><annotation><appinfo>'
                f"<gml:targetElement>t:{target}</gml:targetElement></appinfo></annotation></element>"
            )
        held = f'<element ref="t:{target}"/></sequence>'
        link = '<attributeGroup ref="gml:AssociationAttributeGroup"/>'
        content = f"<sequence>{held}" if tag == "inline" else f'<sequence minOccurs="0">{held}{link}'
        return f'<element name="role" {occurs}><complexType>{content}</complexType></element>'

    first, second = ("inline", "byReference") if tag == "inlineThenByReference" else (tag, tag)
    return schema(
        feature("A", step(first, "X", 'minOccurs="0" maxOccurs="unbounded"'))
        + feature("X", '<element name="weight" type="integer"/>' + step(second, "B"), "gml:AbstractGMLType")
        + feature("B")
    )


class AssociationClasses(Case):
    def sources(self):
        for tag in TAGS:
            files = self.write(f"{tag}.xmi", uml(tag)).name, self.write(f"{tag}.xsd", xsd(tag)).name
            yield from (files[:1], files[1:], files)

    def test_the_class_comes_between_the_ends(self):
        for sources in self.sources():
            with self.subTest(sources):
                graph = self.graph("ontology", *sources, "--strict")
                self.assertEqual(graph.value(":role___A", "rdfs:range"), ":X")
                self.assertEqual(graph.value(":role___X", "rdfs:range"), ":B")
                self.assertEqual(restrictions(graph, ":A"), set())
                self.assertIn((":role___X", "owl:cardinality", 1), restrictions(graph, ":X"))

    def test_every_encoding_gives_the_same_triples(self):
        expected = None
        for sources, (name, data) in itertools.product(self.sources(), ENCODINGS.items()):
            with self.subTest(sources=sources, encoding=name):
                graph = self.convert(data, "--strict", *(f"--schema={source}" for source in sources))
                expected = expected or graph.triples
                self.assertEqual(graph.triples, expected)
                self.assertEqual(graph.value(":a", ":role___A", ":role___X"), ":b")
                self.assertEqual(graph.value(":x", ":weight___X"), ("2", "xsd:integer", None))

    def test_an_inline_object_without_an_id_is_named_after_its_owner(self):
        model = self.write("model.xmi", uml("inlineThenByReference"))
        graph = self.convert(document(a(x("#b", identity="")), B), "-s", model, "--strict")
        self.assertEqual(graph.value(":a", ":role___A"), ":a/role")
        self.assertEqual(graph.value(":a/role", ":role___X"), ":b")

    def test_both_directions(self):
        model = self.write("model.xmi", uml("inline", "back"))
        graph = self.graph("ontology", model, "--strict")
        self.assertEqual(graph.value(":role___A", "owl:inverseOf"), ":back___X")
        self.assertEqual(graph.value(":role___X", "owl:inverseOf"), ":back___B")
        self.assertEqual(restrictions(graph, ":B"), {(":back___B", "owl:maxCardinality", 3)})
        self.assertIn((":back___X", "owl:cardinality", 1), restrictions(graph, ":X"))
        by_id = self.graph("ontology", model, "--names", "uuid")
        self.assertEqual(len(by_id.subjects("owl:inverseOf")), 4)
