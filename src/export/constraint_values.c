/* Writes the expressions for constants and for the values of paths. It undoes the modelling options, so that
 * a value is a plain literal whether or not it is boxed, and a key value is its code. */
#include "export/constraint_writer.h"

enum {
    /* Parsers of SPARQL have limits of their own, so a deep expression is cut into BINDs. */
    NESTING_PER_BIND = 8,
    MAX_DEPTH = 1000,
    /* Each use of a large enumeration or family of classes repeats all their names. */
    MAX_MEGABYTES = 64
};

static const char *constant(QueryWriter *writer, const Clause *clause)
{
    switch (clause->type) {
    case CLAUSE_BOOLEAN:
        return clause->text;
    case CLAUSE_NUMBER:
        return *clause->text == '-' ? query_format(writer, "(%s)", clause->text) : clause->text;
    case CLAUSE_CLASS:
        return query_iri(writer, vocabulary_class(writer->vocabulary, clause->target));
    case CLAUSE_CALENDAR:
        return query_format(writer, "%s^^xsd:%s", query_string(writer, text_of(clause->text)),
                            clause->datatype->name);
    default:
        return query_string(writer, text_of(clause->text));
    }
}

static const char *rounded(QueryWriter *writer, const char *number, int decimals)
{
    if (decimals == NOT_ROUNDED)
        return number;
    if (decimals == 0)
        return query_format(writer, "ROUND(%s)", number);
    return query_format(writer, "(ROUND(%s * 1%0*d) / 1%0*d)", number, decimals, 0, decimals, 0);
}

/* The hop that gives a path's values. */
static const Hop *last_hop(const Clause *path)
{
    while (path->kind != CLAUSE_STEP)
        path = path->kind == CLAUSE_ALL ? path->extent->element : path->arguments.items[0];
    return &path->routes.items[0].hops[0];
}

static const char *unboxed(QueryScope *scope, Reach *reach, const Properties *forms)
{
    QueryWriter *writer = scope->writer;
    Strings accessors = {0};
    for (size_t i = 0; i < forms->count; i++) {
        const Property *form = forms->items[i];
        if (vocabulary_form(writer->vocabulary, form) != FORM_BOX)
            return reach->variable;
        const Term term = vocabulary_accessor(writer->vocabulary, form->space, form->literal.datatype);
        const char *accessor = query_iri(writer, &term);
        if (!strings_contain(&accessors, accessor))
            ARRAY_PUSH(writer->arena, accessors, accessor);
    }
    return query_follow_verb(scope, reach, query_join(writer, &accessors, "|"))->variable;
}

static const char *literal_value(QueryScope *scope, Reach *reach, const Clause *path)
{
    QueryWriter *writer = scope->writer;
    const Properties forms = query_forms(writer, last_hop(path));
    const char *value = unboxed(scope, reach, &forms);
    const char *datatype = path->datatype ? path->datatype->name : "string";
    if (path->type == CLAUSE_TEXT && !string_is(datatype, "string"))
        return query_format(writer, "STR(%s)", value);
    if (path->type == CLAUSE_NUMBER && !string_is(datatype, "integer"))
        return rounded(writer, value, path->accuracy.decimals[0]);
    return value;
}

