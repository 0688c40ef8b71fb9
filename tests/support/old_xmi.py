"""Small UML models in Enterprise Architect's XMI 1.1. A class's id is EAID_ and its name."""
from xml.sax.saxutils import quoteattr


def facts(**values):
    """What the tool says in tagged values. `tags` has the modeller's, which have ids."""
    own = values.pop("tags", {})
    found = [f"<UML:TaggedValue tag={quoteattr(name)} value={quoteattr(value)}/>" for name, value in values.items()]
    found += [f'<UML:TaggedValue tag="{name}" value={quoteattr(value)} xmi.id="t"/>' for name, value in own.items()]
    return f'<UML:ModelElement.taggedValue>{"".join(found)}</UML:ModelElement.taggedValue>'


def attribute(name, type, initial="", **values):
    return (
        f'<UML:Attribute name="{name}"><UML:Attribute.initialValue><UML:Expression body="{initial}"/>'
        f'</UML:Attribute.initialValue><UML:StructuralFeature.type><UML:Classifier xmi.idref="{type}"/>'
        f"</UML:StructuralFeature.type>{facts(**values)}</UML:Attribute>"
    )


def classifier(name, *features, kind="Class", content="", extra="", **values):
    tag = "Interface" if kind == "Interface" else "Class"
    return (
        f'<UML:{tag} name="{name}" xmi.id="EAID_{name}" {extra}>{content}{facts(ea_stype=kind, **values)}'
        f'<UML:Classifier.feature>{"".join(features)}</UML:Classifier.feature></UML:{tag}>\n'
    )


def constraint(name, text):
    return (
        f'<UML:ModelElement.constraint><UML:Constraint name="{name}">{facts(description=text)}</UML:Constraint>'
        "</UML:ModelElement.constraint>"
    )


def generalization(child, parent):
    return f'<UML:Generalization subtype="EAID_{child}" supertype="EAID_{parent}" xmi.id="{child}-{parent}"/>\n'


def end(side, type, name="", multiplicity="", navigable="Navigable", ordered="false", **values):
    style = {"sourcestyle" if side == "source" else "deststyle": f"Derived=0;Navigable={navigable};"}
    return (
        f'<UML:AssociationEnd name="{name}" multiplicity="{multiplicity}" type="EAID_{type}" isOrdered="{ordered}" '
        f'isNavigable="{str(navigable == "Navigable").lower()}">{facts(ea_end=side, **style, **values)}'
        "</UML:AssociationEnd>"
    )


def association(id, *ends, ea_type="Association", **values):
    return (
        f'<UML:Association xmi.id="{id}">{facts(ea_type=ea_type, **values)}'
        f'<UML:Association.connection>{"".join(ends)}</UML:Association.connection></UML:Association>\n'
    )


def package(name, *content):
    return (
        f'<UML:Package name="{name}" xmi.id="EAPK_{name}">{facts(ea_stype="Public", version="1.0")}'
        f'<UML:Namespace.ownedElement>\n{"".join(content)}</UML:Namespace.ownedElement></UML:Package>\n'
    )


def outer_tag(element, name, value):
    return f'<UML:TaggedValue tag="{name}" xmi.id="t" value="{value}#NOTES#Default: x" modelElement="{element}"/>\n'


def xmi(*packages, typed=(), tags="", extensions="", exporter="Enterprise Architect"):
    """`typed` has the names of the types eaxmiid0, eaxmiid1 and so on."""
    types = "".join(f'<UML:DataType xmi.id="eaxmiid{i}" name={quoteattr(name)}/>' for i, name in enumerate(typed))
    return (
        '<?xml version="1.0" encoding="windows-1252"?>\n<XMI xmi.version="1.1" xmlns:UML="omg.org/UML1.3">'
        f"<XMI.header><XMI.documentation><XMI.exporter>{exporter}</XMI.exporter></XMI.documentation></XMI.header>"
        '<XMI.content><UML:Model name="EA Model" xmi.id="MX_EAID_Model"><UML:Namespace.ownedElement>'
        '<UML:Class name="EARootClass" xmi.id="EAID_11111111_5487_4080_A7F4_41526CB0AA00"/>'
        f'{"".join(packages)}{types}</UML:Namespace.ownedElement></UML:Model>{tags}'
        '<UML:Diagram name="Overview" xmi.id="EAID_Overview"><UML:Diagram.element/></UML:Diagram>'
        f"</XMI.content><XMI.extensions>{extensions}</XMI.extensions></XMI>\n"
    ).encode("cp1252")
