"""Small GML documents, written with GML as the default namespace of their geometries."""
from support.case import okstra

UTM = "EPSG:25832"
SQUARE = "0 0 4 0 4 4 0 4 0 0"


def document(*geometries, crs=UTM, version="/3.2"):
    """Features F0, F1 and so on. The geometries use GML as their default namespace."""
    members = (
        f'<x:F xmlns:x="urn:x" gml:id="F{i}"><x:shape xmlns="http://www.opengis.net/gml/3.2">{each}</x:shape></x:F>'
        for i, each in enumerate(geometries)
    )
    header = f'<gml:boundedBy><gml:Envelope srsName="{crs}"><gml:pos>0 0</gml:pos><gml:pos>1 1</gml:pos>'
    text = okstra(*members, header=header + "</gml:Envelope></gml:boundedBy>" if crs else "")
    return text.replace("/gml/3.2", "/gml" + version)


def tag(name, *content):
    return f"<{name}>{''.join(content)}</{name.split()[0]}>"


def line(positions, name="LineString"):
    return tag(name, tag("posList", positions))


def polygon(positions, name="Polygon", attributes=""):
    return tag(name, tag("exterior", tag("LinearRing", tag("posList" + attributes, positions))))


def curve(*segments):
    return tag("Curve", tag("segments", *segments))


def point(position, attributes=""):
    return tag("Point " + attributes, tag("pos", position))
