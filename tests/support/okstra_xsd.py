"""Small XSDs in the style of OKSTRA's. A property is given as its name and its type."""


def feature(name, *properties):
    return (
        f'<element name="{name}"><complexType><complexContent><extension base="gml:AbstractFeatureType"><sequence>'
        f"{elements(properties)}</sequence></extension></complexContent></complexType></element>"
    )


def data_type(name, *properties):
    return (
        f'<element name="{name}"><complexType><sequence>{elements(properties)}</sequence></complexType></element>'
        f'<complexType name="{name}PropertyType"><sequence><element ref="o:{name}"/></sequence></complexType>'
    )


def measure(name, unit):
    return (
        f'<complexType name="{name}"><simpleContent><extension base="double">'
        f'<attribute name="uom" fixed="{unit}"/></extension></simpleContent></complexType>'
    )


def elements(properties):
    return "".join('<element name="{}" type="{}" maxOccurs="unbounded"/>'.format(*p.split()) for p in properties)


def schema(*components, namespace="http://www.okstra.de/okstra/2.018.2"):
    return (
        f'<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:o="{namespace}" '
        f'xmlns:gml="http://www.opengis.net/gml/3.2" targetNamespace="{namespace}">'
        '<complexType name="KeyValuePropertyType"><simpleContent><extension base="string"/></simpleContent>'
        f'</complexType>{"".join(components)}</schema>'
    )
