"""Writing ISO 10303-21 files, and reading the WKT that comes of them."""
import math
import re


def exchange(*records, schema="'OKSTRA 2.018'"):
    """Each record is on a line of its own, the first on line 8."""
    return (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A test'),'1');\n"
        "FILE_NAME('test.cte','2020-02-03T04:05:06',('Ann','Bo'),(''),'','','');\n"
        f"FILE_SCHEMA(({schema}));\nENDSEC;\nDATA;\n"
        + "".join(f"{record}\n" for record in records)
        + "ENDSEC;\nEND-ISO-10303-21;\n"
    )


def vertices(wkt):
    return [tuple(map(float, position.split())) for position in re.findall(r"[^(),]+(?=[,)])", wkt[wkt.index("(") :])]


def distance_to_line(point, line):
    """In the plane."""
    nearest = math.dist(point[:2], line[0][:2])
    for a, b in zip(line, line[1:]):
        dx, dy = b[0] - a[0], b[1] - a[1]
        share = min(1, max(0, ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy or 1)))
        nearest = min(nearest, math.dist(point[:2], (a[0] + share * dx, a[1] + share * dy)))
    return nearest
