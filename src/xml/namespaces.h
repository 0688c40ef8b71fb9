/* Lists the XML namespaces that get special treatment, and defines OKSTRA version numbers. */
#ifndef XML_NAMESPACES_H
#define XML_NAMESPACES_H

#include "base/text.h"

typedef enum NamespaceKind {
    NAMESPACE_OTHER,
    NAMESPACE_OKSTRA,
    NAMESPACE_GML,
    NAMESPACE_WFS,
    NAMESPACE_XLINK,
    NAMESPACE_XSI,
    NAMESPACE_XSD,
    NAMESPACE_XML,
    NAMESPACE_ISO /* the ISO 19139 schemas that GML imports */
} NamespaceKind;

enum {
    VERSION_DIGITS = 4
};

/* Four digits, as in the RDF namespace: "2018" for 2.018.2. Empty where unknown. */
typedef struct Version {
    char digits[VERSION_DIGITS + 1];
} Version;

/* What all OKSTRA versions and their sub-namespaces are called inside a model, so that the model of one
 * version also serves the data of its neighbours. */
#define OKSTRA_SPACE "okstra"

NamespaceKind namespace_kind(const char *uri);
/* Of an OKSTRA XML namespace or an okstraOWL one. */
Version namespace_version(const char *uri);
/* The model's name for the namespace: OKSTRA_SPACE, or the URI itself. */
const char *namespace_space(const char *uri);

#endif
