"""Small inputs for links, and distances by brute force."""
import math
import subprocess

from support.case import BASE, Case

PREFIXES = f"""@prefix : <{BASE}> . @prefix geo: <http://www.opengis.net/ont/geosparql#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix okstra: <http://okstraowl.org/def/2018/okstraowl#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""
ENGINEERING = "http://www.opengis.net/def/crs/OGC/0/Engineering2D"


def literal(wkt, crs=25832):
    """`crs` is an EPSG code, an IRI, or None for CRS84."""
    iri = f"http://www.opengis.net/def/crs/EPSG/0/{crs}" if isinstance(crs, int) else crs
    return f'"{f"<{iri}> " if iri else ""}{wkt}"^^geo:wktLiteral'


def feature(name, wkt, crs=25832, kind="Thing"):
    return f":{name} a :{kind} ; geo:hasGeometry [ geo:asWKT {literal(wkt, crs)} ] .\n"


def wkt_of(points):
    """One point, a line, or a polygon if it is closed."""
    text = ", ".join(f"{x} {y}" for x, y in points)
    if len(points) == 1:
        return f"POINT({text})"
    return f"POLYGON(({text}))" if points[0] == points[-1] else f"LINESTRING({text})"


def from_degrees(points, code):
    """GDAL's coordinates for longitudes and latitudes, easting first."""
    command = ["gdaltransform", "-s_srs", "OGC:CRS84", "-t_srs", f"EPSG:{code}", "-output_xy"]
    text = "".join(f"{x} {y}\n" for x, y in points)
    lines = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout.splitlines()
    return [tuple(map(float, line.split())) for line in lines]


def in_space(point):
    """Over a few kilometres the straight way through the ellipsoid is as long as the way on it."""
    longitude, latitude = map(math.radians, point)
    squared_eccentricity = 0.00669437999014
    radius = 6378137 / math.sqrt(1 - squared_eccentricity * math.sin(latitude) ** 2)
    ring = radius * math.cos(latitude)
    height = radius * (1 - squared_eccentricity) * math.sin(latitude)
    return ring * math.cos(longitude), ring * math.sin(longitude), height


def distance_to_line(point, line):
    def to_segment(a, b):
        along = sum((p - s) * (e - s) for p, s, e in zip(point, a, b)) / (math.dist(a, b) ** 2 or 1)
        return math.dist(point, [s + min(1, max(0, along)) * (e - s) for s, e in zip(a, b)])

    return min(to_segment(a, b) for a, b in zip(line, line[1:] or line))


class LinkCase(Case):
    def turtle(self, *statements, name="test.ttl"):
        return self.write(name, PREFIXES + "".join(statements)).name

    def links(self, *arguments):
        return self.graph("link", *arguments).triples

    def nearest(self, *arguments):
        """For each subject its nearest, and the distance."""
        graph = self.graph("link", "nearest", *arguments)
        found = {}
        for subject in graph.subjects("o2r:nearest"):
            note = graph.value(subject, "o2r:qualifier")
            self.assertTrue(note.startswith(subject))
            self.assertEqual(graph.value(note, "o2r:property"), "o2r:nearest")
            self.assertEqual(graph.value(note, "o2r:value"), graph.value(subject, "o2r:nearest"))
            found[subject] = graph.value(note, "o2r:value"), float(graph.value(note, "o2r:distance").text)
        return found
