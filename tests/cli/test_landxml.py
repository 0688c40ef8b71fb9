"""The alignments of LandXML, and that its other content stays."""
import math

from support import axes
from support.case import Case
from support.graph import Literal
from support.wkt import EPSG, points

LANDXML = "http://www.landxml.org/schema/LandXML-1.2"
UTM = '<CoordinateSystem epsgCode="25832"/>'
SURVEY_FOOT = 1200 / 3937


def landxml(*alignments, head=UTM, tail="", namespace=LANDXML):
    """Each alignment is on a line of its own, the first on line 2."""
    members = "".join(f"{alignment}\n" for alignment in alignments)
    return f'<LandXML xmlns="{namespace}">{head}<Alignments>\n{members}</Alignments>{tail}</LandXML>'


def alignment(elements, *content, name="A", start=1000):
    return (
        f'<Alignment name="{name}" staStart="{start}"><CoordGeom>{elements}</CoordGeom>{"".join(content)}</Alignment>'
    )


def profile(*designs):
    return "<Profile>" + "".join(f'<ProfAlign name="P">{design}</ProfAlign>' for design in designs) + "</Profile>"


def the_axis(unit=1):
    """Its `dir` is wrong in any convention."""

    def point(name, station, left=0):
        east, north = axes.beside(station, left)
        return f"<{name}>{north / unit:.4f} {east / unit:.4f}</{name}>"

    def radius(curvature):
        return abs(1 / curvature) / unit if curvature else "INF"

    elements = ""
    for start, end, length, first, last, kind in axes.stationed():
        ends = point("Start", start) + point("End", end)
        rot = f'rot="{"ccw" if first + last > 0 else "cw"}"'
        if kind == "line":
            elements += f'<Line dir="7">{ends}</Line>'
        elif kind == "arc":
            elements += f'<Curve {rot} dirStart="7">{ends}{point("Center", start, 1 / first)}</Curve>'
        else:
            radii = f'radiusStart="{radius(first)}" radiusEnd="{radius(last)}"'
            elements += f'<Spiral {rot} {radii} length="{length / unit}" spiType="{kind}">{ends}</Spiral>'
    return elements


def crest(curve='ParaCurve length="80"'):
    return f"<PVI>1000 100</PVI><{curve}>1100 102</{curve.split()[0]}><PVI>1230 98.1</PVI>"


def line(start="5700000 500000", end="5700000 500100"):
    return f"<Line><Start>{start}</Start><End>{end}</End></Line>"


