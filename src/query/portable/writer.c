/* This file spells terms, paths and elements, with the query's prefixes where the grammar allows them. */
#include "query/portable/writer.h"

#include "sparql/wording.h"

static bool starts_a_name(const Syntax *syntax, const char *stem)
{
    for (size_t i = 0; i < syntax->variables.count; i++)
        if (text_starts_with(text_of(syntax->variables.items[i].name), stem))
            return true;
    return false;
}

QueryWriter query_writer(Arena *arena, const Query *query, const Syntax *syntax, const Prefixes *given)
{
    const char *stem = "ok_";
    while (starts_a_name(syntax, stem))
        stem = arena_printf(arena, "%s_", stem);
    return (QueryWriter){
        arena, query, syntax, query_prefixes(arena, query, given), stem, (Variable)syntax->variables.count};
}

PatternTerm writer_new_variable(QueryWriter *writer)
{
    return (PatternTerm){NULL, writer->next_variable++};
}

bool writer_is_unnamed(const QueryWriter *writer, PatternTerm term)
{
    const Syntax *syntax = writer->syntax;
    return !term.constant &&
           (term.variable >= syntax->variables.count || syntax->variables.items[term.variable].is_hidden);
}

/* Virtuoso does not take all the local names that the standard allows. */
static bool is_simple_name(Text name)
{
    return name.length && text_is_plain_name(name) && char_is_letter(name.data[0]) &&
           !text_contains(name, ".");
}

const char *write_iri(const QueryWriter *writer, const char *iri)
{
    const Term split = prefixes_split(&writer->prefixes, &(Term){.kind = TERM_IRI, .text = text_of(iri)});
    if (split.prefix && is_simple_name(split.text))
        return arena_printf(writer->arena, "%s:%s", split.prefix->name, split.text.data);
    return arena_printf(writer->arena, "<%s>", iri);
}

const char *write_term(const QueryWriter *writer, const Term *term)
{
    Buffer text = {0};
    if (term->kind == TERM_IRI) {
        term_add_text(&text, term);
        return write_iri(writer, arena_take_buffer(writer->arena, &text));
    }
    term_add_ntriples(&text, term);
    return arena_take_buffer(writer->arena, &text);
}

const char *write_string(const QueryWriter *writer, Text text)
{
    return write_term(writer, &(Term){.kind = TERM_LITERAL, .text = text});
}

const char *write_node(const QueryWriter *writer, PatternTerm term)
{
    if (term.constant)
        return write_term(writer, term.constant);
    if (writer_is_unnamed(writer, term))
        return arena_printf(writer->arena, "?%s%u", writer->stem, (unsigned)term.variable);
    return arena_printf(writer->arena, "?%s", writer->syntax->variables.items[term.variable].name);
}

const char *write_path(const QueryWriter *writer, const PropertyPath *path)
{
    if (path->kind == PATH_LINK)
        return write_term(writer, path->iri);
    const PathMarks marks = path_marks(path->kind);
    Strings parts = {0};
    for (size_t i = 0; i < path->parts.count; i++) {
        const PropertyPath *part = path->parts.items[i];
        const char *text = write_path(writer, part);
        const bool stands_bare = part->kind == PATH_LINK || part->kind == PATH_SEQUENCE ||
                                 part->kind == PATH_ALTERNATIVE || *marks.between;
        ARRAY_PUSH(writer->arena, parts, stands_bare ? text : arena_printf(writer->arena, "(%s)", text));
    }
    return arena_printf(writer->arena, "%s%s%s", marks.before, write_joined(writer, &parts, marks.between),
                        marks.after);
}

const char *write_element(const QueryWriter *writer, const PatternElement *element)
{
    const PatternTerm *terms = element->triple.terms;
    if (element->kind != ELEMENT_TRIPLE && element->kind != ELEMENT_PATH) {
        const Text text = {writer->query->text.data + element->span.start,
                           element->span.end - element->span.start};
        return arena_printf(writer->arena, element->kind == ELEMENT_SELECT ? "{ %.*s }" : "%.*s",
                            (int)text.length, text.data);
    }
    const char *verb = element->kind == ELEMENT_PATH ? write_path(writer, element->path)
                                                     : write_node(writer, terms[PREDICATE]);
    return arena_printf(writer->arena, "%s %s %s", write_node(writer, terms[SUBJECT]), verb,
                        write_node(writer, terms[OBJECT]));
}

const char *write_joined(const QueryWriter *writer, const Strings *texts, const char *separator)
{
    Buffer out = {0};
    for (size_t i = 0; i < texts->count; i++)
        buffer_printf(&out, "%s%s", i ? separator : "", texts->items[i]);
    return arena_take_buffer(writer->arena, &out);
}

const char *write_iris(const QueryWriter *writer, const Strings *iris, const char *separator)
{
    Strings names = {0};
    for (size_t i = 0; i < iris->count; i++)
        ARRAY_PUSH(writer->arena, names, write_iri(writer, iris->items[i]));
    return write_joined(writer, &names, separator);
}

/* Virtuoso takes a list of one for an equation, and its compiler then often fails. */
const char *write_choice(const QueryWriter *writer, const char *value, const Strings *iris)
{
    if (iris->count == 1)
        return arena_printf(writer->arena, "FILTER(STR(%s) = %s)", value,
                            write_string(writer, text_of(iris->items[0])));
    return arena_printf(writer->arena, "FILTER(%s IN (%s))", value, write_iris(writer, iris, ", "));
}

const char *write_union(const QueryWriter *writer, const Strings *patterns)
{
    if (patterns->count == 1)
        return patterns->items[0];
    return arena_printf(writer->arena, "{ %s }", write_joined(writer, patterns, " } UNION { "));
}

/* Virtuoso gets nested IFs right more often, but no store takes them very deep. */
const char *write_cases(const QueryWriter *writer, const Cases *cases, const char *otherwise)
{
    enum {
        MOST_NESTED = 40
    };
    Buffer out = {0};
    const bool nests = cases->count <= MOST_NESTED;
    buffer_add_string(&out, nests ? "" : "COALESCE(");
    for (size_t i = 0; i < cases->count; i++) {
        buffer_printf(&out, "IF(%s, %s, ", cases->items[i].condition, cases->items[i].value);
        if (!nests)
            buffer_printf(&out, "?%sunbound), ", writer->stem);
    }
    buffer_add_string(&out, otherwise);
    for (size_t open = nests ? cases->count : 1; open > 0; open--)
        buffer_add_char(&out, ')');
    return arena_take_buffer(writer->arena, &out);
}

const char *write_unit_pattern(const QueryWriter *writer, const char *subject, const char *property,
                               const char *value, const char *qualifier, const char *unit)
{
    return arena_printf(writer->arena, "%s %s %s . %s %s %s ; %s %s ; %s %s", subject,
                        write_term(writer, IRI(o2r, "qualifier")), qualifier, qualifier,
                        write_term(writer, IRI(o2r, "property")), property,
                        write_term(writer, IRI(o2r, "value")), value, write_term(writer, IRI(o2r, "unit")),
                        unit);
}

const char *write_class_condition(QueryWriter *writer, const char *subject, const PropertyReading *reading)
{
    if (reading->subject_class)
        return arena_printf(writer->arena, "%s a %s", subject, write_iri(writer, reading->subject_class));
    if (reading->other_classes.count == 0)
        return "";
    const char *class = write_node(writer, writer_new_variable(writer));
    return arena_printf(writer->arena, "OPTIONAL { %s a %s FILTER(%s IN (%s)) } FILTER(!BOUND(%s))", subject,
                        class, class, write_iris(writer, &reading->other_classes, ", "), class);
}