/* An extended table has IRIs of its own for the values that it inherits, so only codes can be compared. */
static const char *code_value(QueryScope *scope, Reach *reach, const Clause *path)
{
    QueryWriter *writer = scope->writer;
    const o2r_keys keys = writer->vocabulary->options->keys;
    if (keys == O2R_KEYS_STRINGS)
        return reach->variable;
    const Properties forms = query_forms(writer, last_hop(path));
    Strings tables = {0}, starts = {0};
    for (size_t i = 0; i < forms.count; i++) {
        const Class *table = forms.items[i]->target;
        const char *iri = table ? query_iri(writer, vocabulary_class(writer->vocabulary, table)) : NULL;
        if (iri && !strings_contain(&tables, iri))
            ARRAY_PUSH(writer->arena, tables, iri);
    }
    if (keys == O2R_KEYS_CLASSES) {
        const size_t known = scope->reaches.count;
        reach = query_follow_verb(scope, reach, "a");
        if (scope->reaches.count > known)
            reach->pattern = query_format(writer, "%s\nFILTER(%s NOT IN (%s))", reach->pattern,
                                          reach->variable, query_join(writer, &tables, ", "));
    }
    /* STRAFTER gives "" for all tables but the value's own. */
    for (size_t i = 0; i < tables.count; i++) {
        const Text iri = {tables.items[i] + strlen("<"), strlen(tables.items[i]) - strlen("<>")};
        ARRAY_PUSH(
            writer->arena, starts,
            query_format(writer, "STRAFTER(STR(%s), \"%.*s.\")", reach->variable, (int)iri.length, iri.data));
    }
    const char *code = query_join(writer, &starts, ", ");
    return starts.count == 1 ? code : query_format(writer, "CONCAT(%s)", code);
}

Reach *query_wkt(QueryScope *scope, Reach *geometry)
{
    const o2r_geometry form = scope->writer->vocabulary->options->geometry;
    if (form != O2R_GEOMETRY_WKT && form != O2R_GEOMETRY_BOTH)
        query_refuse(scope->writer, "it needs the geometries as WKT");
    scope->writer->query->reads_wkt = true;
    return query_follow_verb(scope, geometry, "geo:asWKT");
}

static const char *path_value(QueryScope *scope, const Clause *path)
{
    Reach *reach = query_reach(scope, path);
    if (scope->writer->query->reason)
        return UNDEFINED_VALUE;
    if (path->type >= CLAUSE_POINT)
        return query_wkt(scope, reach)->variable;
    if (path->type >= CLAUSE_OBJECT)
        return reach->variable;
    return path->type == CLAUSE_CODE ? code_value(scope, reach, path) : literal_value(scope, reach, path);
}

static const char *value_of_kind(QueryScope *scope, const Clause *clause)
{
    switch (clause->kind) {
    case CLAUSE_UNDEFINED:
        return UNDEFINED_VALUE;
    case CLAUSE_CONSTANT:
        return constant(scope->writer, clause);
    case CLAUSE_OPERATION:
        return query_operation(scope, clause);
    case CLAUSE_FUNCTION:
        return query_function(scope, clause);
    case CLAUSE_MEMBER:
    case CLAUSE_ALL:
    case CLAUSE_STEP:
        break;
    }
    return path_value(scope, clause);
}

const char *query_value(QueryScope *scope, const Clause *clause)
{
    QueryWriter *writer = scope->writer;
    writer->clause_count++;
    if (writer->query->reason || writer->clause_count > MAX_CLAUSES || writer->depth == MAX_DEPTH)
        return query_refuse(writer, "it has more than %d parts, or is nested more than %d deep", MAX_CLAUSES,
                            MAX_DEPTH);
    if (writer->byte_count > (size_t)MAX_MEGABYTES * 1024 * 1024)
        return query_refuse(writer, "its query would be too long");
    writer->depth++;
    const char *value = value_of_kind(scope, clause);
    writer->depth--;
    const bool is_cut = writer->depth % NESTING_PER_BIND == NESTING_PER_BIND - 1;
    return is_cut && clause->kind == CLAUSE_OPERATION ? query_bind(scope, value) : value;
}

/* The numbers of a WKT point, each with a space after it. */
static const char *coordinates_of(QueryScope *scope, const char *wkt)
{
    return query_bind(
        scope, query_format(scope->writer, "CONCAT(STRBEFORE(STRAFTER(STR(%s), \"(\"), \")\"), \" \")", wkt));
}

static const char *axis_in(QueryWriter *writer, const char *coordinates, const Clause *point, size_t axis)
{
    for (size_t i = 0; i < axis; i++)
        coordinates = query_format(writer, "STRAFTER(%s, \" \")", coordinates);
    return rounded(writer, query_format(writer, "xsd:decimal(xsd:double(STRBEFORE(%s, \" \")))", coordinates),
                   point->accuracy.decimals[axis]);
}

