"""COINS 2.0 containers."""
import warnings

from cli.test_archives import zipped
from support.case import BASE, Case
from support.graph import Graph, Literal

HEAD = """@prefix coins: <http://www.coinsweb.nl/cbim-2.0.rdf#> . @prefix otl: <http://otl.rws.nl/otl#> .
@prefix : <http://example.org/test/> .
"""
RD = "<http://www.opengis.net/def/crs/EPSG/0/28992> "
GML = """<x:Objecten xmlns:x="http://example.org/x" xmlns:gml="http://www.opengis.net/gml/3.2"
  xmlns:xlink="http://www.w3.org/1999/xlink">
<gml:featureMember><x:Paal gml:id="c"><x:plek xlink:href="#b-g"/></x:Paal></gml:featureMember>
<gml:featureMember><x:Paal gml:id="a"><x:code>b</x:code><x:plek>
  <gml:Point gml:id="a-g" srsName="EPSG:28992"><gml:pos>155000 463000</gml:pos></gml:Point>
</x:plek></x:Paal></gml:featureMember>
<gml:featureMember><x:Paal gml:id="b"><x:plek>
  <gml:Point gml:id="b-g" srsName="EPSG:28992"><gml:pos>1 2</gml:pos></gml:Point>
</x:plek></x:Paal></gml:featureMember>
</x:Objecten>"""
A, B = RD + "POINT(155000 463000)", RD + "POINT(1 2)"


def shaped(name, fragment, file="palen.gml", field="gml:id", holder_type="ComplexProperty"):
    """An object with a shape, whose reference is NAME-shape."""
    values = {"filePath": file, "documentFragment": fragment, "IDFieldname": field}
    return (
        f":{name} otl:OB1-hasproperty :{name}-holder .\n"
        f":{name}-holder a coins:{holder_type} ; coins:objectValue :{name}-shape .\n"
    ) + "".join(
        f':{name}-shape coins:{key} :{name}-{key} . :{name}-{key} coins:datatypeValue """{value}""" .\n'
        for key, value in values.items()
        if value
    )


def entries(model, *more):
    return (("bim/model.ttl", HEAD + model), ("doc/palen.gml", GML), *more)


def shapes(graph, name):
    return {graph.value(node, "geo:asWKT").text for node in graph.values(name, "geo:hasGeometry")}


