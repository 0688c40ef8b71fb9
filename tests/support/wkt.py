"""WKT as lists of points, and distances between such lists."""
import math
import re

EPSG = "<http://www.opengis.net/def/crs/EPSG/0/"


def paths(wkt):
    """Each point, line and ring, as a list of tuples."""
    return [
        [tuple(map(float, point.split())) for point in inner.split(",")] for inner in re.findall(r"\(([^()]+)\)", wkt)
    ]


def points(wkt):
    return [point for path in paths(wkt) for point in path]


def distance_to_segment(point, a, b):
    dx, dy = b[0] - a[0], b[1] - a[1]
    x, y = point[0] - a[0], point[1] - a[1]
    part = min(1, max(0, (x * dx + y * dy) / (dx * dx + dy * dy))) if dx or dy else 0
    return math.hypot(x - part * dx, y - part * dy)


def strays(ours, theirs, tolerance):
    """The first vertex of the one list of paths that is further than the tolerance from the other, or None."""
    segments = [pair for path in theirs for pair in zip(path, path[1:] + path[-1:])]
    start = 0
    for point in (point for path in ours for point in path):
        # Neighbours mostly match neighbours.
        order = ((start + step) % len(segments) for step in range(len(segments)))
        start = next((i for i in order if distance_to_segment(point, *segments[i]) <= tolerance), None)
        if start is None:
            return point
    return None


def area(wkt):
    """Of a single polygon."""
    rings = [[(x - ring[0][0], y - ring[0][1]) for x, y, *_ in ring] for ring in paths(wkt)]
    sizes = [abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(ring, ring[1:]))) / 2 for ring in rings]
    return sizes[0] - sum(sizes[1:])
