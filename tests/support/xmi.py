"""Small UML models in the form that Enterprise Architect exports. An element's id is its name."""
from xml.sax.saxutils import quoteattr

from support.case import BASE


def attribute(name, type, lower=1, upper=1, extra="", tag="ownedAttribute"):
    named = f' name="{name}"' if name else ""
    return (
        f'<{tag} xmi:type="uml:Property"{named} {extra}><type xmi:idref="{type}"/>'
        f'<lowerValue value="{lower}"/><upperValue value="{upper}"/></{tag}>'
    )


def classifier(name, *content, parents=(), kind="Class", extra=""):
    generalizations = "".join(f'<generalization general="{parent}"/>' for parent in parents)
    return (
        f'<packagedElement xmi:type="uml:{kind}" xmi:id="{name}" name="{name}" {extra}>'
        f'{generalizations}{"".join(content)}</packagedElement>\n'
    )


def element(name, stereotype="", content="", documentation=""):
    """What EA's extension says of a class."""
    return (
        f'<element xmi:idref="{name}" xmi:type="uml:Class" name="{name}">'
        f'<properties stereotype="{stereotype}" documentation={quoteattr(documentation)}/>{content}</element>\n'
    )


def side(tag, type, role="", multiplicity="", navigable=True, content=""):
    return (
        f'<{tag} xmi:idref="{type}"><model name="{type}"/><role name="{role}"/><type multiplicity="{multiplicity}"/>'
        f'<modifiers isNavigable="{str(navigable).lower()}"/>{content}</{tag}>'
    )


def connector(name, source, target, content=""):
    return f'<connector xmi:idref="{name}">{source}{target}<properties ea_type="Association"/>{content}</connector>\n'


def xmi(*classes, elements="", connectors="", namespace=BASE, package="Package", encoding="UTF-8"):
    """The first class is on line 3."""
    tag = f'<tag name="targetNamespace" value="{namespace}#NOTES#Default: FIXME"/>' if namespace else ""
    return (
        f'<?xml version="1.0" encoding="{encoding}"?>\n<xmi:XMI xmlns:xmi="http://schema.omg.org/spec/XMI/2.1" '
        'xmlns:uml="http://schema.omg.org/spec/UML/2.1"><uml:Model xmi:type="uml:Model" name="EA_Model">'
        f'<packagedElement xmi:type="uml:Package" xmi:id="EAPK_{package}" name="{package}">\n{"".join(classes)}'
        f'</packagedElement></uml:Model><xmi:Extension><elements><element xmi:idref="EAPK_{package}" '
        f'xmi:type="uml:Package"><tags>{tag}</tags></element>\n{elements}</elements>'
        f"<connectors>{connectors}</connectors></xmi:Extension></xmi:XMI>\n"
    ).encode(encoding)
