/* Declares the XSD datatypes that literals get, and tells whether a text is a value of one. */
#ifndef MODEL_DATATYPE_H
#define MODEL_DATATYPE_H

#include "base/text.h"

typedef struct Datatype {
    const char *name;     /* in the xsd: namespace */
    const char *box;      /* the class that holds it under --types boxed */
    const char *accessor; /* the box's property */
    bool (*fits)(const struct Datatype *datatype, Text text);
    const char *pattern; /* dates and times: their layout */
    const char *minimum; /* integers: their bounds, or NULL */
    const char *maximum;
    bool numeric;
} Datatype;

extern const Datatype *const datatype_string;

/* By XSD's name. Types with no meaning of their own in RDF (token, ID, QName and so on) are strings. NULL for
 * a name that XSD does not have. */
const Datatype *datatype_find(const char *name);

/* The widest datatype whose box has that name, or NULL. */
const Datatype *datatype_of_box(const char *box);

/* For a text that does not fit: the likely cause in brackets, with a space in front, or "". */
const char *datatype_hint(const Datatype *datatype, Text text);

/* The text must be trimmed. */
static inline bool datatype_fits(const Datatype *datatype, Text text)
{
    return !datatype->fits || datatype->fits(datatype, text);
}

#endif
