/* The bounding box of a geometry literal: all that the spatial index needs to know of it. A back end may keep
 * these records, so that no literal has to be read for the index; see `geometry_boxes` in GraphMethods. */
#ifndef GRAPH_GEOMETRY_BOX_H
#define GRAPH_GEOMETRY_BOX_H

#include "geometry/box.h"
#include "graph/dictionary.h"

/* Stores keep these numbers. */
typedef enum GeometryBoxKind {
    BOX_PLACED = 0,
    BOX_EMPTY = 1,
    BOX_MALFORMED = 2
} GeometryBoxKind;

typedef struct GeometryBox {
    TermId id;
    GeometryBoxKind kind;
    Text crs;        /* if it is placed: a name for crs_find, mostly the literal's own; else empty */
    BoundingBox box; /* if it is placed: of the first two coordinates, as they are written; else zero */
} GeometryBox;

/* The record lives during the call only. */
typedef void GeometryBoxHandler(void *user, const GeometryBox *box);

/* Whether terms of this form are geo:wktLiterals or geo:gmlLiterals. */
bool form_is_geometry(const TermForm *form);

typedef struct BoxScanner BoxScanner;

BoxScanner *box_scanner_new(void);
/* Takes NULL. */
void box_scanner_free(BoxScanner *scanner);
/* The term's form must be a geometry's. The name of the CRS is valid as long as the term's text and the
 * scanner are. */
GeometryBox box_scanner_scan(BoxScanner *scanner, TermId id, StoredTerm term);

#endif
