/* Defines how the EXPRESS schema reader tells the STEP reader, which reads CTE files, about records. */
#ifndef MODEL_EXPRESS_ENCODING_H
#define MODEL_EXPRESS_ENCODING_H

#include "base/buffer.h"
#include "model/model.h"

/* An entity's Description.encoding is this mark, and then two names for each argument of its records: the
 * entity that declares the attribute, and the attribute. */
#define EXPRESS_MARK "EXPRESS"
/* The property of a list that is itself an element of a list. */
#define EXPRESS_ITEM "item"

static inline bool express_has_encoding(const Class *type)
{
    return type->description.encoding.count && string_is(type->description.encoding.items[0], EXPRESS_MARK);
}

/* EXPRESS ignores case, so names are compared in upper case. Adds the name in that form. */
static inline Text express_add_folded(Buffer *buffer, Text name)
{
    for (size_t i = 0; i < name.length; i++) {
        const char c = name.data[i];
        buffer_add_char(buffer, (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c));
    }
    return buffer_text(buffer);
}

/* "Point", "Curve" or "Surface" for the OKSTRA entities that are such a geometry, else NULL. */
const char *express_okstra_geometry(const char *entity);
/* The version in a text such as "OKSTRA 1.014"; empty if there is none. */
Version express_okstra_version(Text text);

#endif
