/* This file builds the rows of an answer, and inspects and orders the terms in them. */
#include "query/answer.h"

#include "base/map.h"
#include "base/number.h"

#include <stdlib.h>
#include <time.h>

Row answer_add_row(Answer *answer, Arena *arena)
{
    Row row = arena_zeroed(arena, (answer->columns.count + 1) * sizeof *row);
    ARRAY_PUSH(arena, answer->rows, row);
    return row;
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

const Term *answer_literal(Arena *arena, const char *text, const Term *datatype)
{
    const Term literal = term_literal(text_of(text), datatype);
    return answer_term(arena, &literal);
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

static bool seconds_of(double *seconds, const Term *term)
{
    struct tm time = {0};
    const char *rest = cell_has_type(term, IRI(xsd, "dateTime"))
                           ? strptime(term->text.data, "%Y-%m-%dT%H:%M:%S", &time)
                           : NULL;
    if (!rest)
        return false;
    const size_t length = strspn(rest, ".0123456789");
    double fraction = 0;
    struct tm zone = {0};
    number_parse(&fraction, (Text){rest, length});
    strptime(rest + length, "%z", &zone);
    *seconds = (double)(timegm(&time) - zone.tm_gmtoff) + fraction;
    return true;
}

/* The order of terms of different kinds. */
typedef enum SortRank {
    RANK_UNBOUND,
    RANK_BLANK,
    RANK_IRI,
    RANK_NUMBER,
    RANK_INSTANT,
    RANK_OTHER_LITERAL
} SortRank;

/* Sets `value` for a number or an instant. */
static SortRank rank(double *value, const Term *term)
{
    if (!term)
        return RANK_UNBOUND;
    if (term->kind != TERM_LITERAL)
        return term->kind == TERM_IRI ? RANK_IRI : RANK_BLANK;
    if (cell_number(value, term))
        return RANK_NUMBER;
    return seconds_of(value, term) ? RANK_INSTANT : RANK_OTHER_LITERAL;
}

int cell_compare(const Term *a, const Term *b)
{
    double x = 0, y = 0;
    const SortRank rank_a = rank(&x, a), rank_b = rank(&y, b);
    if (rank_a != rank_b || !a || !b)
        return (int)rank_a - (int)rank_b;
    /* Beyond 2^53, different integers such as long identifiers become the same double. */
    if (rank_a == RANK_NUMBER && x == y && (x > 0x1p53 || x < -0x1p53))
        return x > 0 ? strverscmp(a->text.data, b->text.data) : strverscmp(b->text.data, a->text.data);
    if (rank_a == RANK_NUMBER || rank_a == RANK_INSTANT)
        return (x > y) - (x < y);
    return strcmp(a->text.data, b->text.data);
}
