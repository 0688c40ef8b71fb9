/* What axis.c finds out about the elements of an Achse, for those who derive more from it. */
#ifndef DERIVE_AXIS_H
#define DERIVE_AXIS_H

#include "derive/derivation.h"
#include "geometry/alignment/messages.h"

/* Each element is an alignment of its own, with one segment. A plane in metres fits a CRS in degrees only
 * over a short way, and the stations may jump from one element to the next. */
typedef struct LaidElement {
    Alignment alignment;
    Position end; /* its main point */
} LaidElement;

/* An Achse whose 2D line has been derived. Its warnings and geometries go straight to the next stage. */
typedef struct LaidAxis {
    Derivation *derivation;
    const ObjectFacts *facts;
    const ObjectHandler *next;
    AlignmentNotes *notes;
} LaidAxis;

/* These hand on a 3D line for each Gradiente, and the points and lines of each Querprofil. The first returns
 * the heights of the axis, which are empty unless it has just one Gradiente. */
Profile derive_gradients(const LaidAxis *axis);
void derive_cross_sections(const LaidAxis *axis, const Profile *heights);

/* What an object has of one kind, itself or through the groups of another kind that it has. Each path is
 * given once. */
Paths axis_members(Derivation *derivation, const ObjectFacts *facts, FactKind kind, FactKind group);
/* The code of an element's type or of a rounding's, wherever its key entry stands. Empty if it has none. */
Text axis_type_code(Derivation *derivation, const ObjectFacts *facts);
/* Completes the node for that owner, and hands it on. */
void axis_deliver(const LaidAxis *axis, const ObjectFacts *owner, const char *suffix, GeometryNode node);

#endif
