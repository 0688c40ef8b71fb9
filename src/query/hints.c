/* This file turns obstacles into notes: those of a query that found nothing, and those of a NOT EXISTS or a
 * MINUS, which then lets every row pass. */
#include "query/hints_search.h"

enum {
    MOST_NOTES = 4,
    MOST_NAMES = 3 /* in one note */
};

typedef struct Note {
    uint32_t line;
    const char *text;
} Note;

typedef ARRAY(Note) Notes;

static void begin_search(HintSearch *search, const Snapshot *data, const Query *query, const Syntax *syntax,
                         const QuerySettings *settings)
{
    *search = (HintSearch){.data = data, .syntax = syntax, .settings = settings};
    search->prefixes = query_prefixes(&search->arena, query, &data->prefixes);
    hints_find_sources(search);
}

static void end_search(HintSearch *search, const Notes *notes)
{
    const Snapshot *data = search->data;
    for (size_t i = 0; i < notes->count && graph_check(data->graph, data->context); i++)
        report(data->context, O2R_NOTE, (Place){search->syntax->name, notes->items[i].line}, "%s",
               notes->items[i].text);
    o2r_context_free(search->probing);
    if (search->inventory)
        inventory_free(search->inventory);
    arena_free(&search->arena);
}

static const char *say_missing(Arena *arena, const Strings *names)
{
    const size_t shown = names->count > MOST_NAMES ? 1 : names->count;
    const char *text = arena_printf(arena, "the data has no %s", names->items[0]);
    for (size_t i = 1; i < shown; i++)
        text = arena_printf(arena, "%s%s%s", text, i + 1 < shown ? ", " : " or ", names->items[i]);
    if (shown < names->count)
        return arena_printf(arena, "%s, nor any of its %zu alternatives", text, names->count - shown);
    return text;
}

static void add_note(Notes *notes, Arena *arena, uint32_t line, const char *start, const Obstacle *obstacle)
{
    if (notes->count >= MOST_NOTES)
        return;
    const char *text = arena_printf(
        arena, "%s %s", start, obstacle->cause ? obstacle->cause : say_missing(arena, &obstacle->missing));
    if (obstacle->suggestion)
        text = arena_printf(arena, "%s; %s", text, obstacle->suggestion);
    if (obstacle->advice)
        text = arena_printf(arena, "%s; %s", text, obstacle->advice);
    for (size_t i = 0; i < notes->count; i++)
        if (notes->items[i].line == line && string_is(notes->items[i].text, text))
            return;
    ARRAY_PUSH(arena, *notes, (Note){line, text});
}

/* A missing name empties the answer whatever the values are. */
static void add_notes_on_schema(Notes *notes, HintSearch *search)
{
    bool lacks_name = false, lacks_okstra_property = false;
    for (size_t i = 0; i < search->obstacles.count; i++) {
        lacks_name = lacks_name || search->obstacles.items[i].missing.count > 0;
        lacks_okstra_property = lacks_okstra_property || search->obstacles.items[i].is_okstra_property;
    }
    if (lacks_okstra_property)
        ARRAY_PUSH(&search->arena, *notes,
                   (Note){0, "without a schema (-s), a property's name ends in the class of the object "
                             "that has it, and never in a superclass"});
    if (search->needs_typed_values && !lacks_name)
        ARRAY_PUSH(&search->arena, *notes, (Note){0, "without a schema (-s), all values are strings"});
}

void hints_explain_emptiness(const Snapshot *data, const Query *query, const Syntax *syntax,
                             const QuerySettings *settings)
{
    HintSearch search;
    begin_search(&search, data, query, syntax, settings);
    for (size_t i = 0; i < syntax->described.count; i++)
        hints_check_name(&search, syntax->described.items[i].constant);
    hints_check_select(&search, &syntax->select);
    /* Single values take longer to check, and matter only if all else is right. */
    if (search.obstacles.count == 0) {
        search.checks_values = true;
        hints_check_select(&search, &syntax->select);
    }
    Notes notes = {0};
    for (size_t i = 0; i < search.obstacles.count; i++)
        add_note(&notes, &search.arena, 0, "nothing is found, and", &search.obstacles.items[i]);
    if (data->dataset->is_untyped)
        add_notes_on_schema(&notes, &search);
    end_search(&search, &notes);
}

static void find_exclusions(Notes *notes, HintSearch *search, const GroupPattern *group);

/* Links are normally absent, and a query tests for them for that reason. */
static void check_exclusion(Notes *notes, HintSearch *search, const GroupPattern *group, uint32_t line,
                            const char *start)
{
    search->obstacles.count = 0;
    hints_check_group(search, group);
    for (size_t i = 0; i < search->obstacles.count; i++)
        if (!search->obstacles.items[i].is_link)
            add_note(notes, &search->arena, line, start, &search->obstacles.items[i]);
}

static void find_exclusions_in_condition(Notes *notes, HintSearch *search, const Expression *condition,
                                         uint32_t line)
{
    const Expressions *arguments = &condition->arguments;
    if (condition->kind == EXPRESSION_EXISTS)
        find_exclusions(notes, search, condition->pattern);
    else if (condition->function && string_is(condition->function->name, "!") &&
             arguments->items[0]->kind == EXPRESSION_EXISTS)
        check_exclusion(notes, search, arguments->items[0]->pattern, line,
                        "NOT EXISTS excludes nothing, because");
    for (size_t i = 0; i < arguments->count; i++)
        find_exclusions_in_condition(notes, search, arguments->items[i], line);
}

static void find_exclusions_in_element(Notes *notes, HintSearch *search, const PatternElement *element)
{
    if (element->kind == ELEMENT_SERVICE && !service_is_own(element))
        return;
    if (element->kind == ELEMENT_FILTER)
        find_exclusions_in_condition(notes, search, element->assignment.expression, element->line);
    else if (element->kind == ELEMENT_MINUS)
        check_exclusion(notes, search, element->groups.items[0], element->line,
                        "MINUS excludes nothing, because");
    else if (element->kind == ELEMENT_SELECT)
        find_exclusions(notes, search, element->select->where);
    const bool was_in_graph = search->is_in_graph;
    if (element->kind == ELEMENT_GRAPH)
        search->is_in_graph = true;
    for (size_t i = 0; i < element->groups.count; i++)
        find_exclusions(notes, search, element->groups.items[i]);
    search->is_in_graph = was_in_graph;
}

static void find_exclusions(Notes *notes, HintSearch *search, const GroupPattern *group)
{
    for (size_t i = 0; i < group->elements.count; i++)
        find_exclusions_in_element(notes, search, &group->elements.items[i]);
}

void hints_check_exclusions(const Snapshot *data, const Query *query, const Syntax *syntax,
                            const QuerySettings *settings)
{
    HintSearch search;
    begin_search(&search, data, query, syntax, settings);
    Notes notes = {0};
    if (syntax->select.where)
        find_exclusions(&notes, &search, syntax->select.where);
    /* A ready query has no misspelt names, and excludes things that most data lacks, such as weight limits.
     */
    if (notes.count && query_is_ready(query))
        notes.count = 0;
    end_search(&search, &notes);
}
