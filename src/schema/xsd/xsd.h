/* Reads XML Schema into the model. */
#ifndef SCHEMA_XSD_XSD_H
#define SCHEMA_XSD_XSD_H

#include "model/model.h"
#include "schema/xsd/set.h"

/* Completes the set, and fills an empty model from it. */
bool xsd_read(Model *model, XsdSet *set);

#endif
