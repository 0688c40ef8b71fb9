/* What the properties of a model are in the portable vocabulary. */
#ifndef MODEL_PORTABLE_MODEL_H
#define MODEL_PORTABLE_MODEL_H

#include "model/model.h"
#include "model/portable.h"

/* What portable_property says of the IRI that the property has in that version. */
PortableProperty portable_property_of(const Renames *renames, const Property *property, Version version);

/* The newest unit of one of the measures in model/measures.h. NULL for any other property. */
const char *portable_unit(const Property *property);
/* The type of a property's literals, once those of that version are in the newest unit. */
LiteralType portable_literal(const Property *property, Version version);

#endif
