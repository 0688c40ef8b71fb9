/* Counts what is uploaded, and asks the store at the end whether it has all arrived. */
#include "load/tally.h"

#include "base/memory.h"

#include <inttypes.h>

enum {
    SEEN_WORDS = 1 << 21,
    BITS_PER_TRIPLE = 5,
    WITNESSES_PER_REQUEST = 4,
    MAX_WITNESS_STRING = 200,
    PATTERNS_PER_QUERY = 32
};

void seen_free(Seen *seen)
{
    memory_free(seen->words);
}

void tally_free(Tally *tally)
{
    buffer_free(&tally->witnesses);
}

/* True only for what is certainly new. */
static bool seen_add(Seen *seen, uint64_t hash)
{
    if (!seen->words)
        seen->words = memory_zeroed(SEEN_WORDS, sizeof *seen->words);
    uint64_t *word = &seen->words[hash % SEEN_WORDS], bits = 0;
    for (unsigned i = 1; i <= BITS_PER_TRIPLE; i++)
        bits |= (uint64_t)1 << (hash >> (64 - 6 * i) & 63);
    const bool is_new = (*word & bits) != bits;
    *word |= bits;
    return is_new;
}

/* Neither subject nor predicate can hold a space. */
static const char *object_of(const char *line)
{
    return strchr(strchr(line, ' ') + 1, ' ') + 1;
}

/* Empty for a literal that a store may rewrite: one with a datatype or a language. */
static Text stable_object(Text *start, Text line)
{
    const char *end = line.data + line.length - strlen(" .\n");
    const char *object = object_of(line.data);
    *start = (Text){line.data, (size_t)(object - line.data)};
    return (Text){object, *object != '"' || end[-1] == '"' ? (size_t)(end - object) : 0};
}

static void add_witness(Tally *tally, Text line)
{
    Text start;
    const Text object = stable_object(&start, line);
    const bool exact =
        object.length && object.length <= MAX_WITNESS_STRING && !memchr(object.data, '\\', object.length);
    buffer_add_text(&tally->witnesses, start);
    buffer_add_text(&tally->witnesses, exact ? object : TEXT("?o"));
    buffer_add_char(&tally->witnesses, '\n');
}

void tally_add(Tally *tally, Seen *seen, const Post *post)
{
    const uint64_t graph = hash_text(text_of(post->graph));
    const size_t step = post->lines.length / (WITNESSES_PER_REQUEST - 1) + 1;
    size_t next_witness = 0;
    for (Text rest = post->lines; rest.length;) {
        Text start;
        const Text line = lines_next(&rest), object = stable_object(&start, line);
        const bool is_new =
            seen_add(seen, graph ^ hash_text((Text){line.data, start.length + object.length}));
        if (is_new)
            tally->distinct++;
        if (is_new && post->has_blanks)
            tally->distinct_with_blanks++;
        if (!post->has_blanks && (post->lines.length - rest.length > next_witness || !rest.length)) {
            add_witness(tally, line);
            next_witness += step;
        }
    }
}

/* Virtuoso takes minutes over a long VALUES with several columns, and no time over a short UNION. */
bool count_matches(uint64_t *count, Store *store, const char *graph, Text patterns)
{
    Buffer unions = {0};
    *count = 0;
    while (patterns.length && !context_failed(store->context)) {
        unions.length = 0;
        for (unsigned i = 0; i < PATTERNS_PER_QUERY && patterns.length; i++) {
            const Text pattern = lines_next(&patterns);
            buffer_printf(&unions, "%s{ GRAPH <%s> { %.*s } BIND(%u AS ?i) }\n", i ? "UNION " : "", graph,
                          (int)pattern.length - 1, pattern.data, i);
        }
        uint64_t part = 0;
        store_count(&part, store, "SELECT (COUNT(DISTINCT ?i) AS ?n) WHERE {\n%s}",
                    buffer_text(&unions).data);
        *count += part;
    }
    buffer_free(&unions);
    return !context_failed(store->context);
}

static bool check_size(Store *store, const char *name, uint64_t found, uint64_t needed, const char *what)
{
    return found >= needed || report_error(store->context, O2R_IO_ERROR, NOWHERE,
                                           "triples are missing: the store accepted at least %" PRIu64
                                           " different ones%s for <%s>, and holds %" PRIu64,
                                           needed, what, name, found);
}

static bool check_samples(Store *store, const char *name, uint64_t found, uint64_t needed)
{
    return found == needed || report_error(store->context, O2R_IO_ERROR, NOWHERE,
                                           "triples are missing: of %" PRIu64 " samples of what the store "
                                           "accepted for <%s>, it holds %" PRIu64,
                                           needed, name, found);
}

static bool check_witnesses(const Tally *tally, Store *store, const char *graph, const char *name)
{
    const Text witnesses = {tally->witnesses.data, tally->witnesses.length};
    uint64_t found = 0;
    return count_matches(&found, store, graph, witnesses) &&
           check_samples(store, name, found, lines_count(witnesses));
}

typedef struct ReadBack {
    Tally found;
    Map missing; /* non-NULL for a witness that has not come yet */
    uint64_t missing_count;
    Buffer pattern;
} ReadBack;

static void tick_off(ReadBack *back)
{
    if (!map_get(&back->missing, buffer_text(&back->pattern)))
        return;
    *map_slot(&back->missing, buffer_text(&back->pattern)) = NULL;
    back->missing_count--;
}

static void on_statement(void *user, const Statement *statement)
{
    ReadBack *back = user;
    Term object = *statement->object;
    back->found.distinct++;
    if (term_is_blank(statement->subject) || term_is_blank(&object))
        back->found.distinct_with_blanks++;
    if (object.datatype && term_is(object.datatype, IRI(xsd, "string")))
        object.datatype = NULL;
    back->pattern.length = 0;
    statement_add_ntriples(&back->pattern,
                           &(Statement){statement->subject, statement->predicate, &object, NULL});
    tick_off(back);
    back->pattern.length = (size_t)(object_of(back->pattern.data) - back->pattern.data);
    buffer_add_string(&back->pattern, "?o");
    tick_off(back);
}

/* For a store that cannot be asked anything but the whole graph. */
static bool check_by_reading(const Tally *tally, Store *store, const char *graph, const char *name)
{
    ReadBack back = {0};
    for (Text rest = {tally->witnesses.data, tally->witnesses.length}; rest.length;)
        *map_slot(&back.missing, text_trim(lines_next(&rest))) = &back;
    back.missing_count = back.missing.count;
    if (store_read(store, graph, false, on_statement, &back) &&
        check_size(store, name, back.found.distinct, tally->distinct, "") &&
        check_size(store, name, back.found.distinct_with_blanks, tally->distinct_with_blanks,
                   " with blank nodes"))
        check_samples(store, name, back.missing.count - back.missing_count, back.missing.count);
    map_free(&back.missing);
    buffer_free(&back.pattern);
    return !context_failed(store->context);
}

static bool check_count(Store *store, const char *graph, const char *name, uint64_t needed, bool blanks_only)
{
    uint64_t found = 0;
    return needed == 0 || (store_count_triples(&found, store, graph, blanks_only) &&
                           check_size(store, name, found, needed, blanks_only ? " with blank nodes" : ""));
}

bool tally_check(const Tally *tally, Store *store, const char *graph, const char *name)
{
    if (!store->target->options.query_url)
        return check_by_reading(tally, store, graph, name);
    return check_count(store, graph, name, tally->distinct, false) &&
           check_count(store, graph, name, tally->distinct_with_blanks, true) &&
           check_witnesses(tally, store, graph, name);
}
