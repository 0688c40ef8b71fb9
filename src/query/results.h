/* These functions write an answer in the formats of SPARQL results, as RDF, as GeoJSON, or as a table. */
#ifndef QUERY_RESULTS_H
#define QUERY_RESULTS_H

#include "base/context.h"
#include "geometry/wkt_reader.h"
#include "query/answer.h"

typedef struct ResultWriter {
    Context *context;
    Buffer *out;
    const Prefixes *prefixes;
    bool for_spreadsheets; /* text that would be taken for a formula gets an apostrophe */
    size_t apostrophes;
} ResultWriter;

typedef struct ResultFormat {
    const char *name;
    const char *title; /* NULL where the pages do not offer it */
    const char *extension;
    const char *media_type;
    void (*write)(ResultWriter *writer, const Answer *answer);
    bool is_rdf;
} ResultFormat;

/* The preferred ones first. Ends with a NULL name. */
extern const ResultFormat result_formats[];

/* NULL if there is none of that name. */
const ResultFormat *result_format(const char *name);

void results_write_table(ResultWriter *writer, const Answer *answer);
void results_write_geojson(ResultWriter *writer, const Answer *answer);

void json_add_string(Buffer *out, Text text);
/* For text and attribute values in XML and HTML. Control characters that XML cannot hold become U+FFFD. */
void markup_add_text(Buffer *out, Text text);
/* For people: a computed 5.0E0 is 5, and a long geometry is cut. */
const char *results_show_literal(Arena *arena, const Term *literal);

bool cell_is_wkt(const Term *term);
/* A row's geometry in longitude and latitude. NULL where it is malformed, or has no known place on earth. */
const Geometry *cell_on_earth(GeometryLiteral *literal, Arena *arena, CrsRegistry *registry,
                              const Term *term);

#endif
