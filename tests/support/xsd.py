"""Small GML application schemas, and what their ontologies say."""
NAMESPACE = "http://example.org/test/"


def schema(content, namespace=NAMESPACE):
    return (
        f'<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="{namespace}" xmlns:o="urn:other" '
        f'xmlns:gml="http://www.opengis.net/gml/3.2" targetNamespace="{namespace}" elementFormDefault="qualified">\n'
        '<import namespace="http://www.opengis.net/gml/3.2" schemaLocation="http://schemas.opengis.net/gml.xsd"/>\n'
        f"{content}</schema>"
    )


def feature(name, content="", base="gml:AbstractFeatureType", attributes=""):
    return (
        f'<element name="{name}" type="t:{name}Type"/><complexType name="{name}Type"><complexContent>'
        f'<extension base="{base}"><sequence>{content}</sequence>{attributes}'
        "</extension></complexContent></complexType>"
    )


def restrictions(graph, name):
    return {
        (graph.value(node, "owl:onProperty"), kind, int(count.text))
        for node in graph.values(name, "rdfs:subClassOf")
        for kind in ("owl:cardinality", "owl:minCardinality", "owl:maxCardinality")
        for count in graph.values(node, kind)
    }