class Containers(Case):
    def container(self, model, *arguments, more=()):
        return self.convert(self.write("test.ccr", zipped(*entries(model, *more))), *arguments)

    def test_the_model_is_kept_and_its_objects_get_their_geometries(self):
        model = shaped("one", "a") + shaped("two", "b")
        graph = self.container(model)
        self.assertLessEqual(Graph.parse((HEAD + model).encode(), base=BASE).triples, graph.triples)
        self.assertEqual((graph.wkt(":one"), graph.wkt(":two")), (A, B))
        self.assertEqual(graph.value(":one-shape", "rdfs:seeAlso"), ":palen.gml/a")
        self.assertEqual(graph.value(":palen.gml/a", "http://example.org/x#code___Paal"), Literal("b"))
        self.assertEqual(self.warnings, [])
        self.assertIn("objects with a geometry: 2, GML documents: 1", self.log)

    def test_ways_to_name_a_shape(self):
        cases = {
            "geometry": ({"fragment": "b-g"}, {B}),
            "hash": ({"fragment": "#a", "field": None}, {A}),
            "field": ({"fragment": "b", "field": "x:code"}, {A}),
            "gis": ({"fragment": "b", "field": "gml_id"}, {B}),
            "xlink": ({"fragment": "c"}, {B}),
            "whole": ({"fragment": None}, {A, B}),
            "windows": ({"fragment": "a", "file": r"DOC\\Palen.GML"}, {A}),
            "expired": ({"fragment": "a", "holder_type": "ExpiredEntity"}, set()),
            "attachment": ({"fragment": None, "field": None}, set()),
        }
        graph = self.container(
            "".join(shaped(name, **given) for name, (given, _) in cases.items())
            + ":inverse-holder coins:propertyBelongsTo :inverse ; coins:objectValue :hash-shape .\n"
            + ':lone coins:filePath "palen.gml" ; coins:documentFragment "b" .\n'
            + ":older coins:nextTrunkVersion :hash-holder ."
        )
        expected = {name: wkt for name, (_, wkt) in cases.items()} | {"inverse": {A}, "lone": {B}, "older": set()}
        self.assertEqual({name: shapes(graph, ":" + name) for name in expected}, expected)
        self.assertEqual(self.warnings, [])

    def test_geometry_flags_apply(self):
        graph = self.container(shaped("one", "a") + shaped("two", "a-g"), "--crs", "CRS84", "--crs", "native")
        self.assertEqual(shapes(graph, ":one"), shapes(graph, ":two"))
        native, degrees = sorted(shapes(graph, ":one"))
        self.assertEqual(native, A)
        self.assertRegex(degrees, r"^POINT\(5\.387\d* 52\.155\d*\)$")  # the origin of RD, in Amersfoort

    def test_what_is_left_out_is_said(self):
        more = (("bim/repository/otl.ttl", HEAD + ":Library a :Library ."), ("doc/a.pdf", "%PDF"), ("woa/woa.xml", ""))
        graph = self.container(shaped("one", "a"), more=more)
        self.assertNotIn("Library", graph.text)
        self.assertIn("otl.ttl: note: passed over: it is a library", self.log)
        self.assertIn("woa.xml: note: passed over", self.log)
        self.assertIn("other documents (passed over): 1", self.log)
        both = self.graph("convert", "test.ccr", "test.ccr/bim/repository/otl.ttl")
        self.assertIn((":Library", "rdf:type", ":Library"), both)

    def test_checksums_and_hidden_fields_are_named(self):
        model = (
            shaped("one", "b", field="code") + shaped("two", "b", field="fid") + ":one-shape coins:checksumFile :c ."
        )
        self.container(model, "--types", "boxed")
        self.assertIn("note: the checksums of its documents are not checked", self.log)
        self.assertEqual(len(self.warnings), 1, self.log)
        self.assertIn("the field code, which <http://example.org/test/one-shape> names, is not searched", self.log)

    def test_a_shape_that_is_not_found_gets_a_warning(self):
        outside = self.write("outside.gml", GML)
        for model, cause in (
            (shaped("one", "z"), 'no geometry for the fragment "z"'),
            (shaped("one", "a", file="../../outside.gml"), 'no document "../../outside.gml"'),
            (shaped("one", "a", file=outside), "no document"),
            (shaped("one", "a", file="a.ifc"), "it is no GML"),
            (shaped("one", "a", file=None), "is not fetched"),
        ):
            with self.subTest(cause):
                graph = self.container(model, more=[("doc/a.ifc", "ISO-10303-21;")])
                self.assertEqual(shapes(graph, ":one"), set())
                (warning,) = self.warnings
                self.assertIn(cause, warning)
                self.assertIn(BASE + "one-shape", warning)

    def test_it_is_recognised_by_content(self):
        content = entries(shaped("one", "a"))
        expected = self.run_program("convert", self.write("in/renamed.zip", zipped(*content)), "--base", BASE)
        self.assertEqual(Graph.parse(expected, base=BASE).wkt(":one"), A)
        for name, text in content:
            self.write("unpacked/" + name, text)
        for path in ("unpacked", "unpacked/", "in", "-"):
            self.assertEqual(self.run_program("convert", path, "--base", BASE, input=zipped(*content)), expected)
        plain = self.write("plain.zip", zipped(("bim/a.ttl", "<urn:a> <urn:b> <urn:c> ."), ("palen.gml", GML)))
        self.assertEqual(self.convert(plain).wkt(":a"), A)

    def test_containers_stay_apart_and_go_into_the_graph(self):
        for name in ("one", "two"):
            self.write(f"{name}/x.ccr", zipped(*entries(shaped(name, "a") + f":{name} :has [] .")))
        output = self.run_program("convert", "one/x.ccr", "two/x.ccr", "-f", "nquads", "--graph", "urn:g")
        graph = Graph.parse(output, "nquads", BASE)
        self.assertEqual(graph.value(":one", "geo:hasGeometry"), "http://example.org/x/palen.gml/a-g")
        self.assertEqual(graph.value(":two", "geo:hasGeometry"), "http://example.org/x~2/palen.gml/a-g")
        self.assertEqual(len(graph.objects(":has")), 2)
        self.assertEqual({quad[3] for quad in graph.quads}, {"urn:g"})

    def test_link_sees_the_geometries(self):
        path = self.write("test.ccr", zipped(*entries(shaped("one", "b") + shaped("two", "c"))))
        self.assertIn((":one", "geo:sfIntersects", ":two"), self.graph("link", "spatial", path))

    def test_bad_containers_are_refused(self):
        warnings.simplefilter("ignore", UserWarning)  # zipfile's, of the duplicate
        good = shaped("one", "a")
        for content, cause in (
            (zipped(*entries(good, ("../evil.gml", GML))), "outside the archive"),
            (zipped(*entries(good, ("doc/palen.gml", GML))), "twice"),
            (zipped(*entries(good, ("doc/cut.gml", GML[:300]))), "doc/cut.gml:"),
            (zipped(*entries(good + ":a :b")), "bim/model.ttl:"),
            (zipped(*entries(good))[:400], "test.ccr"),
        ):
            with self.subTest(cause):
                self.assertIn(cause, self.refused("convert", self.write("test.ccr", content), "-o", "out.ttl"))
                self.assertFalse((self.folder / "out.ttl").exists())
