/* PCRE2 cannot be interrupted, and its limit on steps starts anew at each position of the text. So a pattern
 * is compiled in two forms. The quick one gets only short texts and few steps. The watched one, which is
 * slower, calls back at each step to ask whether the query is to go on. */
#include "sparql/functions/regex_matcher.h"

#include "base/memory.h"
#include "sparql/functions/regex_syntax.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
    CACHE_SIZE = 64,
    MOST_PATTERN_BYTES = 100000,
    USES_BEFORE_JIT = 16, /* machine code pays only for a pattern that is used again and again */
    QUICK_BYTES = 1024,
    QUICK_STEPS = 2000,
    WATCHED_STEPS = 10 * 1000 * 1000,
    LEAST_STACK_BYTES = 32 * 1024,
    MOST_STACK_BYTES = 64 * 1024 * 1024,
    MESSAGE_ROOM = 256
};

/* Each has the bit of its position in flag_letters. */
enum {
    FLAG_DOT_ALL = 1 << 0,
    FLAG_LINES = 1 << 1,
    FLAG_ANY_CASE = 1 << 2,
    FLAG_NO_SPACE = 1 << 3,
    FLAG_LITERAL = 1 << 4
};

static const char flag_letters[] = {'s', 'm', 'i', 'x', 'q'};

typedef struct RegexCache RegexCache;

struct Regex {
    RegexCache *cache; /* NULL in an empty place of it */
    Buffer pattern;
    unsigned flags;
    pcre2_code *quick;   /* NULL if the pattern is not valid */
    pcre2_code *watched; /* NULL until it is needed */
    pcre2_match_data *match;
    uint64_t use_count;
    bool has_tried_nothing;
    MatchOutcome outcome_for_nothing;
};

struct RegexCache {
    WorkspacePart part;
    Workspace *workspace;
    pcre2_general_context *memory;
    pcre2_compile_context *compiling;
    pcre2_match_context *quick;
    pcre2_match_context *watched;
    pcre2_jit_stack *stack;
    Regex entries[CACHE_SIZE];
    size_t next_place; /* the oldest entry makes way for a new one */
};

static void *allocate(size_t size, void *user)
{
    (void)user;
    return memory_resize(NULL, size);
}

static void release(void *memory, void *user)
{
    (void)user;
    memory_free(memory);
}

static int on_step(pcre2_callout_block *step, void *user)
{
    (void)step;
    const RegexCache *cache = user;
    return context_failed(cache->workspace->context) ? PCRE2_ERROR_CALLOUT : 0;
}

static void clear_entry(Regex *regex)
{
    pcre2_match_data_free(regex->match);
    pcre2_code_free(regex->quick);
    pcre2_code_free(regex->watched);
    buffer_free(&regex->pattern);
    *regex = (Regex){0};
}

static void destroy_cache(WorkspacePart *part)
{
    RegexCache *cache = (RegexCache *)part;
    for (size_t i = 0; i < CACHE_SIZE; i++)
        clear_entry(&cache->entries[i]);
    pcre2_jit_stack_free(cache->stack);
    pcre2_match_context_free(cache->quick);
    pcre2_match_context_free(cache->watched);
    pcre2_compile_context_free(cache->compiling);
    pcre2_general_context_free(cache->memory);
    memory_free(cache);
}

static RegexCache *cache_of(Workspace *workspace)
{
    if (workspace->parts[PART_REGEX])
        return (RegexCache *)workspace->parts[PART_REGEX];
    RegexCache *cache = memory_zeroed(1, sizeof *cache);
    cache->part.destroy = destroy_cache;
    cache->workspace = workspace;
    cache->memory = pcre2_general_context_create(allocate, release, NULL);
    cache->compiling = pcre2_compile_context_create(cache->memory);
    pcre2_set_newline(cache->compiling, PCRE2_NEWLINE_LF);
    cache->quick = pcre2_match_context_create(cache->memory);
    pcre2_set_match_limit(cache->quick, QUICK_STEPS);
    cache->watched = pcre2_match_context_create(cache->memory);
    pcre2_set_match_limit(cache->watched, WATCHED_STEPS);
    pcre2_set_heap_limit(cache->watched, MOST_STACK_BYTES / 1024);
    pcre2_set_callout(cache->watched, on_step, cache);
    workspace->parts[PART_REGEX] = &cache->part;
    return cache;
}

static const char *describe_error(char room[MESSAGE_ROOM], int error)
{
    pcre2_get_error_message(error, (PCRE2_UCHAR *)room, MESSAGE_ROOM);
    return room;
}

static pcre2_code *compile(Regex *regex, uint32_t options)
{
    const Text pattern = buffer_text(&regex->pattern);
    Buffer translated = {0};
    options |= PCRE2_UTF;
    if (regex->flags & FLAG_ANY_CASE)
        options |= PCRE2_CASELESS;
    if (regex->flags & FLAG_LITERAL) {
        options |= PCRE2_LITERAL;
        buffer_add_text(&translated, pattern);
    } else {
        options |= PCRE2_UCP | PCRE2_DOLLAR_ENDONLY | PCRE2_MATCH_UNSET_BACKREF;
        options |= regex->flags & FLAG_DOT_ALL ? PCRE2_DOTALL : 0;
        options |= regex->flags & FLAG_LINES ? PCRE2_MULTILINE : 0;
        regex_translate(&translated, pattern, regex->flags & FLAG_DOT_ALL, regex->flags & FLAG_NO_SPACE);
    }
    const Text source = buffer_text(&translated);
    int error;
    size_t position;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)source.data, source.length, options, &error, &position,
                                     regex->cache->compiling);
    buffer_free(&translated);
    if (!code) {
        char room[MESSAGE_ROOM];
        const Workspace *workspace = regex->cache->workspace;
        report_warning(workspace->context, workspace->place, "cannot use the regular expression \"%.*s\": %s",
                       TEXT_SHOWN(pattern), describe_error(room, error));
    }
    return code;
}

