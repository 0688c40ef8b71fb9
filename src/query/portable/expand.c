/* This file finds the places in a query's text that must change, and puts the new text together. */
#include "query/portable/expand.h"

#include "base/number.h"
#include "query/portable/expander.h"

#include <stdlib.h>

typedef struct Edit {
    TextSpan span;
    const char *text;
} Edit;

typedef struct Editor {
    Expander expander;
    ARRAY(Edit) edits;
    bool has_changed; /* some element is another than it was */
    /* Of the statement, such as "?s :p ?a ; :q ?b", whose elements are being visited. */
    Strings statement;
    bool statement_changes;
    bool counts_distinct_rows;
} Editor;

const char *expander_refuse(const Expander *expander, const char *what, const char *advice)
{
    report_error(expander->held->data->context, O2R_BAD_INPUT,
                 (Place){expander->writer.query->name, expander->line},
                 "%s cannot be expanded for an endpoint; %s", what, advice);
    return "";
}

/* NULL outside of any. */
static const PatternElement *service_around(const Nesting *nesting)
{
    for (; nesting; nesting = nesting->outer)
        if (nesting->holder && nesting->holder->kind == ELEMENT_SERVICE)
            return nesting->holder;
    return NULL;
}

static void add_keys_of(Expander *expander, const Term *link)
{
    if (!link || !iri_is_key_link(link->text))
        return;
    const PropertyReadings readings = held_readings(expander->held, link->text);
    for (size_t i = 0; i < readings.count; i++) {
        const Strings *keys = &held_property(expander->held, readings.items[i])->keys;
        for (size_t j = 0; j < keys->count; j++)
            ARRAY_PUSH(expander->arena, expander->keys, keys->items[j]);
    }
}

static void add_keys_of_path(Expander *expander, const PropertyPath *path)
{
    add_keys_of(expander, path->iri);
    for (size_t i = 0; i < path->parts.count; i++)
        add_keys_of_path(expander, path->parts.items[i]);
}

static void find_keys(void *expander, const PatternElement *element, const Nesting *nesting)
{
    (void)nesting;
    if (element->kind == ELEMENT_PATH)
        add_keys_of_path(expander, element->path);
    else if (element->kind == ELEMENT_TRIPLE)
        add_keys_of(expander, element->triple.terms[PREDICATE].constant);
}

static bool keys_have_aliases(Expander *expander)
{
    Inventory *inventory = &expander->held->inventory;
    Strings others = {0};
    for (size_t i = 0; i < expander->keys.count; i++) {
        const Text portable = inventory_portable_iri(inventory, text_of(expander->keys.items[i]));
        const Strings aliases = inventory_aliases(inventory, portable);
        for (size_t j = 0; j < aliases.count; j++)
            if (!string_is(aliases.items[j], expander->keys.items[i]))
                ARRAY_PUSH(expander->arena, others, aliases.items[j]);
    }
    return held_nodes(expander->held, &others, SUBJECT, NULL).count > 0 ||
           held_nodes(expander->held, &others, OBJECT, NULL).count > 0;
}

static bool path_is_portable(const PropertyPath *path)
{
    for (size_t i = 0; i < path->parts.count; i++)
        if (path_is_portable(path->parts.items[i]))
            return true;
    return term_is_portable(path->iri);
}

static bool is_portable(const Expander *expander, const PatternElement *element)
{
    const PatternTerm *terms = element->triple.terms;
    return portable_variables_have(&expander->variables, terms[SUBJECT]) ||
           portable_variables_have(&expander->variables, terms[OBJECT]) ||
           (element->kind == ELEMENT_PATH ? path_is_portable(element->path)
                                          : portable_variables_have(&expander->variables, terms[PREDICATE]));
}

/* An endpoint passes over our own services, and what another one holds is not known. */
static void check_service(const Expander *expander, const PatternElement *element,
                          const PatternElement *service)
{
    if (is_portable(expander, element) && !service_is_own(service))
        report_warning(
            expander->held->data->context, (Place){expander->writer.query->name, service->line},
            "ok: is not expanded within SERVICE, so there it finds only data of --preset portable");
}

static bool ends_statement(const PatternElement *element, const GroupPattern *group)
{
    return element == &group->elements.items[group->elements.count - 1] ||
           element[1].span.start != element->span.start;
}

static void edit_element(void *user, const PatternElement *element, const Nesting *nesting)
{
    Editor *editor = user;
    Expander *expander = &editor->expander;
    const PatternElement *service = service_around(nesting);
    if ((element->kind != ELEMENT_TRIPLE && element->kind != ELEMENT_PATH) ||
        context_failed(expander->held->data->context))
        return;
    if (service) {
        check_service(expander, element, service);
        return;
    }
    expander->nesting = nesting;
    expander->line = element->line;
    const char *written = write_element(&expander->writer, element);
    const char *expanded = is_portable(expander, element) ? expand_element(expander, element) : written;
    ARRAY_PUSH(expander->arena, editor->statement, expanded);
    if (expander->held->data->view.is_virtuoso)
        virtuoso_watch(expander, element, expanded);
    if (!string_is(expanded, written))
        editor->has_changed = true;
    /* A blank node becomes a variable, and so must do that in all statements. */
    if (!string_is(expanded, written) ||
        writer_is_unnamed(&expander->writer, element->triple.terms[SUBJECT]) ||
        writer_is_unnamed(&expander->writer, element->triple.terms[OBJECT]))
        editor->statement_changes = true;
    if (!ends_statement(element, nesting->group))
        return;
    const char *text = write_joined(&expander->writer, &editor->statement, " . ");
    if (editor->statement_changes && strstr(text, UNDECLARED_NAMESPACE))
        expander_refuse(expander, "a triple with a prefix that is not declared", "declare it");
    if (editor->statement_changes)
        ARRAY_PUSH(expander->arena, editor->edits, (Edit){element->span, text});
    editor->statement.count = 0;
    editor->statement_changes = false;
}

