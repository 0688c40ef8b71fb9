/* LandXML is read as plain XML by the GML reader, which calls these functions on the way. They add the
 * geometries of the alignments, and keep long lists of points out of memory. */
#ifndef READERS_GML_LANDXML_LANDXML_H
#define READERS_GML_LANDXML_LANDXML_H

#include "readers/gml/reader.h"

/* NULL unless the root is LandXML's. Any namespace will do, because dialects such as Inframodel have their
 * own. */
LandXml *landxml_new(GmlReader *reader, const Element *root);
/* Takes NULL. */
void landxml_free(LandXml *document);

/* For each complete element of the frame. True if it was put aside, and must leave the frame. */
bool landxml_set_aside(LandXml *document, const Element *element, const Element *const *ancestors,
                       size_t depth);
/* For each object, once it has its `values`. */
void landxml_note_object(LandXml *document, const Element *element, const Object *object, Value *values);
/* After the root has been handed on: hands on the geometries, and what was put aside. */
void landxml_finish(LandXml *document);

#endif