const char *query_axis(QueryScope *scope, const Clause *point, size_t axis)
{
    return axis_in(scope->writer, coordinates_of(scope, query_value(scope, point)), point, axis);
}

static const char *number_key(QueryWriter *writer, const char *number)
{
    /* A sum is written in its canonical form. */
    return query_format(writer, "(xsd:decimal(%s) + 0.0)", number);
}

static const char *without_trailing_zeros(QueryWriter *writer, const char *literal)
{
    return query_format(writer, "REPLACE(STR(%s), \"(([.][0-9]*[1-9])0+|[.]0+)([ ,)]|$)\", \"$2$3\")",
                        literal);
}

/* Standard SPARQL cannot round the numbers within a WKT literal. */
static const char *geometry_key(QueryScope *scope, const Clause *geometry, const char *wkt)
{
    QueryWriter *writer = scope->writer;
    if (!writer->has_own_functions)
        return without_trailing_zeros(writer, wkt);
    return query_format(writer, "o2r:fingerprint(%s)", query_node_name(writer, query_reach(scope, geometry)));
}

static const char *point_key(QueryScope *scope, const Clause *point, const char *wkt)
{
    QueryWriter *writer = scope->writer;
    const char *coordinates = coordinates_of(scope, wkt);
    const char *axes[CLAUSE_MAX_AXES];
    for (size_t i = 0; i < CLAUSE_MAX_AXES; i++)
        axes[i] = number_key(writer, axis_in(writer, coordinates, point, i));
    return query_format(writer, "CONCAT(STR(%s), \" \", STR(%s), \" \", COALESCE(STR(%s), \"\"))", axes[0],
                        axes[1], axes[2]);
}

const char *query_key(QueryScope *scope, const Clause *clause)
{
    QueryWriter *writer = scope->writer;
    const char *value = query_value(scope, clause);
    switch (clause->type) {
    case CLAUSE_BOOLEAN:
        return query_format(writer, "IF(%s, true, false)", value);
    case CLAUSE_NUMBER:
        return number_key(writer, value);
    case CLAUSE_FORMATTED:
        /* With twelve digits to each number, the order of the texts is that of the values. */
        return query_format(
            writer, "REPLACE(REPLACE(%s, \"([0-9]+)\", \"000000000000$1\"), \"0*([0-9]{12})\", \"$1\")",
            value);
    case CLAUSE_POINT:
        return clause->is_multi ? geometry_key(scope, clause, value) : point_key(scope, clause, value);
    case CLAUSE_GEOMETRY:
        return geometry_key(scope, clause, value);
    case CLAUSE_CALENDAR:
        return without_trailing_zeros(writer, value);
    default:
        return value;
    }
}

static void add_codes_below(Buffer *codes, Map *listed, const Classes *tables, const char *broader)
{
    for (size_t i = 0; i < tables->count; i++) {
        for (size_t j = 0; j < tables->items[i]->key_values.count; j++) {
            const KeyValue *value = tables->items[i]->key_values.items[j];
            if (!string_is(value->broader, broader) || !map_add(listed, text_of(value->code)))
                continue;
            buffer_printf(codes, "%s ", value->code);
            add_codes_below(codes, listed, tables, value->code);
        }
    }
}

/* The place of a code is where it starts in a text with all the codes. An unknown code has none. */
const char *query_rank(QueryScope *scope, const Clause *rank)
{
    QueryWriter *writer = scope->writer;
    const Classes tables = query_family(writer, rank->target);
    Buffer codes = {0};
    Map listed = {0};
    buffer_add_string(&codes, "- ");
    add_codes_below(&codes, &listed, &tables, NULL);
    const char *all = query_string(writer, buffer_text(&codes));
    buffer_free(&codes);
    map_free(&listed);
    const char *place =
        query_bind(scope, query_format(writer, "STRLEN(STRBEFORE(%s, CONCAT(\" \", %s, \" \")))", all,
                                       query_value(scope, rank->arguments.items[0])));
    return query_format(writer, "IF(%s > 0, %s, " UNDEFINED_VALUE ")", place, place);
}