static bool read_flags(unsigned *flags, Workspace *workspace, Text letters)
{
    *flags = 0;
    for (size_t i = 0; i < letters.length; i++) {
        const char *found = memchr(flag_letters, letters.data[i], sizeof flag_letters);
        if (!found) {
            report_warning(
                workspace->context, workspace->place,
                "cannot use the flags \"%.*s\" of a regular expression; the known ones are s, m, i, x and q",
                TEXT_SHOWN(letters));
            return false;
        }
        *flags |= 1U << (found - flag_letters);
    }
    return true;
}

static Regex *add_entry(RegexCache *cache, Text pattern, unsigned flags)
{
    Regex *regex = &cache->entries[cache->next_place];
    cache->next_place = (cache->next_place + 1) % CACHE_SIZE;
    clear_entry(regex);
    regex->cache = cache;
    regex->flags = flags;
    buffer_add_text(&regex->pattern, pattern);
    regex->quick = compile(regex, 0);
    if (regex->quick)
        regex->match = pcre2_match_data_create_from_pattern(regex->quick, cache->memory);
    return regex;
}

static Regex *find_entry(RegexCache *cache, Text pattern, unsigned flags)
{
    for (size_t i = 0; i < CACHE_SIZE && cache->entries[i].cache; i++) {
        Regex *regex = &cache->entries[i];
        if (regex->flags == flags && text_equal(buffer_text(&regex->pattern), pattern))
            return regex;
    }
    return add_entry(cache, pattern, flags);
}

Regex *regex_find(Workspace *workspace, Text pattern, Text flags)
{
    if (pattern.length > MOST_PATTERN_BYTES) {
        report_warning(workspace->context, workspace->place,
                       "cannot use a regular expression of more than %d bytes", MOST_PATTERN_BYTES);
        return NULL;
    }
    unsigned bits;
    if (!read_flags(&bits, workspace, flags))
        return NULL;
    Regex *regex = find_entry(cache_of(workspace), pattern, bits);
    return regex->quick ? regex : NULL;
}

/* Where PCRE2 cannot make machine code, here and for the quick form, it interprets the pattern. */
static bool prepare_watched(Regex *regex)
{
    RegexCache *cache = regex->cache;
    if (regex->watched)
        return true;
    regex->watched = compile(regex, PCRE2_AUTO_CALLOUT);
    if (!regex->watched)
        return false;
    pcre2_jit_compile(regex->watched, PCRE2_JIT_COMPLETE);
    if (!cache->stack) {
        cache->stack = pcre2_jit_stack_create(LEAST_STACK_BYTES, MOST_STACK_BYTES, cache->memory);
        pcre2_jit_stack_assign(cache->watched, NULL, cache->stack);
    }
    return true;
}

MatchOutcome regex_match(Regex *regex, Text text, size_t start)
{
    const RegexCache *cache = regex->cache;
    const PCRE2_SPTR bytes = (PCRE2_SPTR)text.data;
    /* The first match has checked that all of the text is UTF-8. */
    const uint32_t options = start > 0 ? PCRE2_NO_UTF_CHECK : 0;
    regex->use_count++;
    if (regex->use_count == USES_BEFORE_JIT)
        pcre2_jit_compile(regex->quick, PCRE2_JIT_COMPLETE);
    int outcome = PCRE2_ERROR_MATCHLIMIT;
    if (text.length <= QUICK_BYTES)
        outcome = pcre2_match(regex->quick, bytes, text.length, start, options, regex->match, cache->quick);
    if (outcome < 0 && outcome != PCRE2_ERROR_NOMATCH) {
        if (!prepare_watched(regex))
            return MATCH_FAILED;
        outcome =
            pcre2_match(regex->watched, bytes, text.length, start, options, regex->match, cache->watched);
    }
    if (outcome >= 0)
        return MATCH_FOUND;
    if (outcome == PCRE2_ERROR_NOMATCH)
        return MATCH_NONE;
    char room[MESSAGE_ROOM];
    const Text pattern = buffer_text(&regex->pattern);
    report_warning(cache->workspace->context, cache->workspace->place,
                   "the regular expression \"%.*s\" gives no answer for \"%.*s\": %s", TEXT_SHOWN(pattern),
                   TEXT_SHOWN(text), describe_error(room, outcome));
    return MATCH_FAILED;
}

MatchOutcome regex_match_nothing(Regex *regex)
{
    if (!regex->has_tried_nothing)
        regex->outcome_for_nothing = regex_match(regex, TEXT(""), 0);
    regex->has_tried_nothing = true;
    return regex->outcome_for_nothing;
}

size_t regex_group_count(const Regex *regex)
{
    return pcre2_get_ovector_count(regex->match) - 1;
}

Text regex_group(const Regex *regex, Text text, size_t number)
{
    const size_t *ends = pcre2_get_ovector_pointer(regex->match);
    if (number > regex_group_count(regex) || ends[2 * number] == PCRE2_UNSET)
        return TEXT("");
    return (Text){text.data + ends[2 * number], ends[2 * number + 1] - ends[2 * number]};
}
