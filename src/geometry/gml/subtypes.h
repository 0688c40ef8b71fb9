/* Recognises the geometries that an application schema derives from GML's, such as aixm:ElevatedPoint. Their
 * names say nothing to us, so each element gets a twin of its name that has the tag of its base. */
#ifndef GEOMETRY_GML_SUBTYPES_H
#define GEOMETRY_GML_SUBTYPES_H

#include "geometry/gml/names.h"

/* What a schema says of a name: the GML geometry that it derives from, such as "Point". "" for a class that
 * is no geometry, and NULL for a name that the schema lacks. */
typedef const char *GeometryBaseFinder(void *user, const QualifiedName *name);

/* Learns, once for each name, that an element is taken for a straight line only because it holds positions.
 * `doubtful` means that its name or its place suggests a curve. */
typedef void LineGuessHandler(void *user, const Element *element, bool doubtful);

/* Set the first four, and zero the rest. */
typedef struct SubtypeTagger {
    Arena *lasting;                /* for the twins */
    GeometryBaseFinder *find_base; /* may be NULL */
    LineGuessHandler *on_guess;    /* may be NULL */
    void *user;
    Map twins;
    Map guessed;
} SubtypeTagger;

void subtype_tagger_free(SubtypeTagger *tagger);

/* Without a schema, only such a child makes its parent a subtype. */
static inline bool gml_suggests_subtype(const Element *parent, const Element *child)
{
    return gml_is_shape_content(child) && parent->name->kind != NAMESPACE_GML;
}

/* A copy of the tree in which the subtypes are geometries. */
const Element *gml_tag_subtypes(SubtypeTagger *tagger, Arena *arena, const Element *tree);

#endif