/* "*" would also give the variables that the expansion adds. */
static void edit_select(void *user, const Select *select)
{
    Editor *editor = user;
    const QueryWriter *writer = &editor->expander.writer;
    Strings columns = {0};
    for (size_t i = 0; i < select->columns.count; i++)
        ARRAY_PUSH(writer->arena, columns, write_node(writer, (PatternTerm){NULL, select->columns.items[i]}));
    if (select->star.end > 0 && columns.count)
        ARRAY_PUSH(writer->arena, editor->edits, (Edit){select->star, write_joined(writer, &columns, " ")});
    for (size_t i = 0; i < select->aggregates.count; i++)
        if (select->aggregates.items[i].is_distinct && select->aggregates.items[i].arguments.count == 0)
            editor->counts_distinct_rows = true;
}

/* In CONSTRUCT WHERE the pattern is the template too, which must keep its ok: terms. */
static void keep_template(Editor *editor)
{
    const Query *query = editor->expander.writer.query;
    const TextSpan braces = editor->expander.writer.syntax->template_pattern;
    const Text keyword = tokens_at(query->body, 0)->text;
    const size_t place = (size_t)(keyword.data - query->text.data) + keyword.length;
    if (braces.end > 0)
        ARRAY_PUSH(editor->expander.arena, editor->edits,
                   (Edit){{place, place},
                          arena_printf(editor->expander.arena, " %.*s", (int)(braces.end - braces.start),
                                       query->text.data + braces.start)});
}

/* The store looks for the triples of these nodes itself, so there is no pattern to expand. */
static void check_described(const Expander *expander)
{
    const Syntax *syntax = expander->writer.syntax;
    bool has_portable = false;
    for (size_t i = 0; i < syntax->described.count; i++)
        has_portable |= portable_variables_have(&expander->variables, syntax->described.items[i]);
    if (has_portable)
        report_warning(expander->held->data->context, (Place){expander->writer.query->name, 0},
                       "at an endpoint, DESCRIBE finds an ok: term only in data of --preset portable; "
                       "CONSTRUCT finds it in all");
}

static int compare_edits(const void *a, const void *b)
{
    return number_compare((int64_t)((const Edit *)a)->span.start, (int64_t)((const Edit *)b)->span.start);
}

/* The line breaks of what is replaced stay, so that the store's line numbers are the query's. */
static Text apply_edits(Editor *editor, Text text)
{
    Buffer out = {0};
    size_t done = 0;
    qsort(editor->edits.items, editor->edits.count, sizeof(Edit), compare_edits);
    for (size_t i = 0; i < editor->edits.count; i++) {
        const Edit *edit = &editor->edits.items[i];
        buffer_add(&out, text.data + done, edit->span.start - done);
        buffer_printf(&out, "%s%s",
                      done < edit->span.start && char_is_space(out.data[out.length - 1]) ? "" : " ",
                      edit->text);
        for (done = edit->span.start; done < edit->span.end; done++)
            if (text.data[done] == '\n')
                buffer_add_char(&out, '\n');
        if (done < text.length && !char_is_space(text.data[done]))
            buffer_add_char(&out, ' ');
    }
    buffer_add_text(&out, text_from(text, done));
    const Text edited = arena_text(editor->expander.arena, buffer_text(&out));
    buffer_free(&out);
    return edited;
}

Text expand_query(Arena *arena, HeldTerms *held, const Query *query, const Syntax *syntax)
{
    Editor editor = {.expander = {query_writer(arena, query, syntax, &held->data->prefixes), arena, held,
                                  .variables = portable_variables_find(arena, syntax)}};
    Expander *expander = &editor.expander;
    for (size_t i = 0; i < expander->variables.named.count; i++)
        add_keys_of(expander, expander->variables.named.items[i].term);
    syntax_walk(syntax, &(SyntaxVisitor){.element = find_keys, .user = expander});
    expander->keys_have_aliases = keys_have_aliases(expander);
    syntax_walk(syntax, &(SyntaxVisitor){edit_select, edit_element, .user = &editor});
    keep_template(&editor);
    expander->line = 0;
    if (editor.has_changed && editor.counts_distinct_rows)
        expander_refuse(expander, "ok: in a query with COUNT(DISTINCT *)",
                        "count a subquery with SELECT DISTINCT");
    check_described(expander);
    if (context_failed(held->data->context))
        return NO_TEXT;
    virtuoso_tell_of_doubt(expander);
    return editor.has_changed ? apply_edits(&editor, query->text) : query->text;
}
