/* The positions of an OKSTRA object are resolved into spans, and its geometry is made of those. */
#ifndef DERIVE_SPANS_H
#define DERIVE_SPANS_H

#include "derive/derivation.h"

/* A place on a section, in metres. */
typedef struct Station {
    double station;
    double offset; /* to the right */
    double height;
} Station;

/* A point or a piece of one version of a section, or else a geometry that a part of the object has. */
typedef struct Span {
    Period period;              /* in which the object lies here */
    const ObjectFacts *carrier; /* the section, or that part */
    Station from;
    Station to;
    bool is_point;
    Geometry *own; /* the part's point or line; NULL on a section */
} Span;

typedef ARRAY(Span) Spans;

/* Sets the result from the spans that make up the object's last state. There is at least one span. */
bool spans_draw(Derivation *derivation, const ObjectFacts *object, const Spans *spans);

/* Cuts the span from its section. NULL, with a problem, if it does not lie on it. */
Geometry *section_cut(Derivation *derivation, const Span *span);

#endif
