/* This file checks the literals of a query against the values that the data has. */
#include "graph/lookup.h"
#include "query/hints_search.h"
#include "sparql/scope.h"

enum {
    LONGEST_EXAMPLE = 60 /* bytes */
};

/* Values of different kinds are never equal, and have no order. */
typedef enum ValueKind {
    KIND_OBJECT,
    KIND_STRING,
    KIND_TAGGED_STRING,
    KIND_NUMBER,
    KIND_TRUTH,
    KIND_MOMENT,
    KIND_OTHER
} ValueKind;

static const struct {
    const char *one;
    const char *many;
} kind_names[] = {
    [KIND_OBJECT] = {"an object", "objects or key values"},
    [KIND_STRING] = {"a string", "strings"},
    [KIND_TAGGED_STRING] = {"a string with a language", "strings with a language"},
    [KIND_NUMBER] = {"a number", "numbers"},
    [KIND_TRUTH] = {"a truth value", "truth values"},
    [KIND_MOMENT] = {"a date or time", "dates or times"},
    [KIND_OTHER] = {"of another datatype", "of another datatype"},
};

static ValueKind kind_of(const Term *term)
{
    const Operand operand = {.type = operand_type_of(term)};
    if (!operand_is_literal(&operand))
        return KIND_OBJECT;
    if (operand_is_string(&operand))
        return operand.type == OPERAND_STRING ? KIND_STRING : KIND_TAGGED_STRING;
    if (operand_is_number(&operand))
        return KIND_NUMBER;
    if (operand_is_moment(&operand))
        return KIND_MOMENT;
    return operand.type == OPERAND_BOOLEAN ? KIND_TRUTH : KIND_OTHER;
}

bool hints_is_typed_value(const Term *term)
{
    const ValueKind kind = kind_of(term);
    return kind == KIND_NUMBER || kind == KIND_TRUTH || kind == KIND_MOMENT;
}

/* A long text is cut between two characters. */
static void add_quoted(Buffer *out, Text text)
{
    size_t length = 0;
    while (length < text.length && length < LONGEST_EXAMPLE) {
        unsigned long character = 0;
        const size_t size = text_decode_utf8(&character, text_from(text, length));
        length += size ? size : 1;
    }
    buffer_printf(out, "\"");
    term_add_escaped(out, (Text){text.data, length});
    buffer_printf(out, "%s\"", length < text.length ? "..." : "");
}

/* As a query would write it, so that it can be copied. */
static const char *show_value(HintSearch *search, const Term *term)
{
    if (term->kind != TERM_LITERAL)
        return term->kind == TERM_IRI ? hints_name(search, term) : "[]";
    const OperandType type = operand_type_of(term);
    const char *datatype = term->datatype ? hints_name(search, term->datatype) : NULL;
    const bool is_bare = string_is(datatype, "xsd:integer") ||
                         (type == OPERAND_DECIMAL && text_contains(term->text, ".")) ||
                         (type == OPERAND_BOOLEAN && term->text.length > 1);
    if (is_bare)
        return arena_printf(&search->arena, "%.*s", TEXT_SHOWN(term->text));
    Buffer out = {0};
    add_quoted(&out, term->text);
    if (term->language)
        buffer_printf(&out, "@%s", term->language);
    else if (datatype)
        buffer_printf(&out, "^^%s", datatype);
    const char *shown = arena_text(&search->arena, buffer_text(&out)).data;
    buffer_free(&out);
    return shown;
}

/* The sample is spread over the stated values, and includes the first and the last. */
static TermList sample_of(HintSearch *search, const Term *property)
{
    if (term_is_portable(property))
        return hints_probe_values(search, property);
    const Graph *graph = search->data->graph;
    const TripleRange range =
        graph_range(graph, (IdTriple){{NO_TERM, graph_pattern_id(graph, property), NO_TERM}});
    const uint64_t count = range.end - range.begin;
    const uint64_t size = count < HINT_SAMPLE_SIZE ? count : HINT_SAMPLE_SIZE;
    TermList sample = {0};
    for (uint64_t i = 0; i < size; i++) {
        const size_t offset = i == 0 ? 0 : (size_t)(i * (count - 1) / (size - 1));
        TripleCursor cursor =
            graph_cursor(graph, (TripleRange){range.order, range.begin + offset, range.end});
        if (!cursor_next(&cursor))
            break;
        Term *value = ARENA_NEW(&search->arena, Term);
        *value = graph_term(graph, cursor.triple.ids[OBJECT]);
        ARRAY_PUSH(&search->arena, sample, value);
    }
    return sample;
}

static bool has_kind(const TermList *sample, ValueKind kind)
{
    for (size_t i = 0; i < sample->count; i++)
        if (kind_of(sample->items[i]) == kind)
            return true;
    return false;
}