class LandXml(Case):
    def shapes(self, data, *arguments):
        """The points of each geometry, by its path after that of the Alignments."""
        self.result = self.convert(data, *arguments)
        return {
            node.removeprefix(":~root/Alignments"): points(self.result.value(node, "geo:asWKT").text)
            for node in self.result.objects("geo:hasGeometry")
        }

    def test_the_smallest_file(self):
        graph = self.convert(landxml(alignment(line()), head=""), "--source-crs", "EPSG:25832", "--strict")
        self.assertEqual(graph.wkt(":~root/Alignments"), f"{EPSG}25832> LINESTRING(500000 5700000, 500100 5700000)")
        self.assertEqual(graph.value(":~root/Alignments", "rdfs:label"), Literal("A"))
        self.assertEqual(graph.objects(f"{LANDXML}#Start___Line"), {Literal("5700000 500000")})
        self.assertIn("2 objects", self.log)

    def test_without_a_crs_none_is_guessed(self):
        graph = self.convert(landxml(alignment(line()), head=""), "--derive-geometry")
        self.assertIn("Engineering2D> LINESTRING(500000 5700000, 500100 5700000)", graph.wkt(":~root/Alignments"))
        self.assertRegex(self.warnings[0], "test.xml:2: .*no CRS")
        graph = self.convert(landxml(alignment(line()), head='<CoordinateSystem name="3067" epsgCode="0"/>'))
        self.assertIn("Engineering2D", graph.wkt(":~root/Alignments"))

    def test_a_crs_with_the_northing_first_in_a_dialect(self):
        data = landxml(
            alignment(line("6876900 24525600", "6876900 24525700")),
            head='<CoordinateSystem epsgCode="3878"/>',
            namespace="http://www.inframodel.fi/inframodel",
        )
        self.assertEqual(
            self.convert(data, "--strict").wkt(":~root/Alignments"),
            f"{EPSG}3878> LINESTRING(6876900 24525600, 6876900 24525700)",
        )

    def test_every_element_and_every_profile(self):
        def unsymmetric(station):
            tangents = min(100 + 0.02 * (station - 1000), 102 - 0.03 * (station - 1100))
            share = (station - 1080) / 20 if station < 1100 else (1160 - station) / 60
            return tangents - 20 * 60 * 0.05 / (2 * 80) * max(0, share) ** 2

        curves = 'ParaCurve length="80"', 'UnsymParaCurve lengthIn="20" lengthOut="60"', 'CircCurve radius="-1600"'
        shapes = self.shapes(landxml(alignment(the_axis(), profile(*map(crest, curves)))), "--strict")
        axes.assert_is_the_axis(self, shapes["~geometry"])
        axes.assert_is_the_axis(self, shapes["~geometry3d"], axes.crest)
        axes.assert_is_the_axis(self, shapes["~geometry3d-2"], unsymmetric)
        axes.assert_is_the_axis(self, shapes["~geometry3d-3"], axes.crest)
        self.assertEqual(self.result.value(":~root/Alignments", "geo:hasDefaultGeometry"), ":~root/Alignments~geometry")

    def test_feet_become_the_unit_of_the_crs(self):
        heights = "".join(f"<PVI>{s / SURVEY_FOOT} {h / SURVEY_FOOT}</PVI>" for s, h in ((1000, 10), (1230, 33)))
        data = landxml(
            alignment(the_axis(SURVEY_FOOT), profile(heights), start=1000 / SURVEY_FOOT),
            head=f'<Units><Imperial linearUnit="USSurveyFoot" elevationUnit="feet"/></Units>{UTM}',
        )
        axes.assert_is_the_axis(self, self.shapes(data, "--strict")["~geometry3d"], lambda station: station / 10 - 90)

        head = '<Units><Imperial linearUnit="foot"/></Units><CoordinateSystem epsgCode="2966"/>'
        data = landxml(alignment(line("1500000 3000000", "1500000 3000100")), head=head)
        self.assertEqual(self.shapes(data, "--strict")["~geometry"], [(3000000, 1500000), (3000100, 1500000)])

    def test_heights_follow_the_unit_of_the_target(self):
        head = '<Units><Imperial linearUnit="USSurveyFoot"/></Units><CoordinateSystem epsgCode="2966"/>'
        level = profile("<PVI>1000 3937</PVI><PVI>1100 3937</PVI>")
        data = landxml(alignment(line("1500000 3000000", "1500000 3000100"), level), head=head)
        targets = ("--crs", "native", "--crs", "EPSG:26916", "--crs", "EPSG:4269", "--crs", "EPSG:2965")
        heights = {name: shape[0][2] for name, shape in self.shapes(data, *targets).items() if "3d" in name}
        expected = {"": 3937, "~epsg26916": 1200, "~epsg4269": 1200, "~epsg2965": 3937}
        self.assertEqual(heights, {"~geometry3d" + suffix: height for suffix, height in expected.items()})

    def test_vertical_curves_at_the_ends_and_on_a_repeated_point(self):
        first = crest().replace("<PVI>1000 100</PVI>", '<ParaCurve length="20">1000 100</ParaCurve>')
        last = crest() + '<CircCurve radius="900">1230 98.1</CircCurve>'
        repeated = crest().replace("<ParaCurve", "<PVI>1100 102</PVI><ParaCurve")
        no_curve = crest() + '<ParaCurve length="0">1230 98.1</ParaCurve>'
        shapes = self.shapes(landxml(alignment(the_axis(), profile(first, last, repeated, no_curve))))
        for suffix in ("", "-2", "-3", "-4"):
            axes.assert_is_the_axis(self, shapes["~geometry3d" + suffix], axes.crest)
        for warning, end in zip(self.warnings, ("first", "last"), strict=True):
            self.assertIn(f"is drawn, but without the vertical curve at the {end} point of its profile", warning)

    def test_points_by_name_and_in_lists(self):
        named = '<CgPoint name="a">5700000 500000</CgPoint><CgPoints><CgPoint name="b">5700000 500010</CgPoint>'
        named += '<CgPoint name="c" pntRef="d"/><CgPoint name="d">5700010 500010</CgPoint></CgPoints>'
        irregular = "<Start>5700000 500000 7</Start><End>5700010 500010 9</End>"
        irregular += "<PntList3D>5700000 500000 7 5700000 500010 8</PntList3D>"
        data = landxml(
            alignment('<Line><Start pntRef="a"/><End pntRef="b"/></Line><Chain>b c a</Chain>'),
            alignment(f"<IrregularLine>{irregular}</IrregularLine>"),
            alignment(line("5700000 500000 0", "5700000 500010 0")),
            tail=f"<CgPoints>{named}</CgPoints>",
        )
        a, b, c = (500000, 5700000), (500010, 5700000), (500010, 5700010)
        self.assertEqual(
            self.shapes(data, "--strict"),
            {
                "/1~geometry": [a, b, c, a],
                "/2~geometry": [a, b, c],
                "/2~geometry3d": [(*a, 7), (*b, 8), (*c, 9)],
                "/3~geometry": [a, b],
            },
        )
        self.assertIn("the coordinates in <CgPoints> stay text", self.log)

    def test_which_arc_is_meant(self):
        east, north, center = "5700000 500010", "5700010 500000", "<Center>5700000 500000</Center>"
        arcs = (
            ('rot="ccw"', north, center, 0.25),
            ('rot="cw"', north, center, 0.75),
            ('rot="cw" length="15.708"', north, center, 0.25),
            ('rot="cw"', east, center, 1),
            ('rot="ccw" radius="10"', north, "", 0.25),
            ('rot="cw" radius="10" length="47.124"', north, "", 0.75),
        )
        members = (
            alignment(f"<Curve {attributes}><Start>{east}</Start>{inner}<End>{end}</End></Curve>")
            for attributes, end, inner, _ in arcs
        )
        shapes = self.shapes(landxml(*members), "--strict")
        for number, arc in enumerate(arcs, 1):
            path = shapes[f"/{number}~geometry"]
            self.assertAlmostEqual(sum(map(math.dist, path, path[1:])), 20 * math.pi * arc[-1], delta=0.01)
            self.assertLess(max(abs(math.dist(point, axes.START) - 10) for point in path), 0.001)

    def test_an_arc_of_no_length_in_a_file_without_a_namespace(self):
        arc = line("5700000 500100").replace("<Line>", '<Curve length="0" radius="0">').replace("Line", "Curve")
        data = landxml(alignment(line() + arc), namespace="")
        self.assertEqual(self.shapes(data, "--strict")["~geometry"], [(500000, 5700000), (500100, 5700000)])

    def test_station_equations_and_cross_sections(self):
        equation = '<StaEquation staInternal="1050" staBack="1050" staAhead="2000"/>'
        equated = crest().replace("1100 ", "2050 ").replace("1230 ", "2180 ")
        sections = '<CrossSects><CrossSect sta="1120"><CrossSectSurf name="s"/></CrossSect></CrossSects>'
        data = landxml(
            alignment(the_axis(), equation, profile(crest()), sections),
            alignment(the_axis(), equation, profile(equated)),
        )
        shapes = self.shapes(data, "--strict")
        axes.assert_is_the_axis(self, shapes["/1~geometry3d"], axes.crest)
        axes.assert_is_the_axis(self, shapes["/2~geometry3d"], axes.crest)
        self.assertRegex(self.log, "test.xml:3: note: .*with the station equations applied")
        (point,) = shapes["/1/CrossSects~geometry"]
        self.assertLess(math.dist(point, (*axes.beside(1120), axes.crest(1120))), 0.001)

    def test_what_cannot_be_drawn_is_named(self):
        ends = "<Start>5700000 500000</Start><End>5700000 500100</End>"
        groups = (
            {
                alignment(the_axis().replace("bloss", "sinusoid")): "no WKT: its segment 4 has the type sinusoid",
                alignment(line() + line("5700000 500101", "5700000 500200")): "no WKT: its segment 1 ends 1.00 m",
                alignment(f'<Spiral length="90" radiusEnd="500" rot="cw">{ends}</Spiral>'): "segment 1 ends 10.03 m",
                alignment(line(), profile("<PVI>0 1</PVI><PVI>9 2</PVI>")): "no 3D geometry: its profile runs from 0",
                alignment(line(), profile("<PVI>1000</PVI>")): "no 3D geometry: a <PVI> lacks",
            },
            {
                alignment('<Line><Start pntRef="x"/><End>1 2</End></Line>'): 'names the point "x"',
                alignment(f"<Curve>{ends}</Curve>"): "neither a radius nor a <Center>",
                alignment(""): "no <CoordGeom> with lines or curves",
                alignment(line(), '<CrossSects><CrossSect sta="5"><A/></CrossSect></CrossSects>'): "gets no point",
            },
        )
        for faults in groups:
            self.convert(landxml(*faults))
            self.assertEqual(len(self.warnings), len(faults), self.log)
            for number, (warning, cause) in enumerate(zip(self.warnings, faults.values()), 2):
                self.assertRegex(warning, f'test.xml:{number}: warning: Alignment "A".*{cause}')
        self.assertEqual(self.shapes(landxml(alignment(line()), head='<Units><Metric linearUnit="ell"/></Units>')), {})
        self.assertIn("linearUnit is not understood", self.warnings[0])

    def surface(self, count):
        vertices = "".join(f'<P id="{i}">{i} 0 0</P>\n' for i in range(count))
        faces = "".join(f"<F>{i} 1 2</F>" for i in range(count + 1))
        definition = f"<Definition><Pnts>{vertices}</Pnts><Faces>{faces}<Feature code='c'/></Faces></Definition>"
        return f'<Surfaces><Surface name="s">{definition}</Surface></Surfaces>'

    def test_long_lists_are_written_as_plain_xml_is(self):
        groups = self.survey(0, 1100, '<CgPoint pntRef="1"/>' + self.survey(1100, 2200))
        data = landxml(tail=self.surface(2000) + self.surface(1000) + groups, namespace="urn:x")
        for options in ((), ("--lists", "owl")):
            self.write("test.xml", data)
            ours = self.run_program("convert", "test.xml", "-f", "ntriples", *options)
            self.assertIn("this LandXML has no <Alignment>", self.warnings[0])
            self.write("test.xml", data.replace("LandXML", "Other"))
            plain = self.run_program("convert", "test.xml", "-f", "ntriples", *options)
            ours, plain = ours.replace(b"LandXML", b"Other").splitlines(), plain.splitlines()
            self.assertEqual((len(ours), sorted(set(ours) ^ set(plain))[:3]), (len(plain), []))

    def test_a_large_surface_is_not_held_in_memory(self):
        self.write("test.xml", landxml(alignment(line()), tail=self.surface(40000)))
        self.run_program("convert", "test.xml", "--memory-limit", "16", "--strict", "-o", "test.ttl")
        self.assertIn("LINESTRING(500000 5700000, 500100 5700000)", (self.folder / "test.ttl").read_text())

    def survey(self, first, end, inner=""):
        """Its points lie a metre apart. `inner` follows them."""
        placed = "".join(f'<CgPoint name="{i}">5700000 {500000 + i}</CgPoint>\n' for i in range(first, end))
        return f"<CgPoints>{placed}{inner}</CgPoints>"

    def test_many_points_are_not_held_in_memory(self):
        self.write("test.xml", landxml(alignment(line()), tail=self.survey(0, 40000)))
        self.run_program("convert", "test.xml", "--memory-limit", "16", "--strict", "-o", "test.ttl")
        self.assertIn('"5700000 539999"', (self.folder / "test.ttl").read_text())

    def test_points_that_were_put_aside_are_found(self):
        groups = self.survey(1200, 2401, self.survey(0, 1100) + '<CgPoint name="last" pntRef="2400"/>')
        self.write("test.xml", landxml(alignment("<Chain>5 1050 2250 last</Chain>"), tail=groups))
        turtle = self.run_program("convert", "test.xml", "--strict").decode()
        self.assertIn("LINESTRING(500005 5700000, 501050 5700000, 502250 5700000, 502400 5700000)", turtle)

    def test_a_spiral_goes_on_from_the_element_before_whatever_rot_says(self):
        data = landxml(alignment(the_axis().replace('<Spiral rot="ccw"', '<Spiral rot="cw"')))
        axes.assert_is_the_axis(self, self.shapes(data, "--strict")["~geometry"])

    def test_stations_that_do_not_add_up(self):
        jump = line("5700000 500100", "5700000 500200").replace("<Line>", '<Line staStart="1500">')
        heights = profile("<PVI>0 0</PVI><PVI>2000 20</PVI>")
        self.convert(landxml(alignment(line() + jump, heights), alignment(line(), heights, start="1+000")))
        self.assertRegex(self.log, "test.xml:2: note: .* segment 2 starts at 1100.00 and not at its staStart of 1500")
        (warning,) = self.warnings
        self.assertIn('its staStart "1+000" is no number, so its stations count from 0.00', warning)

    def test_two_points_of_one_name(self):
        named = '<CgPoint name="a">5700000 500000</CgPoint><CgPoint name="b">5700000 500010</CgPoint>\n'
        named += '<CgPoint name="a">5700000.0 500000.0 7</CgPoint><CgPoint name="b">5700000 500020</CgPoint>'
        shapes = self.shapes(landxml(alignment("<Chain>a b</Chain>"), tail=f"<CgPoints>{named}</CgPoints>"))
        self.assertEqual(shapes["~geometry"], [(500000, 5700000), (500010, 5700000)])
        (warning,) = self.warnings
        self.assertIn('test.xml:4: warning: this <CgPoint> is named "b", as is one at another place on line 3', warning)

    def test_what_is_left_out_is_noted(self):
        ground = '<Profile><ProfSurf name="g"><PntList2D>1000 1 1230 2</PntList2D></ProfSurf></Profile>'
        sections = '<CrossSects><CrossSect sta="1120"><CrossSectSurf name="s"/></CrossSect></CrossSects>'
        data = landxml(
            alignment(the_axis(), '<Cant name="c" gauge="1.435"/>', profile(crest(), crest()), sections),
            alignment(the_axis().replace("</End>", " 7</End>"), ground, name="B"),
        )
        self.convert(data, "--strict", "--crs", "CRS84")
        for note in (
            r'"A", ProfAlign "P": .* the cant is not applied \(and 1 more like it\)',
            '"A": its cross-sections get points without heights',
            '"B": .* no 3D geometry: some of its points have heights',
            "the coordinates in <ProfSurf> stay text",
            "CRS84 has no heights",
        ):
            self.assertRegex(self.log, f"note: .*{note}")
        self.convert(data, "--crs", "CRS84", "--crs", "native")
        self.assertNotIn("CRS84 has no heights", self.log)

    def test_it_is_not_called_valid(self):
        self.run_program("validate", self.write("test.xml", landxml(alignment(line()))))
        self.assertRegex(self.log, "not fully checked.*unknown formats")
