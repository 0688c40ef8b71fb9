"""An instance of every class of a set of OKSTRA XSDs with every property filled, from a reading of our own."""
import random
import xml.etree.ElementTree as ElementTree
from xml.sax.saxutils import escape, quoteattr

from support.graph import Literal

XSD = "{http://www.w3.org/2001/XMLSchema}"
FRAME = ("OKSTRAObjektmenge", "okstraObjekt", "okstraKeyValue")
SAMPLES = {
    "string": lambda n, rng: f"0{n} {rng.choice(['ä€ß', '<br> &', chr(34), chr(92), 'a  b', chr(10)])}.",
    "double": lambda n, rng: f"{n}.{rng.randrange(100)}0",
    "decimal": lambda n, rng: f"-{n}.50",
    "integer": lambda n, rng: f"0{n}",
    "boolean": lambda n, rng: rng.choice(["0", "1", "true", "false"]),
    "date": lambda n, rng: f"{1000 + n % 9000}-0{rng.randint(1, 9)}-28",
    "dateTime": lambda n, rng: f"{1000 + n % 9000}-12-31T23:59:0{rng.randrange(10)}",
    "time": lambda n, rng: f"1{n % 10}:00:0{rng.randrange(10)}",
    "gYear": lambda n, rng: f"{1000 + n % 9000}",
    "gMonth": lambda n, rng: f"--{1 + n % 12:02}",
    "gDay": lambda n, rng: f"---{1 + n % 28:02}",
    "gMonthDay": lambda n, rng: f"--12-{1 + n % 28:02}",
    "duration": lambda n, rng: f"PT{n}S",
    "anyURI": lambda n, rng: f"urn:picture:{n}",
    "base64Binary": lambda n, rng: f"{n:08}",
    "hexBinary": lambda n, rng: f"{n:08}",
}


def local(name):
    return (name or "").split(":")[-1]


