"""Real GML of other application schemas, judged by GDAL and by GeoSPARQL's validator."""
import collections
import copy
import csv
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

from support.case import CORPUS, EXAMPLE
from support.checking import Checking
from support.wkt import paths, strays

csv.field_size_limit(2**30)
FILES = sorted(
    path for folder in ("gml", "citygml") for path in (CORPUS / folder).rglob("*") if path.suffix in (".gml", ".xml")
)
SHAPES = "Point MultiPoint Curve LineString OrientableCurve MultiCurve Polygon Surface MultiSurface Solid".split()
# Our millimetre, and GDAL's own distance from a wide arc.
METRES = 0.002
DEGREES = METRES / 70000


def outermost_geometries(element):
    if "opengis.net/gml" in element.tag and element.tag.split("}")[1] in SHAPES:
        return [element]
    return [geometry for child in element for geometry in outermost_geometries(child)]


def flat_collection(path):
    """Each geometry as a feature of its own, with references filled in. GDAL follows none, and knows no Shell."""
    root = ElementTree.parse(path).getroot()
    by_id = {"#" + value: each for each in root.iter() for name, value in each.items() if name.endswith("}id")}
    collection = ElementTree.Element("FeatureCollection")
    for number, geometry in enumerate(copy.deepcopy(each) for each in outermost_geometries(root)):
        for element in geometry.iter():
            element.tag = element.tag.replace("}Shell", "}CompositeSurface")
            if href := element.attrib.pop("{http://www.w3.org/1999/xlink}href", None):
                element.append(copy.deepcopy(by_id[href]))
        feature = ElementTree.SubElement(ElementTree.SubElement(collection, "featureMember"), "F", fid=f"F{number}")
        ElementTree.SubElement(feature, "shape").append(geometry)
    return collection


def same(ours, theirs, tolerance):
    return not strays(ours, theirs, tolerance) and not strays(theirs, ours, tolerance)


class AgainstGdal(Checking):
    def theirs(self, path, reading=(), writing=()):
        """The id and the paths of each feature for which GDAL finds a geometry."""
        shutil.rmtree(self.folder / "csv", ignore_errors=True)
        # In one step GDAL would reproject an arc's three points, and draw a circle through them in degrees.
        for step in (
            ["-overwrite", f"{path}.gpkg", path, "-nlt", "CONVERT_TO_LINEAR", "-lco", "SPATIAL_INDEX=NO", *reading]
            + ["--config", "OGR_ARC_STEPSIZE", "0.2", "--config", "GML_DOWNLOAD_WFS_SCHEMA", "NO"],
            [
                "-f",
                "CSV",
                "csv",
                f"{path}.gpkg",
                "-lco",
                "GEOMETRY=AS_WKT",
                "--config",
                "OGR_WKT_PRECISION",
                "17",
                *writing,
            ],
        ):
            subprocess.run(["ogr2ogr", *step], cwd=self.folder, capture_output=True)
        tables = [table.read_text().splitlines(True) for table in self.folder.glob("csv/*.csv")]
        rows = [row for table in tables for row in csv.DictReader(table) if paths(row.get("WKT", ""))]
        return [(row.get("gml_id"), paths(row["WKT"])) for row in rows]

    def ours(self, path, *arguments):
        """The graph, and the paths of each geometry node, with the easting first as GDAL writes them."""
        graph = self.convert(path, *arguments)
        nodes = {}
        for node in graph.subjects("geo:asWKT"):
            wkt = graph.value(node, "geo:asWKT").text
            step = -1 if "/4258>" in wkt else 1
            nodes[node] = [[point[:2][::step] for point in each] for each in paths(wkt)]
        return graph, nodes

    def compare_features(self, path, tolerance, their_flags=(), our_flags=()):
        graph, nodes = self.ours(path, *our_flags)
        features = self.theirs(
            shutil.copyfile(path, self.folder / f"{path.parent.name}-{path.name}"), writing=their_flags
        )
        for name, theirs in features:
            # For a city object GDAL takes the last geometry in it, which may be that of its address.
            own = graph.values(f":{name}", "geo:hasGeometry") if name and "citygml" not in path.parts else nodes
            self.assertTrue(any(same(nodes[node], theirs, tolerance) for node in own), f"{path.name}: {name}")
        return len(features)

    def test_features_agree_natively(self):
        # The rest is in degrees, with arcs of several hundred kilometres.
        counts = {
            path.name: self.compare_features(
                path, 1e-4 if "XLink" in path.name else DEGREES if "inspire" in path.name else METRES
            )
            for path in FILES
        }
        self.assertGreater(sum(counts.values()), 2190)

    def test_features_agree_in_crs84(self):
        counts = {}
        for path in FILES:
            if "XLink" not in path.name and b"srsName" in path.read_bytes():
                # GDAL knows neither AdV names nor compound ones.
                source = ("-s_srs", "EPSG:25832") if b"ETRS89_UTM32" in path.read_bytes() else ()
                flags = ("-t_srs", "OGC:CRS84", "-dim", "XY", *source)
                counts[path.name] = self.compare_features(path, DEGREES, flags, ("--crs", "CRS84"))
        self.assertGreater(sum(counts.values()), 2190)

    def test_the_geometries_that_gdal_misses_agree_one_by_one(self):
        for path in FILES:
            if "citygml" not in path.parts and "nas" not in path.parts:
                continue
            collection = flat_collection(path)
            flat = self.write(f"{path.parent.name}-{path.stem}.gml", ElementTree.tostring(collection))
            dimension = "3" if "citygml" in path.parts else "2"
            geometries = self.theirs(flat, ("--config", "GML_SRS_DIMENSION_IF_MISSING", dimension))
            self.assertEqual(len(geometries), len(collection), path.name)
            by_start = collections.defaultdict(list)
            for ours in self.ours(path)[1].values():
                by_start[ours[0][0]].append(ours)
            for _, theirs in geometries:
                self.assertTrue(any(same(ours, theirs, METRES) for ours in by_start[theirs[0][0][:2]]), path.name)

    def test_every_building_has_a_footprint(self):
        for path in FILES:
            graph = self.convert(path) if "citygml" in path.parts else None
            for subject, predicate, value in graph.triples if graph else ():
                if predicate == "rdf:type" and value.endswith(("#Building", "#BuildingPart")):
                    self.assertRegex(graph.value(subject, "geo:hasDefaultGeometry", "geo:asWKT").text, r"POLYGON\(")

    def test_the_geosparql_validator_passes(self):
        small = [path for path in FILES if path.stat().st_size < 50000] + [EXAMPLE]
        outputs = [self.folder / f"{style}.nt" for style in ("wkt", "both", "crs84")]
        for output, flags in zip(outputs, ((), ("--geometry", "both"), ("--crs", "CRS84", "--crs", "native"))):
            self.run_program("convert", *small, "--derive-geometry", "-o", output, *flags)
        broken = self.write("broken.nt", outputs[0].read_text().replace("#wktLiteral", "#gmlLiteral"))
        *good, bad = self.violators([CORPUS / "geosparql/geo-validator.ttl", *outputs, broken])[0]
        self.assertEqual(good, [set()] * 3, self.reports[0][:3])
        self.assertTrue(bad)
