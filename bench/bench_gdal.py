"""Converting, against ogr2ogr's CSV with WKT. Its schema file is deleted first, as for a file that it has not seen."""
import shutil

from harness import PROGRAM, Bench, Command


def run(bench: Bench) -> None:
    output = bench.folder / "gdal"
    for kind, source in (("network", "EPSG:25832"), ("survey", "EPSG:5674")):
        data = bench.dataset(kind)
        ours: Command = [PROGRAM, "convert", "-q", data, "-s", bench.schema, "-f", "ntriples"]
        theirs: Command = ["ogr2ogr", "-q", "-f", "CSV", "-lco", "GEOMETRY=AS_WKT", output, data]
        cases: tuple[tuple[str, list[str], list[str], str], ...] = (
            (kind, [], [], "about 0.1"),
            (f"{kind} in CRS84", ["--crs", "CRS84"], ["-s_srs", source, "-t_srs", "OGC:CRS84"], "at most 0.25"),
        )
        for case, our_flags, their_flags, goal in cases:
            peer = bench.once([*theirs, *their_flags])
            shutil.rmtree(output)
            data.with_suffix(".gfs").unlink(missing_ok=True)
            bench.report(case, bench.measure([*ours, *our_flags])[0], "ogr2ogr", peer, goal)
