"""RDF as other people's parsers read it. IRIs are strings, and well-known ones are written with a prefix."""
import collections
import re
import subprocess

Literal = collections.namedtuple("Literal", "text datatype language", defaults=(None, None))

PREFIXES = {
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#": "rdf:",
    "http://www.w3.org/2000/01/rdf-schema#": "rdfs:",
    "http://www.w3.org/2002/07/owl#": "owl:",
    "http://www.w3.org/2001/XMLSchema#": "xsd:",
    "http://www.opengis.net/ont/geosparql#": "geo:",
    "http://www.opengis.net/ont/sf#": "sf:",
    "http://www.w3.org/2004/02/skos/core#": "skos:",
    "http://purl.org/dc/terms/": "dcterms:",
    "http://www.w3.org/ns/shacl#": "sh:",
    "http://qudt.org/schema/qudt/": "qudt:",
    "http://qudt.org/vocab/unit/": "unit:",
    "https://w3id.org/list#": "list:",
    "urn:okstra2rdf:vocab#": "o2r:",
}
BUILT_IN = ("rdf:", "rdfs:", "owl:", "xsd:")
OKSTRA = re.compile(r"http://okstraowl\.org/def/\d+/okstraowl#")
TERM = re.compile(r'<([^>]*)>|(_:\S+)|"((?:[^"\\]|\\.)*)"(?:\^\^<([^>]*)>|@([\w-]+))?')
ESCAPE = re.compile(r"\\(?:u(....)|U(........)|(.))")
CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f"}


def unescape(text):
    if "\\" not in text:
        return text
    return ESCAPE.sub(lambda m: CONTROLS.get(m[3], m[3]) if m[3] else chr(int(m[1] or m[2], 16)), text)


class Graph:
    """`base` becomes ":", and any version's okstraOWL namespace "okstra:". `text` has the full IRIs."""

    def __init__(self, nquads, base=None):
        self.text = nquads
        self.prefixes = {**PREFIXES, **({base: ":"} if base else {})}
        self.names = {}
        self.quads = set()
        for line in nquads.split("\n"):
            terms = [self.term(match) for match in TERM.finditer(line)]
            if terms:
                self.quads.add((*terms, None)[:4])
        self.triples = {quad[:3] for quad in self.quads}
        self.index = collections.defaultdict(set)
        for subject, predicate, value in self.triples:
            self.index[subject, predicate].add(value)

    @classmethod
    def parse(cls, data, syntax="turtle", base=None):
        done = subprocess.run(
            ["rapper", "-q", "-i", syntax, "-o", "nquads", "-", "x:"], input=data, capture_output=True
        )
        assert done.returncode == 0 and not done.stderr, done.stderr.decode()
        return cls(done.stdout.decode(), base)

    def name(self, iri):
        if iri not in self.names:
            full = OKSTRA.sub("okstra:", unescape(iri))
            start = next((start for start in self.prefixes if full.startswith(start)), None)
            self.names[iri] = self.prefixes[start] + full[len(start) :] if start else full
        return self.names[iri]

    def term(self, match):
        if match[3] is None:
            return match[2] or self.name(match[1])
        datatype = match[4] and self.name(match[4])
        return Literal(unescape(match[3]), None if datatype == "xsd:string" else datatype, match[5])

    def __contains__(self, triple):
        return triple in self.triples

    def values(self, subject, predicate):
        return self.index.get((subject, predicate), set())

    def value(self, subject, *path):
        """Follows the predicates, each of which must have exactly one value."""
        for predicate in path:
            found = self.values(subject, predicate)
            assert len(found) == 1, f"{subject} {predicate}: {found}"
            (subject,) = found
        return subject

    def subjects(self, predicate, value=None):
        return {s for s, p, o in self.triples if p == predicate and value in (None, o)}

    def objects(self, predicate):
        return {o for _, p, o in self.triples if p == predicate}

    def items(self, cell):
        result = []
        while cell != "rdf:nil":
            result.append(self.value(cell, "rdf:first"))
            cell = self.value(cell, "rdf:rest")
        return result

    def wkt(self, feature):
        """Of the default geometry, if there are several."""
        has_several = len(self.values(feature, "geo:hasGeometry")) > 1
        return self.value(feature, "geo:hasDefaultGeometry" if has_several else "geo:hasGeometry", "geo:asWKT").text

    def undeclared_in(self, ontology):
        """The classes and properties that this graph uses, and that neither it nor the ontology declares."""
        used = {p for _, p, _ in self.triples} | self.objects("rdf:type") | self.objects("o2r:property")
        used |= {o for _, _, o in self.triples if isinstance(o, str) and o.startswith("okstra:")}
        known = ontology.subjects("rdf:type") | self.subjects("skos:notation")
        return {term for term in used - known if not term.startswith(BUILT_IN)}
