"""Files of formats that we do not read are named as what they are. GDAL makes the samples."""
import subprocess
import tarfile

from support.case import EXAMPLE, EXAMPLE_SCHEMA, Case

POINT = (
    '{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "Eiche"},'
    ' "geometry": {"type": "Point", "coordinates": [9, 51]}}]}'
)
NAMES = {
    "p.xlsx": "an Excel workbook",
    "p.ods": "an OpenDocument spreadsheet",
    "p.shp": "an ESRI Shapefile",
    "p.gpkg": "a GeoPackage",
    "p.sqlite": "SQLite",
    "p.fgb": "FlatGeobuf",
    "p.kml": "KML",
    "p.gpx": "GPX",
    "p.dxf": "DXF",
    "p.csv": "CSV",
    "p.geojson": "GeoJSON",
}


class Foreign(Case):
    def make(self, name):
        source = self.write("source/point.json", POINT)
        subprocess.run(["ogr2ogr", name, source], cwd=self.folder, check=True, capture_output=True)
        return name

    def test_each_format_is_named_with_the_way_out(self):
        for file, name in NAMES.items():
            with self.subTest(file):
                self.assertRegex(self.refused("convert", self.make(file)), f"^{file}: error: it is .*{name}.*ogr2ogr")
        for part in ("p.dbf", "p.prj", "p.shx"):
            self.assertRegex(self.refused("validate", part), "Shapefile.*ogr2ogr")

    def test_the_way_out_works(self):
        for file in ("p.xlsx", "p.shp", "p.gpkg", "p.geojson"):
            subprocess.run(["ogr2ogr", "-f", "GML", "out.gml", self.make(file)], cwd=self.folder, check=True)
            self.assertIn(b'"Eiche"', self.run_program("convert", "out.gml"))

    def test_a_workbook_is_known_by_its_content_wherever_it_is_given(self):
        content = (self.folder / self.make("p.xlsx")).read_bytes()
        self.write("renamed", content)
        for arguments in (
            ["convert", "renamed"],
            ["convert", "-"],
            ["query", "sections", "renamed"],
            ["query", "renamed", EXAMPLE],
            ["ontology", "renamed"],
            ["schema", "add", "renamed"],
            ["convert", EXAMPLE, "-s", EXAMPLE_SCHEMA, "--profile", "renamed"],
            ["link", "mapped", EXAMPLE, "--mapping", "renamed"],
            ["align", EXAMPLE_SCHEMA, "renamed"],
            ["align", "--reviewed", "renamed"],
            ["align", EXAMPLE_SCHEMA, EXAMPLE_SCHEMA, "--dictionary", "renamed"],
        ):
            with self.subTest(arguments):
                self.assertRegex(self.refused(*arguments, input=content), "an Excel workbook.*save it as CSV")

    def test_members_of_a_folder_are_named_as_they_are_passed_over(self):
        self.write("folder/netz.xml", EXAMPLE.read_bytes())
        self.make("folder/p.xlsx")
        self.make("folder/p.kml")
        self.assertEqual(self.run_program("convert", "folder"), self.run_program("convert", "folder/netz.xml"))
        self.run_program("convert", "folder")
        self.assertIn("folder/p.xlsx: note: passed over: it is an Excel workbook", self.log)
        self.assertIn("folder/p.kml: note: passed over: it is a KML file", self.log)

    def test_other_archives(self):
        for mode in ("", "gz", "bz2", "xz"):
            with tarfile.open(self.folder / "a", f"w:{mode}") as archive:
                archive.add(EXAMPLE, "netz.xml")
            self.assertIn("unpack it first", self.refused("convert", "a"))
