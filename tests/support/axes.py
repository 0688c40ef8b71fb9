"""One axis with heights, computed here in small steps, for the tests of each format that can hold it."""
import math

from support.case import BASE, Case
from support.graph import Graph
from support.wkt import distance_to_segment

# Length, curvature at the start and at the end (positive to the left), and kind.
ELEMENTS = (
    (50, 0, 0, "line"),
    (60, 0, 1 / 100, "clothoid"),
    (40, 1 / 100, 1 / 100, "arc"),
    (50, 1 / 100, 0, "bloss"),
    (30, -1 / 80, -1 / 80, "arc"),
)
START, FIRST_STATION, LAST_STATION = (500000, 5700000), 1000, 1230
STEPS_PER_METRE = 20


def trace():
    """The easting, northing and direction at each whole station."""
    (x, y), direction = START, 0.3
    poses = {FIRST_STATION: (x, y, direction)}
    for length, first, last, kind in ELEMENTS:
        steps = length * STEPS_PER_METRE
        for step in range(steps):
            t = (step + 0.5) / steps
            turn = (first + (last - first) * (3 * t**2 - 2 * t**3 if kind == "bloss" else t)) / STEPS_PER_METRE
            x += math.cos(direction + turn / 2) / STEPS_PER_METRE
            y += math.sin(direction + turn / 2) / STEPS_PER_METRE
            direction += turn
            if (step + 1) % STEPS_PER_METRE == 0:
                poses[max(poses) + 1] = (x, y, direction)
    return poses


POSES = trace()


def stationed():
    """Each element after the stations of its start and its end."""
    station = FIRST_STATION
    for element in ELEMENTS:
        yield station, station + element[0], *element
        station += element[0]


def beside(station, left=0):
    x, y, direction = POSES[station]
    return x - left * math.sin(direction), y + left * math.cos(direction)


# The grades are 2% and -3%, and a parabola of the radius 1600 and the length 80 rounds the crest.
CREST = ((1000, 100), (1100, 102), (1230, 98.1))


def crest(station):
    if station > 1140:
        return 102 - 0.03 * (station - 1100)
    return 100 + 0.02 * (station - 1000) - max(0, station - 1060) ** 2 / 3200


def height_at(place, line):
    """That of the nearest point of a 3D line."""
    a, b = min(zip(line, line[1:]), key=lambda pair: distance_to_segment(place, *pair))
    near, far = math.dist(place[:2], a[:2]), math.dist(place[:2], b[:2])
    return a[2] + (b[2] - a[2]) * near / (near + far)


def assert_is_the_axis(case, line, heights=None):
    case.assertLess(math.dist(line[0][:2], beside(FIRST_STATION)), 0.002)
    case.assertLess(math.dist(line[-1][:2], beside(LAST_STATION)), 0.002)
    case.assertEqual({len(point) for point in line}, {3 if heights else 2})
    for station in range(FIRST_STATION, LAST_STATION, 10):
        place = beside(station)
        case.assertLess(min(distance_to_segment(place, *pair) for pair in zip(line, line[1:])), 0.002, station)
        if heights:
            case.assertAlmostEqual(height_at(place, line), heights(station), delta=0.002, msg=station)


class GeometryCase(Case):
    def geometries(self, path, *arguments):
        """Only the triples of GeoSPARQL are parsed, since a terrain has over half a million others."""
        self.run_program("convert", path, "--base", BASE, "-o", "out.nt", *arguments)
        lines = (self.folder / "out.nt").read_bytes().splitlines(keepends=True)
        return Graph.parse(b"".join(line for line in lines if b"/geosparql#" in line), base=BASE)
