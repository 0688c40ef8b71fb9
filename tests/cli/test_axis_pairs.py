"""The ready query that pairs an OKSTRA Achse with its alignments."""
import csv

from cli import test_ifc, test_landxml
from cli.test_ifc_alignments import Model
from support.case import BASE, EXAMPLE, EXAMPLE_SCHEMA, ROOT, Case
from support.step import exchange

NAME = "Ortsumgehung Westheim"
QUERY = ROOT / "queries/axis-and-ifc-alignment.rq"


def ifc_41():
    line = "IFCLINESEGMENT2D(@,1.7,200.)"
    return exchange(
        test_ifc.on_map("EPSG:25832", 412000, 5760000),
        test_ifc.alignment(1, line, (0.004, -0.004), NAME),
        test_ifc.alignment(2, line, (0, 0.5), NAME),
        test_ifc.alignment(3, line, (0, 0), "Nordvariante"),
        test_ifc.alignment(4, line, (0, 0), NAME).replace(f"'{NAME}',$", f"$,'{NAME}'"),
        schema="'IFC4x1'",
    )


def ifc_43(schema):
    model = Model(schema)
    model.nest(model.add(f"IFCALIGNMENT('id',$,'{NAME}',$,$,$,$,$)"), [model.horizontal()])
    return exchange(*model.records, test_ifc.on_map("EPSG:25832", 412000, 5760000), schema=f"'{schema}'")


def landxml():
    heights = test_landxml.profile("<PVI>1050 1</PVI><PVI>1100 2</PVI>")
    return test_landxml.landxml(
        *(
            test_landxml.alignment(test_landxml.line(f"5760000 {east}", f"5760100 {east}"), heights, name=NAME)
            for east in (412000, 412001)
        )
    )


class Pairs(Case):
    def test_by_name_and_start_point_in_every_format(self):
        files = {"old.ifc": ifc_41(), "rc.ifc": ifc_43("IFC4X3_RC3"), "add.ifc": ifc_43("IFC4X3_ADD2")}
        files["land.xml"] = landxml()
        data = [EXAMPLE, *(self.write(*file) for file in files.items()), "--base", BASE]
        expected = [
            {"name": NAME, "axis": BASE + "netz/Achse.1", "alignment": BASE + path}
            for path in ("add/1", "land/~root/Alignments/1", "old/1", "old/4", "rc/1")
        ]
        schemas = ("-s", EXAMPLE_SCHEMA, "-s", self.write("ifc.exp", test_ifc.SCHEMA))
        for options in ((), (*schemas, "--crs", "CRS84"), ("--crs", "EPSG:4258")):
            table = self.run_program("query", QUERY.stem, *data, *options, "-f", "csv").decode()
            self.assertEqual(list(csv.DictReader(table.splitlines())), expected)
            turtle = self.run_program("convert", *data, *options, "--preset", "portable")
            self.assertEqual(self.oxigraph(turtle, query=QUERY.read_text()), expected)
