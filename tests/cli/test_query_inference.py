"""--infer: subclasses, subproperties, and GeoSPARQL's relations as triple patterns."""
import random

from support.asking import AskingCase, wkt
from support.case import EXAMPLE, EXAMPLE_SCHEMA, ROOT

TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
SUBCLASS, SUBPROPERTY = (f"http://www.w3.org/2000/01/rdf-schema#sub{name}Of" for name in ("Class", "Property"))


def closure(triples):
    """The four rules of RDFS on subclasses and subproperties, applied until nothing new follows."""
    while True:
        classes, properties = ({(s, o) for s, p, o in triples if p == link} for link in (SUBCLASS, SUBPROPERTY))
        more = {(s, upper, o) for s, p, o in triples for lower, upper in properties if p == lower}
        for predicates, links in (((TYPE, SUBCLASS), classes), ((SUBPROPERTY,), properties)):
            more |= {(s, p, upper) for s, p, o in triples for lower, upper in links if p in predicates and o == lower}
        if more <= triples:
            return triples
        triples = triples | more


def sparql(name):
    return f"<{name}>" if "/" in name else f":{name}"


class Inference(AskingCase):
    def test_each_kind_of_pattern_gives_the_closure_once(self):
        for seed in range(4):
            choose = random.Random(seed).choice
            things, classes, properties = ([f"{kind}{n}" for n in range(4)] for kind in "xCp")
            triples = set()
            for _ in range(4):
                triples.add((choose(classes), SUBCLASS, choose(classes)))
                triples.add((choose(properties), SUBPROPERTY, choose(properties)))
                triples.add((choose(things), TYPE, choose(classes)))
                triples.add((choose(things), choose(properties), choose(things)))
            self.load("".join(" ".join(map(sparql, triple)) + " .\n" for triple in sorted(triples)))
            whole = sorted(closure(triples))
            # For each triple and each choice of bound positions, a branch of one query.
            patterns = {
                tuple(name if mask >> i & 1 else None for i, name in enumerate(triple))
                for triple in whole
                for mask in range(8)
            }
            branches, expected = [], []
            for number, pattern in enumerate(sorted(patterns, key=str)):
                terms = " ".join(sparql(name) if name else f"?{v}" for name, v in zip(pattern, "spo"))
                branches.append(f"{{ {terms} BIND ({number} AS ?n) }}")
                for triple in whole:
                    if all(name in (None, own) for name, own in zip(pattern, triple)):
                        expected.append(" ".join([str(number), *("-" if a else b for a, b in zip(pattern, triple))]))
            query = self.write("query.rq", f"SELECT ?n ?s ?p ?o {{ {' UNION '.join(branches)} }}")
            self.assertEqual(sorted(self.rows(query, "--infer")), sorted(expected))

    def test_nothing_is_inferred_without_the_flag(self):
        self.load(":Oak rdfs:subClassOf :Tree . :a a :Oak .")
        self.assertEqual(self.rows("SELECT * { ?x a :Tree }"), [])

    def test_equivalence_and_a_hierarchy_in_another_graph(self):
        self.load(":model { :Baum owl:equivalentClass :Tree } :data { :a a :Baum . :b a :Tree }")
        self.assertEqual(self.rows("SELECT ?x { GRAPH :data { ?x a :Baum } } ORDER BY ?x", "--infer"), ["a", "b"])

    def test_paths_follow_subproperties(self):
        self.load(":ramp rdfs:subPropertyOf :next . :a :next :b . :b :ramp :c .")
        self.assertEqual(self.rows("SELECT ?x { :a :next+ ?x }", "--infer"), ["b", "c"])

    def test_a_relation_under_a_closure_is_refused(self):
        self.load(":a :next :b .")
        query = "SELECT * { :a (:next|geo:sfTouches)+ ?x }"
        self.assertIn("cannot compute geo:sfTouches under", self.refused("query", "--infer", query, self.data))

    def test_the_schema_gives_the_hierarchy(self):
        self.data = EXAMPLE
        model = ["-s", EXAMPLE_SCHEMA, "-s", ROOT / "examples/model.xmi"]
        query = "SELECT (COUNT(*) AS ?n) { ?section a okstra:Abschnitt_oder_Ast }"
        self.assertEqual(self.rows(query, "--infer", *model), ["5"])

    def test_relations_hold_between_features_and_geometries(self):
        square = wkt("POLYGON((400000 5700000, 400010 5700000, 400010 5700010, 400000 5700010, 400000 5700000))")
        inside, outside = wkt("POINT(400005 5700005)"), wkt("POINT(400050 5700005)")
        self.load(
            f":area geo:hasGeometry :square . :square a sf:Polygon ; geo:asWKT {square} .\n"
            f":in geo:asWKT {inside} . :out geo:asWKT {outside} .\n"
            ":tree geo:hasGeometry :in ; geo:sfWithin :area . :stated geo:sfWithin :area .\n"
            ":moved geo:hasGeometry :in ; geo:hasDefaultGeometry :out ."
        )
        query = "SELECT ?x { ?x geo:sfWithin :area } ORDER BY ?x"
        self.assertEqual(self.rows(query, "--infer"), ["area", "in", "square", "stated", "tree"])
        self.assertEqual(self.rows(query), ["stated", "tree"])
        self.assertEqual(self.rows("SELECT ?x { ?x a geo:Geometry ; geo:sfContains :tree }", "--infer"), ["square"])
        self.assertEqual(self.rows("SELECT ?x { :area geo:sfDisjoint ?x } ORDER BY ?x", "--infer"), ["moved", "out"])
