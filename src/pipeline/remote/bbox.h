/* The box by which a user chooses features, and how it is put to a WFS. */
#ifndef PIPELINE_REMOTE_BBOX_H
#define PIPELINE_REMOTE_BBOX_H

#include "geometry/geometry.h"
#include "pipeline/remote/capabilities.h"

/* x is the easting or longitude, whatever the order of the CRS. */
typedef struct ChosenBox {
    Vector lower, upper;
    const char *crs_name; /* NULL where the user named none */
} ChosenBox;

/* Reports what is wrong with the text. */
bool bbox_parse(ChosenBox *box, Arena *arena, Context *context, const char *text);
/* The value of BBOX for the type: in a CRS that it is offered in, and in that CRS's axis order. NULL after an
 * error. */
const char *bbox_for_type(Arena *arena, Context *context, Place place, const ChosenBox *box,
                          const FeatureType *type);

#endif