class Instances:
    """`expected` has (id, property names from it, check) for each value; a check takes the graph and the value."""

    def __init__(self, folder, seed):
        self.rng = random.Random(seed)
        self.components = {}
        for path in sorted(folder.glob("*.xsd")):
            root = ElementTree.parse(path).getroot()
            if "okstra" in root.get("targetNamespace", ""):
                self.components.update(
                    {(node.tag[len(XSD) :].replace("simple", "complex"), node.get("name")): node for node in root}
                )
                if root.get("targetNamespace").count("okstra") == 2 and "-" not in root.get("targetNamespace"):
                    self.namespace = root.get("targetNamespace")
        self.old = self.namespace.startswith("http://schema.okstra.de/1")
        self.expected = []
        self.count = 0
        self.classes = [
            name
            for (kind, name), node in self.components.items()
            if kind == "element"
            and node.get("abstract") != "true"
            and name not in FRAME
            and list(self.particles(self.type_of(node)))
        ]

        self.features = [
            name
            for name in self.classes
            if all(
                each.get("name") != "Kennung" for each in self.particles(self.type_of(self.components["element", name]))
            )
        ]

    def type_of(self, element):
        inline = [child for child in element if child.tag.endswith("Type")]
        name = element.get("type", "gml:")
        return inline[0] if inline else None if name.startswith("gml:") else self.base(name)

    def base(self, name):
        return None if name.startswith("gml:") else self.components.get(("complexType", local(name)))

    def particles(self, node):
        for child in node if node is not None else []:
            tag = child.tag[len(XSD) :]
            if tag == "element":
                yield child
            elif tag == "group":
                yield from self.particles(self.components.get(("group", local(child.get("ref")))))
            elif tag == "extension":
                yield from self.particles(self.base(child.get("base")))
            if tag in ("sequence", "choice", "complexContent", "extension", "restriction"):
                yield from self.particles(child)

    def derivation(self, element):
        """The names of the element's type and its bases, and a fixed unit."""
        names, unit, node = [element.get("type", "")], None, self.type_of(element)
        while node is not None:
            unit = unit or next((a.get("fixed") for a in node.iter(XSD + "attribute") if a.get("name") == "uom"), None)
            base = next((child.get("base") for child in node.iter() if child.get("base")), "gml:")
            names.append(base)
            node = self.base(base)
        return names, unit

    def leaf(self, element):
        """Attributes, content, and a check of what must come out."""
        self.count += 1
        number = self.count
        names, unit = self.derivation(element)
        plain = [local(each) for each in names]
        if "KeyValuePropertyType" in plain:
            code = f"0{number}"
            markup = (f' Kennung="{code}"', "") if self.old else ("", code)
            return *markup, lambda graph, found: Literal(code) in {found, *graph.values(found, "skos:notation")}
        if "ObjectRefType" in plain or "ReferenceType" in plain:
            target = f"I.{self.rng.choice(self.features)}"
            return f' xlink:href="#{target}"', "", lambda graph, found: found == f":{target}"
        if names[0].startswith("gml:") and names[0].endswith("PropertyType"):
            point = f'<gml:Point srsName="urn:adv:crs:ETRS89_UTM32"><gml:pos>{number}.10 2</gml:pos></gml:Point>'
            return "", point, lambda graph, found: graph.value(found, "geo:asWKT").text.endswith(f"({number}.10 2)")
        if list(self.particles(self.type_of(element))):
            return None
        measure = any(each.startswith("gml:") and each != "gml:" for each in names)
        kind = "double" if measure else next((each for each in plain if each in SAMPLES), "string")
        literal = Literal(SAMPLES[kind](number, self.rng), None if kind == "string" else f"xsd:{kind}")
        return f" uom={quoteattr(unit)}" if unit else "", escape(literal.text), lambda graph, found: found == literal

    def declaration(self, element):
        return self.components.get(("element", local(element.get("ref"))), element)

    def value(self, owner, path, element):
        name = element.get("name")
        leaf = self.leaf(element)
        if leaf:
            self.expected.append((owner, path + (name,), leaf[2]))
            return f"<{name}{leaf[0]}>{leaf[1]}</{name}>"
        # A data type is an object of its own too, so two levels cover it.
        if len(path) > 1:
            return ""
        inner = [self.declaration(each) for each in self.particles(self.type_of(element))]
        if len(inner) > 1 or self.leaf(inner[0]):
            return f"<{name}>{self.content(owner, path + (name,), element)}</{name}>"
        held = inner[0].get("name")
        return f"<{name}><{held}>{self.content(owner, path + (name,), inner[0])}</{held}></{name}>"

    def content(self, owner, path, holder):
        parts = []
        for element in self.particles(self.type_of(holder)):
            if self.declaration(element).get("name"):
                for _ in range(2 if element.get("maxOccurs") == "unbounded" and self.rng.random() < 0.1 else 1):
                    parts.append(self.value(owner, path, self.declaration(element)))
        return "".join(parts)

    def document(self):
        root, member = (
            ("OKSTRAObjektmenge", "okstraObjekt") if self.old else ("gml:FeatureCollection", "gml:featureMember")
        )
        members = "".join(
            f'<{member}><{name} gml:id="I.{name}">'
            f"{self.content(name, (), self.components['element', name])}</{name}></{member}>\n"
            for name in self.classes
        )
        return (
            f'<{root} xmlns="{self.namespace}" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'xmlns:gml="http://www.opengis.net/gml{"" if self.old else "/3.2"}">\n{members}</{root}>'
        )

    def missing_from(self, graph):
        by_name = {}
        for subject, predicate, value in graph.triples:
            by_name.setdefault((subject, local(predicate).split("___")[0]), []).append(value)
        missing = []
        for owner, path, check in self.expected:
            # An entry of a key table goes by its code.
            nodes = graph.values(f":I.{owner}", "owl:sameAs") or [f":I.{owner}"]
            for name in path:
                nodes = [value for node in nodes for value in by_name.get((node, name), [])]
            if not any(check(graph, node) for node in nodes):
                missing.append((owner, path, nodes))
        return missing


def check_every_class(case, folder, seed):
    instances = Instances(folder, seed)
    data = case.convert(instances.document(), "-s", folder)
    case.assertEqual(case.warnings, [])
    case.assertEqual(instances.missing_from(data)[:5], [])
    case.assertEqual(data.undeclared_in(case.graph("ontology", folder)), set())
    return instances
