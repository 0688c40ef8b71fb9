"""The nearest section for as many points as there are sections, against converting both."""
import pathlib
import random

from harness import PROGRAM, Bench

SECTIONS = 100_000


def write_points(path: pathlib.Path, count: int) -> None:
    """Trees all over the area of the generated network."""
    rng = random.Random(1)
    with open(path, "w", encoding="utf-8") as output:
        output.write(
            '<gml:FeatureCollection xmlns="http://www.okstra.de/okstra/2.018.2" '
            'xmlns:gml="http://www.opengis.net/gml/3.2">\n'
        )
        for number in range(count):
            position = f"{rng.uniform(320000, 500000):.3f} {rng.uniform(5600000, 5780000):.3f}"
            output.write(
                f'<gml:featureMember><Baum gml:id="Baum.{number}"><Geometrie_Punktobjekt>'
                f'<gml:Point gml:id="P.{number}" srsName="urn:adv:crs:ETRS89_UTM32"><gml:pos>{position}</gml:pos>'
                "</gml:Point></Geometrie_Punktobjekt></Baum></gml:featureMember>\n"
            )
        output.write("</gml:FeatureCollection>\n")


def run(bench: Bench) -> None:
    count = min(bench.size, SECTIONS)
    points = bench.folder / f"trees-{count}.xml"
    write_points(points, count)
    network = bench.dataset("network", count)
    in_degrees = bench.folder / f"trees-{count}.ttl"
    bench.once([PROGRAM, "convert", "-q", points, "--crs", "CRS84", "-o", in_degrees])
    for case, trees in (("one CRS", points), ("two CRSs", in_degrees)):
        link = ["link", "nearest", "-q", "--from", "Baum", "--to", "Abschnitt"]
        peer, ours = bench.measure(
            [PROGRAM, "convert", "-q", points, network, "-s", bench.schema],
            [PROGRAM, *link, trees, network, "-s", bench.schema],
        )
        bench.report(f"link nearest, {count} to {count}, {case}", ours, "convert", peer, "at most 10")
