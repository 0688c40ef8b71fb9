/* This file writes the answer to CONSTRUCT or DESCRIBE through one of the RDF writers. Only the prefixes that
 * are used get declared: those of the first triples at the top, and any other where it is first needed. */
#include "query/results.h"

enum {
    TRIPLES_AHEAD = 1000
};

typedef struct RdfState {
    Sink *sink;
    Map declared; /* by the address of the Prefix */
} RdfState;

static Term shortened(ResultWriter *writer, const Term *term)
{
    RdfState *state = writer->state;
    const Term split = prefixes_split(writer->prefixes, term);
    if (split.prefix && map_add(&state->declared, KEY_OF(split.prefix)))
        sink_prefix(state->sink, split.prefix);
    return split;
}

static void begin_rdf(ResultWriter *writer)
{
    RdfState *state = writer->state;
    state->sink = writer->format->new_rdf_writer(writer->context, writer->out);
    for (size_t i = 0; i < writer->ahead.rows.count; i++) {
        AnswerRow row = writer->ahead.rows.items[i];
        for (size_t position = 0; position < POSITION_COUNT; position++)
            shortened(writer, row[position]);
        if (row[OBJECT]->datatype)
            shortened(writer, row[OBJECT]->datatype);
    }
}

static void write_triple(ResultWriter *writer, const Term *const *cells)
{
    const RdfState *state = writer->state;
    const Term subject = shortened(writer, cells[SUBJECT]);
    const Term predicate = shortened(writer, cells[PREDICATE]);
    Term object = shortened(writer, cells[OBJECT]);
    Term datatype;
    if (object.datatype) {
        datatype = shortened(writer, object.datatype);
        object.datatype = &datatype;
    }
    sink_triple(state->sink, &subject, &predicate, &object);
}

static void end_rdf(ResultWriter *writer)
{
    const RdfState *state = writer->state;
    sink_finish(state->sink);
}

static void release_rdf(ResultWriter *writer)
{
    RdfState *state = writer->state;
    o2r_sink_free(state->sink);
    map_free(&state->declared);
}

const ResultMethods rdf_results = {.rows_ahead = TRIPLES_AHEAD,
                                   .state_size = sizeof(RdfState),
                                   .begin = begin_rdf,
                                   .row = write_triple,
                                   .end = end_rdf,
                                   .release = release_rdf};
