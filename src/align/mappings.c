/* This file has the public functions that write mappings and compare them with a reference alignment. */
#include "align/mappings.h"

#include "align/sssom_write.h"
#include "base/memory.h"
#include "rdf/read.h"

void o2r_mappings_free(o2r_mappings *mappings)
{
    if (mappings)
        mapping_set_free(&mappings->set);
    memory_free(mappings);
}

size_t o2r_mappings_count(const o2r_mappings *mappings)
{
    size_t count = 0;
    for (size_t i = 0; i < mappings->set.rows.count; i++)
        if (mappings->set.rows.items[i].review != REVIEW_REJECTED)
            count++;
    return count;
}

o2r_status o2r_mappings_write(o2r_context *context, const char *path, o2r_mappings_format format,
                              o2r_mappings *mappings)
{
    Output *output = NULL;
    if (format != O2R_SSSOM && format != O2R_OAEI_ALIGNMENT)
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "there is no such format of mappings");
    else if (!mappings->reviewed && path && !string_is(path, "-") && sssom_file_holds_decisions(path))
        report_error(context, O2R_BAD_ARGUMENT, (Place){path, 0},
                     "this file holds decisions that would be lost; give it to --reviewed, or remove it");
    else
        output = output_open(context, path);
    if (output && format == O2R_SSSOM)
        sssom_write(output, &mappings->set);
    else if (output)
        oaei_write(output, context, mappings);
    if (!context_failed(context))
        output_commit(output);
    output_close(output);
    return context_end_call(context);
}

o2r_status o2r_mappings_write_rdf(o2r_context *context, o2r_sink *sink, o2r_mappings *mappings)
{
    if (sink_begin_call(sink, context))
        sssom_write_rdf(sink, &mappings->set);
    return sink_end_call(sink, context);
}

static void take_statement(void *user, const Statement *statement)
{
    MappingSet *set = user;
    const Term *const terms[] = {statement->subject, statement->predicate, statement->object};
    const char *iris[3];
    Buffer text = {0};
    for (size_t i = 0; i < 3; i++) {
        text.length = 0;
        term_add_text(&text, terms[i]);
        iris[i] = arena_text(&set->arena, buffer_text(&text)).data;
    }
    buffer_free(&text);
    if (terms[0]->kind == TERM_IRI && terms[2]->kind == TERM_IRI)
        ARRAY_PUSH(&set->arena, set->rows,
                   (Mapping){.subject = iris[0], .predicate = iris[1], .object = iris[2]});
}

static void read_reference(MappingSet *set, Context *context, const char *path)
{
    Input *input = input_open(context, path);
    if (!input)
        return;
    const Sniff sniff = sniff_input(&set->arena, input);
    if (oaei_recognises(&sniff)) {
        oaei_read(set, context, input);
    } else if (sssom_recognises(&sniff)) {
        sssom_read(set, context, input);
    } else if (rdf_recognises(&sniff)) {
        Sink *sink = rdf_handler_sink(context, take_statement, set);
        rdf_read(sink, input);
        o2r_sink_free(sink);
    } else if (!input_refuse_foreign(input)) {
        report_error(context, O2R_BAD_INPUT, (Place){path, 1},
                     "not a reference: expected the OAEI format, SSSOM or RDF");
    }
    input_close(input);
}

/* Adds the set's equivalences to `pairs`, whichever way round they are stated. Returns how many of them
 * are in `others` too. */
static size_t collect_equivalences(Map *pairs, const MappingSet *set, const Map *others)
{
    Buffer key = {0};
    size_t shared = 0;
    for (size_t i = 0; i < set->rows.count; i++) {
        const Mapping *row = &set->rows.items[i];
        if (row->review == REVIEW_REJECTED || relation_of(row->predicate) != RELATION_SAME)
            continue;
        const bool ordered = strcmp(row->subject, row->object) < 0;
        key.length = 0;
        buffer_printf(&key, "%s %s", ordered ? row->subject : row->object,
                      ordered ? row->object : row->subject);
        const bool is_new = map_add(pairs, buffer_text(&key));
        if (is_new && map_get(others, buffer_text(&key)))
            shared++;
    }
    buffer_free(&key);
    return shared;
}

o2r_status o2r_mappings_compare(size_t *correct, size_t *found, size_t *expected, o2r_context *context,
                                const o2r_mappings *mappings, const char *reference)
{
    MappingSet set = {0};
    Map theirs = {0}, ours = {0};
    read_reference(&set, context, reference);
    collect_equivalences(&theirs, &set, &ours);
    *correct = collect_equivalences(&ours, &mappings->set, &theirs);
    *found = ours.count;
    *expected = theirs.count;
    if (theirs.count == 0 && !context_failed(context))
        report_warning(context, (Place){reference, 0}, "the reference holds no equivalence");
    map_free(&theirs);
    map_free(&ours);
    mapping_set_free(&set);
    return context_end_call(context);
}
