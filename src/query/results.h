/* These functions write an answer row by row: in the formats of SPARQL results, as RDF, as GeoJSON, or as a
 * table. */
#ifndef QUERY_RESULTS_H
#define QUERY_RESULTS_H

#include "geometry/wkt_reader.h"
#include "query/answer.h"
#include "rdf/sink.h"

typedef struct ResultWriter ResultWriter;

/* A method that fails reports to the writer's context. All but `row` may be NULL. */
typedef struct ResultMethods {
    size_t rows_ahead; /* that are held back, so that `begin` can look at them */
    size_t state_size;
    void (*truth)(ResultWriter *writer, bool truth); /* the whole answer to ASK, instead of the next three */
    void (*begin)(ResultWriter *writer);
    void (*row)(ResultWriter *writer, const Term *const *cells);
    void (*end)(ResultWriter *writer);
    void (*release)(ResultWriter *writer); /* what `begin` has put into the state */
} ResultMethods;

typedef struct ResultFormat {
    const char *name;
    const char *title; /* NULL where the pages do not offer it */
    const char *extension;
    const char *media_type;
    const ResultMethods *methods;
    Sink *(*new_rdf_writer)(Context *context, Buffer *out); /* NULL unless it is a syntax of RDF */
} ResultFormat;

/* The preferred ones first. Ends with a NULL name. */
extern const ResultFormat result_formats[];

/* NULL if there is none of that name. */
const ResultFormat *result_format(const char *name);

static inline bool result_format_is_rdf(const ResultFormat *format)
{
    return format->new_rdf_writer != NULL;
}

/* Set the first fields, and zero the rest. */
struct ResultWriter {
    Context *context;
    const ResultFormat *format;
    const Prefixes *prefixes;
    Buffer *out;
    Output *output;        /* that `out` belongs to; if NULL, the whole answer stays in `out` */
    bool for_spreadsheets; /* text that would be taken for a formula gets an apostrophe */

    Arena arena;
    Answer ahead; /* the columns, and the rows that were held back */
    bool has_begun;
    uint64_t rows_written;
    void *state; /* of the format; starts zeroed */
};

RowReceiver results_receiver(ResultWriter *writer, AnswerKind kind);
/* Writes the end, unless the context has failed, so that a cut document does not look whole. Frees what the
 * writer holds either way. */
void results_finish(ResultWriter *writer);

extern const ResultMethods json_results, xml_results, csv_results, tsv_results, geojson_results,
    table_results, rdf_results;

void json_add_string(Buffer *out, Text text);
/* For text and attribute values in XML and HTML. Control characters that XML cannot hold become U+FFFD, and
 * then the result is false. */
bool markup_add_text(Buffer *out, Text text);
/* For people: a computed 5.0E0 is 5, and a long geometry is cut. */
Text results_show_literal(Arena *arena, const Term *literal);

bool cell_is_wkt(const Term *term);
/* A row's geometry in longitude and latitude. NULL where it is malformed, or has no known place on earth. */
const Geometry *cell_on_earth(GeometryLiteral *literal, Arena *arena, CrsRegistry *registry,
                              const Term *term);

#endif
