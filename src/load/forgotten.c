/* Deletes the objects that an incremental transfer changes, from the store and from the batch at hand. */
#include "load/forgotten.h"

#include "graph/withdrawals.h"

enum {
    MAX_PATTERN_BYTES = 12000, /* Virtuoso compiles a pattern into at most 64 kB */
    SAMPLE_SIZE = 16
};

void forgotten_add(Forgotten *forgotten, Text iri, size_t batch_length)
{
    void **slot = map_slot(&forgotten->positions, iri);
    if (!*slot) {
        *slot = ARENA_NEW(&forgotten->arena, size_t);
        ARRAY_PUSH(&forgotten->arena, forgotten->iris, arena_text(&forgotten->arena, iri).data);
    }
    *(size_t *)*slot = batch_length;
}

void forgotten_clear(Forgotten *forgotten)
{
    arena_free(&forgotten->arena);
    map_free(&forgotten->positions);
    memset(forgotten, 0, sizeof *forgotten);
}

/* How long the batch was when the line's subject was forgotten, or NULL. */
static const size_t *position_of(const Forgotten *forgotten, Text line)
{
    for (size_t i = 1; line.data[i] != ' '; i++) {
        const char c = line.data[i];
        const size_t *position = c == '/' || c == '~' || c == '>'
                                     ? map_get(&forgotten->positions, (Text){line.data + 1, i - 1})
                                     : NULL;
        if (position)
            return position;
    }
    return NULL;
}

/* True if any line went. */
static bool remove_lines(const Forgotten *forgotten, Buffer *lines, bool are_older)
{
    const size_t before = lines->length;
    Text rest = buffer_text(lines);
    lines->length = 0;
    while (rest.length) {
        const size_t offset = before - rest.length;
        const Text line = lines_next(&rest);
        const size_t *position = position_of(forgotten, line);
        if (position && (are_older || offset < *position))
            continue;
        memmove(lines->data + lines->length, line.data, line.length);
        lines->length += line.length;
    }
    return lines->length != before;
}

/* How many of some objects from all over the list the graph says anything about. */
static bool count_present(uint64_t *count, const Forgotten *forgotten, Store *store, const char *graph)
{
    Buffer patterns = {0};
    for (size_t i = 0; i < forgotten->iris.count; i += forgotten->iris.count / SAMPLE_SIZE + 1)
        buffer_printf(&patterns, "<%s> ?p ?o\n", forgotten->iris.items[i]);
    const bool counted = count_matches(count, store, graph, buffer_text(&patterns));
    buffer_free(&patterns);
    return counted;
}

/* For a regular expression inside a SPARQL string. An IRI has neither quotes nor backslashes. */
static void add_quoted(Buffer *pattern, Text text)
{
    for (size_t i = 0; i < text.length; i++) {
        if (strchr(".?*+()[]$", text.data[i]))
            buffer_add_string(pattern, "\\\\");
        buffer_add_char(pattern, text.data[i]);
    }
}

/* No index knows how an IRI starts, so each request reads the whole graph: it names many objects at once. */
static void delete_objects(const Strings *iris, Store *store, const char *graph)
{
    Buffer pattern = {0};
    for (size_t i = 0; i < iris->count && !context_failed(store->context);) {
        const char *first = iris->items[i];
        const size_t shared = (size_t)(text_after_last((Text){first, strlen(first)}, "/#:").data - first);
        pattern.length = 0;
        add_quoted(&pattern, (Text){first, shared});
        /* For <a/1> and <a/2> this gives "a/(1|2". */
        char separator = '(';
        do {
            buffer_add_char(&pattern, separator);
            add_quoted(&pattern, text_of(iris->items[i] + shared));
            separator = '|';
            i++;
        } while (i < iris->count && strncmp(iris->items[i], first, shared) == 0 &&
                 pattern.length < MAX_PATTERN_BYTES);
        store_update(store, "delete what the transfer changes",
                     "DELETE { GRAPH <%s> { ?s ?p ?o } } WHERE { GRAPH <%s> { ?s ?p ?o } "
                     "FILTER(REGEX(STR(?s), \"^%s)($|[/~])\")) }",
                     graph, graph, buffer_text(&pattern).data);
    }
    buffer_free(&pattern);
}

void forgotten_refuse_replacing(Context *context)
{
    report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                 "an incremental transfer changes a graph, and cannot replace it; leave out --replace");
}

bool forgotten_apply(const Forgotten *forgotten, Store *store, const char *graph, Tally *tally, Buffer *batch,
                     bool expect_some)
{
    const o2r_load_options *options = &store->target->options;
    const bool checks = options->query_url && !options->skip_check;
    const bool were_in_batch = remove_lines(forgotten, batch, false);
    remove_lines(forgotten, &tally->witnesses, true);
    tally->distinct = 0;
    uint64_t count = 0;
    if (checks && expect_some && !were_in_batch && count_present(&count, forgotten, store, graph) && !count)
        withdrawal_warn_of_absence(store->context, forgotten->iris.items[0], graph);
    delete_objects(&forgotten->iris, store, graph);
    if (checks && count_present(&count, forgotten, store, graph) && count)
        report_error(store->context, O2R_IO_ERROR, NOWHERE,
                     "the store accepted a deletion, but still holds the objects in <%s>", graph);
    return !context_failed(store->context);
}
