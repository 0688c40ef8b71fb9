/* Recognises well-known XML namespaces, and reads the OKSTRA version out of a namespace URI. */
#include "xml/namespaces.h"

#include "base/memory.h"

Version namespace_version(const char *uri)
{
    static const char *const starts[] = {"schema.okstra.de/", "www.okstra.de/okstra/",
                                         "www.okstra.de/namespaces/okstra/", "okstraowl.org/def/"};
    Version version = {{0}};
    Text rest = text_of(uri);
    if (!text_starts_with(rest, "http://") && !text_starts_with(rest, "https://"))
        return version;
    rest = text_from(rest, text_find(rest, "//") + 2);
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (!text_starts_with(rest, starts[i]))
            continue;
        size_t count = 0;
        for (const char *c = rest.data + strlen(starts[i]); count < VERSION_DIGITS; c++) {
            if (char_is_digit(*c))
                version.digits[count++] = *c;
            else if (*c != '.')
                return (Version){{0}};
        }
        return version;
    }
    return version;
}

NamespaceKind namespace_kind(const char *uri)
{
    static const struct {
        const char *uri;
        bool and_below;
        NamespaceKind kind;
    } known[] = {
        {"http://www.opengis.net/gml", true, NAMESPACE_GML},
        {"http://www.opengis.net/wfs", true, NAMESPACE_WFS},
        {"http://www.w3.org/1999/xlink", false, NAMESPACE_XLINK},
        {"http://www.w3.org/2001/XMLSchema-instance", false, NAMESPACE_XSI},
        {"http://www.w3.org/2001/XMLSchema", false, NAMESPACE_XSD},
        {"http://www.w3.org/XML/1998/namespace", false, NAMESPACE_XML},
        {"http://www.isotc211.org/2005", true, NAMESPACE_ISO},
        {"http://www.w3.org/2001/SMIL20", true, NAMESPACE_ISO},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const size_t length = strlen(known[i].uri);
        if (strncmp(uri, known[i].uri, length) == 0 &&
            (!uri[length] || (known[i].and_below && uri[length] == '/')))
            return known[i].kind;
    }
    return *namespace_version(uri).digits ? NAMESPACE_OKSTRA : NAMESPACE_OTHER;
}

const char *namespace_space(const char *uri)
{
    return *namespace_version(uri).digits ? OKSTRA_SPACE : uri;
}