bool hints_have_strings(HintSearch *search, const TermList *properties)
{
    for (size_t i = 0; i < properties->count; i++) {
        const TermList sample = sample_of(search, properties->items[i]);
        if (has_kind(&sample, KIND_STRING))
            return true;
    }
    return false;
}

static const char *advice_for(ValueKind stored, ValueKind asked)
{
    if (stored == KIND_STRING && asked == KIND_NUMBER)
        return "put it in quotes, or compare xsd:decimal(?value) in a FILTER";
    if (asked == KIND_STRING && (stored == KIND_NUMBER || stored == KIND_TRUTH))
        return "leave out the quotes";
    return "write it as in that example";
}

void hints_check_kind(HintSearch *search, const TermList *properties, const Term *literal)
{
    const ValueKind kind = kind_of(literal);
    const Term *property = NULL;
    Term example = {0};
    for (size_t i = 0; i < properties->count; i++) {
        const TermList sample = sample_of(search, properties->items[i]);
        if (has_kind(&sample, kind))
            return;
        if (!property && sample.count) {
            property = properties->items[i];
            example = *sample.items[0];
        }
    }
    if (property && kind != KIND_OTHER)
        hints_add_cause(search,
                        arena_printf(&search->arena, "%s is %s, but the values of %s are %s, such as %s",
                                     show_value(search, literal), kind_names[kind].one,
                                     hints_name(search, property), kind_names[kind_of(&example)].many,
                                     show_value(search, &example)),
                        advice_for(kind_of(&example), kind));
}

void hints_check_value(HintSearch *search, const Term *property, const Term *literal)
{
    const TermList sample = sample_of(search, property);
    if (sample.count == 0 || hints_probe_triple(search, property, literal, false) != TRUTH_FALSE)
        return;
    const size_t count_before = search->obstacles.count;
    hints_check_kind(search, &(TermList){.items = &property, .count = 1}, literal);
    /* The engine also matches the values of subproperties. */
    if (search->obstacles.count > count_before || !search->checks_values ||
        hints_probe_triple(search, property, literal, true) != TRUTH_FALSE)
        return;
    hints_add_cause(
        search,
        arena_printf(&search->arena, "no value of %s is spelled %s", hints_name(search, property),
                     show_value(search, literal)),
        arena_printf(&search->arena, "one that it has is %s", show_value(search, sample.items[0])));
}

/* False if the expression has a pattern, whose variables are not all its own. */
static bool add_variables(Variables *variables, Arena *arena, const Expression *expression)
{
    if (expression->kind == EXPRESSION_VARIABLE || expression->kind == EXPRESSION_BOUND)
        ARRAY_PUSH(arena, *variables, expression->variable);
    for (size_t i = 0; i < expression->arguments.count; i++)
        if (!add_variables(variables, arena, expression->arguments.items[i]))
            return false;
    return expression->kind != EXPRESSION_EXISTS;
}

/* The filter is tried on only the patterns that give its variables their values. These let more rows through
 * than the whole group, so a filter that none of them passes is to blame for sure. */
void hints_check_filter(HintSearch *search, const GroupPattern *group, const PatternElement *filter,
                        const Term *literal)
{
    Arena *arena = &search->arena;
    Variables variables = {0};
    if (!add_variables(&variables, arena, filter->assignment.expression) || variables.count == 0)
        return;
    VariableScope used = {0}, bound = {0};
    scope_add_all(&used, &variables);
    GroupPattern part = {0};
    const char *names = NULL;
    for (size_t i = 0; i < group->elements.count; i++) {
        const PatternElement *element = &group->elements.items[i];
        const PatternTerm *terms = element->triple.terms;
        if (element->kind != ELEMENT_TRIPLE || !terms[PREDICATE].constant || terms[OBJECT].constant ||
            !scope_has(&used, terms[OBJECT].variable))
            continue;
        ARRAY_PUSH(arena, part.elements, *element);
        scope_add_triple(&bound, &element->triple);
        const char *name = hints_name(search, terms[PREDICATE].constant);
        names = names ? arena_printf(arena, "%s and %s", names, name) : name;
    }
    for (size_t i = 0; i < variables.count; i++)
        if (!scope_has(&bound, variables.items[i]))
            return;
    if (hints_probe_group(search, &part) != TRUTH_TRUE)
        return;
    ARRAY_PUSH(arena, part.elements, *filter);
    if (hints_probe_group(search, &part) == TRUTH_FALSE)
        hints_add_cause(search,
                        arena_printf(arena, "no values of %s pass the comparison with %s in line %u", names,
                                     show_value(search, literal), (unsigned)filter->line),
                        NULL);
}
