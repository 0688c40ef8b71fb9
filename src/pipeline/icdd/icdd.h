/* Joins the links of ICDD containers (ISO 21597) to the objects of their documents; see docs/icdd.md. A
 * container's files are converted like those of any archive or folder, and this only watches. The functions
 * are listed in the order of their use. */
#ifndef PIPELINE_ICDD_ICDD_H
#define PIPELINE_ICDD_ICDD_H

#include "export/instances.h"
#include "pipeline/inputs.h"

typedef struct IcddContainer IcddContainer;

typedef struct Icdd {
    ARRAY(IcddContainer *) containers;
    Map by_root;  /* the containers, by their normalised folder */
    Map payloads; /* the inputs that are documents, by their normalised path */
    Arena arena;
} Icdd;

/* Stands between a data set's objects and their exporter. */
typedef struct IcddWatch {
    const Icdd *icdd;
    const Exporter *exporter;
    ObjectHandler next;
} IcddWatch;

/* Each folder with an index.rdf among the inputs may be a container. */
void icdd_find(Icdd *icdd, const InputFiles *inputs);
/* As rdf_read, for any RDF input. `source` is what sink_source has been told for it. */
void icdd_read_rdf(Icdd *icdd, Sink *sink, Input *input, const char *path, const char *source);
/* Works out what to look for in each document, and searches those that are RDF. */
void icdd_plan(Icdd *icdd, Context *context);
/* The exporter's handler, with a watch before it where there are documents. Any thread may call this. */
ObjectHandler icdd_watch(IcddWatch *watch, const Icdd *icdd, Exporter *exporter);
/* Writes what the links point to, and tells of those that point nowhere. */
void icdd_write(const Icdd *icdd, Sink *sink);
void icdd_free(Icdd *icdd);

#endif
