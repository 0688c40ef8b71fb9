/* Declares the checks of INTERLIS geometries, which look at the transferred points and the true arcs. */
#ifndef VALIDATE_TRANSFERRED_H
#define VALIDATE_TRANSFERRED_H

#include "object/transferred.h"
#include "validate/validator.h"

/* A geometry under check. */
typedef struct CheckedGeometry {
    Validator *validator;
    const DataFile *file;
    uint32_t line;
    Text path;
} CheckedGeometry;

/* geometries.c */

/* The path of the object that has the geometry. */
Text geometry_owner(Validator *validator, Arena *arena, Text path);
/* A finding on that object. */
void find_in_geometry(const CheckedGeometry *subject, CheckKind check, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* geometry_types.c */

/* Checks kind, dimensions, line forms and ranges. False after a finding. */
bool check_geometry_type(const CheckedGeometry *subject, const TransferredGeometry *geometry);

/* topology.c */

/* Checks its lines and surfaces, and keeps those of an AREA until their basket is complete. */
void check_topology(const CheckedGeometry *subject, const TransferredGeometry *geometry);

#endif
