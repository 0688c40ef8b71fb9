/* This file builds the rows of an answer, and inspects the terms in them. */
#include "query/answer.h"

#include "base/map.h"
#include "base/number.h"

AnswerRow answer_add_row(Answer *answer, Arena *arena)
{
    AnswerRow row = arena_zeroed(arena, (answer->columns.count + 1) * sizeof *row);
    ARRAY_PUSH(arena, answer->rows, row);
    return row;
}

void answer_set_columns(Answer *answer, Arena *arena, const char *const *columns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(arena, answer->columns, arena_string(arena, columns[i]));
}

void answer_copy_row(Answer *answer, Arena *arena, const Term *const *cells)
{
    AnswerRow row = answer_add_row(answer, arena);
    for (size_t i = 0; i < answer->columns.count; i++)
        row[i] = cells[i] ? answer_term(arena, cells[i]) : NULL;
}

void answer_replay(const Answer *answer, Context *context, const RowReceiver *receiver)
{
    const bool is_boolean = answer->kind == ANSWER_BOOLEAN;
    receiver->begin(receiver->user, answer->columns.items, is_boolean ? 0 : answer->columns.count);
    if (is_boolean && answer->truth)
        receiver->row(receiver->user, NULL);
    for (size_t i = 0; !is_boolean && i < answer->rows.count && !context_failed(context); i++)
        receiver->row(receiver->user, answer->rows.items[i]);
}

size_t answer_column(const Answer *answer, const char *name)
{
    size_t index = 0;
    while (index < answer->columns.count && !string_is(answer->columns.items[index], name))
        index++;
    return index;
}

void answer_begin_graph(Answer *answer, Arena *arena)
{
    *answer = (Answer){.kind = ANSWER_GRAPH};
    ARRAY_PUSH(arena, answer->columns, "subject");
    ARRAY_PUSH(arena, answer->columns, "predicate");
    ARRAY_PUSH(arena, answer->columns, "object");
}

void answer_add_key(Buffer *key, const Term *const *terms, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (terms[i])
            term_add_ntriples(key, terms[i]);
        buffer_add_char(key, '\n');
    }
}

void answer_drop_repeats(Answer *answer)
{
    Map seen = {0};
    Buffer key = {0};
    size_t kept = 0;
    for (size_t i = 0; i < answer->rows.count; i++) {
        key.length = 0;
        answer_add_key(&key, answer->rows.items[i], answer->columns.count);
        if (map_add(&seen, buffer_text(&key)))
            answer->rows.items[kept++] = answer->rows.items[i];
    }
    answer->rows.count = kept;
    buffer_free(&key);
    map_free(&seen);
}

const Term *answer_term(Arena *arena, const Term *term)
{
    Term *copy = ARENA_NEW(arena, Term);
    copy->kind = term_is_blank(term) ? TERM_BLANK : term->kind;
    copy->text = term->prefix ? text_of(arena_printf(arena, "%s%.*s", term->prefix->iri.data,
                                                     (int)term->text.length, term->text.data))
                              : arena_text(arena, term->text);
    copy->language = arena_string(arena, term->language);
    copy->datatype = term->datatype && !term->language ? answer_term(arena, term->datatype) : NULL;
    if (cell_is(copy->datatype, IRI(xsd, "string")))
        copy->datatype = NULL;
    return copy;
}

bool cell_is(const Term *term, const Term *iri)
{
    return term && term->kind == TERM_IRI && text_starts_with(term->text, iri->prefix->iri.data) &&
           text_equal(text_from(term->text, iri->prefix->iri.length), iri->text);
}

bool cell_has_type(const Term *term, const Term *datatype)
{
    return term && cell_is(term->datatype, datatype);
}

bool cell_number(double *value, const Term *term)
{
    static const char *const numeric[] = {"double",
                                          "integer",
                                          "decimal",
                                          "float",
                                          "long",
                                          "int",
                                          "short",
                                          "byte",
                                          "positiveInteger",
                                          "negativeInteger",
                                          "unsignedLong",
                                          "unsignedInt",
                                          "unsignedShort",
                                          "unsignedByte",
                                          "nonNegativeInteger",
                                          "nonPositiveInteger",
                                          NULL};
    return term && term->datatype && text_starts_with(term->datatype->text, prefix_xsd.iri.data) &&
           text_is_one_of(text_from(term->datatype->text, prefix_xsd.iri.length), numeric) &&
           number_parse(value, term->text);
}
