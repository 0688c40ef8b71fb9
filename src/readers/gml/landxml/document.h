/* Declares the state and the functions that the files for LandXML share. */
#ifndef READERS_GML_LANDXML_DOCUMENT_H
#define READERS_GML_LANDXML_DOCUMENT_H

#include "geometry/alignment/messages.h"
#include "readers/gml/landxml/landxml.h"

/* The points or the faces of one surface, or one group of CgPoints. All but the first are put aside. */
typedef struct LongList {
    const char *item_name;
    uint32_t kept;   /* in the frame */
    uint32_t aside;  /* in the spill */
    uint64_t offset; /* of the first one there */
    Text owner;      /* the path of the parent's object; absent until that is bound */
    Value following; /* the next value to be handed on, without its content */
} LongList;

/* The units and the CRS. */
typedef struct LandXmlFrame {
    double metres;      /* in the unit of lengths; NAN for a unit that we do not know */
    double height_unit; /* in that of lengths; NAN likewise */
    double scale;       /* from the unit of lengths to the CRS's */
    AlignmentCrs crs;
} LandXmlFrame;

struct LandXml {
    GmlReader *reader;
    Arena arena;
    Map paths;  /* of the objects that may get a geometry, by the addresses of their elements */
    Map points; /* a NamedPoint for each CgPoint, once one has been asked for */
    bool has_indexed_points;
    LandXmlFrame frame;
    AlignmentNotes notes;
    ARRAY(LongList *) lists;
    Map lists_by_parent; /* by where the element that holds them is, in bytes from the start of the root */
    Spill aside;
};

/* One alignment while it is being read. Coordinates are easting first, in the file's unit of lengths. */
typedef struct AlignmentDraft {
    LandXml *document;
    const Element *element;
    Arena *arena;
    Alignment axis;
    ARRAY(ProfilePoint) vertices; /* the heights of its points, if it consists of straight lines */
    const char *station_misfit;   /* for a note; NULL if the elements state no other stations */
    bool has_curves;
    bool has_raised_points; /* some height is not 0, which programs also write for none */
} AlignmentDraft;

/* elements.c */

bool landxml_is(const Element *element, const char *name);
/* Trimmed, or absent. Takes NULL. */
Text landxml_attribute(const Element *element, const char *name);
/* NAN if the attribute is missing, or is no finite number. */
double landxml_number(const Element *element, const char *name);
/* Takes the next word off the text. NAN if there is none, or it is no number. */
double landxml_take_number(Text *text);

/* points.c */

/* The coordinates of a point element as they are written, there or in the CgPoint that it refers to. Empty if
 * there are none. Takes NULL. */
Text landxml_coordinates(LandXml *document, const Element *point);
/* The same for the name of a CgPoint. */
Text landxml_coordinates_of(LandXml *document, Text name);

/* frame.c */

LandXmlFrame landxml_read_frame(GmlReader *reader, const Element *root);

/* horizontal.c */

/* Fills `axis`, and `vertices`. */
AlignmentFault landxml_read_axis(AlignmentDraft *draft);

/* vertical.c */

AlignmentFault landxml_read_profile(Profile *profile, const AlignmentDraft *draft, const Element *design,
                                    AlignmentSubject subject);
/* The heights that the points of the axis itself have. Empty if they give none. */
Profile landxml_profile_of_vertices(const AlignmentDraft *draft);

/* alignments.c */

/* Hands on the geometries of an Alignment element, and those of its cross-sections. */
void landxml_draw_alignment(LandXml *document, const Element *element);

/* lists.c */

/* Reads the list's item at or after `offset`, and moves that on. NULL if the temporary file fails. */
const Element *landxml_read_item(LandXml *document, const LongList *list, uint64_t *offset, Arena *arena);
/* For an object that may be the owner of a LongList. */
void landxml_join_list(LandXml *document, const Element *element, const Object *object, Value *values);
void landxml_deliver_lists(LandXml *document);

#endif
