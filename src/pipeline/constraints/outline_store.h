/* Keeps the geometries that functions read, with true arcs and rounded coordinates, which WKT cannot hold.
 * They wait in a temporary file. */
#ifndef PIPELINE_CONSTRAINTS_OUTLINE_STORE_H
#define PIPELINE_CONSTRAINTS_OUTLINE_STORE_H

#include "geometry/topology/outlines.h"
#include "object/id_index.h"
#include "object/transferred.h"

/* The same for two geometries whose vertices and arcs are the same after rounding, heights included. */
typedef struct Fingerprint {
    uint8_t bytes[16];
} Fingerprint;

typedef struct OutlineStore {
    IdIndex index;
    Spill parts;
    Linework linework;
} OutlineStore;

void outline_store_init(OutlineStore *store, Context *context);
void outline_store_free(OutlineStore *store);
void outline_store_add(OutlineStore *store, Text path, const TransferredGeometry *geometry);
/* Adds the parts of a geometry to the outlines. False if the store lacks it. */
bool outline_store_load(Outlines *outlines, OutlineStore *store, Text path);
/* False if the store lacks the geometry. */
bool outline_store_fingerprint(Fingerprint *fingerprint, OutlineStore *store, Text path);

#endif
