/* Rewrites what XPath has and PCRE2 lacks: the subtraction of classes, the characters of XML names, Unicode's
 * blocks, and the flag "x", which in XPath knows no comments. */
#include "sparql/functions/regex_syntax.h"

#include "base/memory.h"

enum {
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    LAST_CODE_POINT = 0x10FFFF
};

typedef struct CodeRange {
    unsigned first;
    unsigned last;
} CodeRange;

/* In ascending order, and without surrogates. */
typedef struct CodeSet {
    const CodeRange *ranges;
    size_t count;
    bool is_negated;
} CodeSet;

/* NameStartChar and NameChar of XML 1.0. */
static const CodeRange name_starts[] = {
    {':', ':'},       {'A', 'Z'},       {'_', '_'},       {'a', 'z'},
    {0xC0, 0xD6},     {0xD8, 0xF6},     {0xF8, 0x2FF},    {0x370, 0x37D},
    {0x37F, 0x1FFF},  {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF},
    {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};
static const CodeRange name_characters[] = {
    {'-', '.'},       {'0', ':'},       {'A', 'Z'},        {'_', '_'},       {'a', 'z'},
    {0xB7, 0xB7},     {0xC0, 0xD6},     {0xD8, 0xF6},      {0xF8, 0x37D},    {0x37F, 0x1FFF},
    {0x200C, 0x200D}, {0x203F, 0x2040}, {0x2070, 0x218F},  {0x2C00, 0x2FEF}, {0x3001, 0xD7FF},
    {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};

/* The common ones. PCRE2 knows scripts, but no blocks. */
static const struct {
    const char *name;
    CodeRange range;
} blocks[] = {
    {"BasicLatin", {0x0000, 0x007F}},
    {"Latin-1Supplement", {0x0080, 0x00FF}},
    {"LatinExtended-A", {0x0100, 0x017F}},
    {"LatinExtended-B", {0x0180, 0x024F}},
    {"IPAExtensions", {0x0250, 0x02AF}},
    {"SpacingModifierLetters", {0x02B0, 0x02FF}},
    {"CombiningDiacriticalMarks", {0x0300, 0x036F}},
    {"GreekandCoptic", {0x0370, 0x03FF}},
    {"Greek", {0x0370, 0x03FF}},
    {"Cyrillic", {0x0400, 0x04FF}},
    {"Armenian", {0x0530, 0x058F}},
    {"Hebrew", {0x0590, 0x05FF}},
    {"Arabic", {0x0600, 0x06FF}},
    {"Devanagari", {0x0900, 0x097F}},
    {"Thai", {0x0E00, 0x0E7F}},
    {"Georgian", {0x10A0, 0x10FF}},
    {"LatinExtendedAdditional", {0x1E00, 0x1EFF}},
    {"GreekExtended", {0x1F00, 0x1FFF}},
    {"GeneralPunctuation", {0x2000, 0x206F}},
    {"SuperscriptsandSubscripts", {0x2070, 0x209F}},
    {"CurrencySymbols", {0x20A0, 0x20CF}},
    {"LetterlikeSymbols", {0x2100, 0x214F}},
    {"NumberForms", {0x2150, 0x218F}},
    {"Arrows", {0x2190, 0x21FF}},
    {"MathematicalOperators", {0x2200, 0x22FF}},
    {"Hiragana", {0x3040, 0x309F}},
    {"Katakana", {0x30A0, 0x30FF}},
    {"CJKUnifiedIdeographs", {0x4E00, 0x9FFF}},
    {"HangulSyllables", {0xAC00, 0xD7AF}},
};

typedef struct Translation {
    Buffer *out;
    Text rest;
    bool keeps_dots;
} Translation;

static void copy(Translation *translation, size_t length)
{
    if (length > translation->rest.length)
        length = translation->rest.length;
    buffer_add(translation->out, translation->rest.data, length);
    translation->rest = text_from(translation->rest, length);
}

static void replace(Translation *translation, size_t length, const char *replacement)
{
    buffer_add_string(translation->out, replacement);
    translation->rest = text_from(translation->rest, length);
}

static void copy_through(Translation *translation, const char *end)
{
    copy(translation, text_find(translation->rest, end) + strlen(end));
}

static void add_range(Buffer *out, unsigned first, unsigned last)
{
    /* PCRE2 takes no surrogate as the start of a range. */
    if (first == FIRST_SURROGATE)
        first = LAST_SURROGATE + 1;
    buffer_printf(out, "\\x{%X}-\\x{%X}", first, last);
}

/* As a part of a class, where only the whole can be negated. */
static void add_set(Buffer *out, CodeSet set)
{
    unsigned next = 0;
    for (size_t i = 0; i < set.count; i++) {
        if (!set.is_negated)
            add_range(out, set.ranges[i].first, set.ranges[i].last);
        else if (next < set.ranges[i].first)
            add_range(out, next, set.ranges[i].first - 1);
        next = set.ranges[i].last + 1;
    }
    if (set.is_negated)
        add_range(out, next, LAST_CODE_POINT);
}

/* The length of the escape that starts the text, if it stands for a set that PCRE2 lacks, or else 0. */
static size_t find_set(CodeSet *set, Text escape)
{
    if (escape.length < 2)
        return 0;
    const char letter = escape.data[1];
    if (letter == 'i' || letter == 'I') {
        *set = (CodeSet){name_starts, COUNT_OF(name_starts), letter == 'I'};
        return 2;
    }
    if (letter == 'c' || letter == 'C') {
        *set = (CodeSet){name_characters, COUNT_OF(name_characters), letter == 'C'};
        return 2;
    }
    if (!text_starts_with(escape, "\\p{Is") && !text_starts_with(escape, "\\P{Is"))
        return 0;
    const size_t name_start = strlen("\\p{Is");
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        const size_t name_end = name_start + strlen(blocks[i].name);
        if (text_starts_with(text_from(escape, name_start), blocks[i].name) &&
            text_starts_with(text_from(escape, name_end), "}")) {
            *set = (CodeSet){&blocks[i].range, 1, letter == 'P'};
            return name_end + 1;
        }
    }
    return 0;
}

static void translate_escape(Translation *translation, bool is_in_class)
{
    CodeSet set;
    const size_t length = find_set(&set, translation->rest);
    if (length > 0) {
        replace(translation, length, is_in_class ? "" : "[");
        add_set(translation->out, set);
        buffer_add_string(translation->out, is_in_class ? "" : "]");
    } else if (text_starts_with(translation->rest, "\\Q")) {
        copy_through(translation, "\\E");
    } else {
        copy(translation, 2);
    }
}

/* The length of a class of POSIX, such as "[:alpha:]", that starts the text, or 0. */
static size_t posix_class_length(Text text)
{
    if (!text_starts_with(text, "[:"))
        return 0;
    size_t end = strlen("[:");
    while (end < text.length && (char_is_letter(text.data[end]) || text.data[end] == '^'))
        end++;
    return text_starts_with(text_from(text, end), ":]") ? end + strlen(":]") : 0;
}

/* Translates from a "[" up to the "]" or "-[" that ends its members. */
static void translate_members(Translation *translation)
{
    copy(translation, text_starts_with(translation->rest, "[^") ? 2 : 1);
    if (text_starts_with(translation->rest, "]"))
        copy(translation, 1);
    while (translation->rest.length && translation->rest.data[0] != ']' &&
           !text_starts_with(translation->rest, "-[")) {
        const size_t posix_length = posix_class_length(translation->rest);
        if (translation->rest.data[0] == '\\')
            translate_escape(translation, true);
        else
            copy(translation, posix_length ? posix_length : 1);
    }
}

/* [a-z-[aeiou]] becomes (?:[a-z](?<![aeiou])). The subtracted class may have a subtraction of its own. */
static void translate_class(Translation *translation)
{
    Buffer *out = translation->out;
    Buffer members = {0};
    translation->out = &members;
    size_t subtractions = 0;
    translate_members(translation);
    while (text_starts_with(translation->rest, "-[")) {
        replace(translation, 1, "](?<!");
        subtractions++;
        translate_members(translation);
    }
    copy(translation, 1);
    for (size_t i = 0; i < subtractions && text_starts_with(translation->rest, "]"); i++)
        replace(translation, 1, ")");
    buffer_add_string(out, subtractions ? "(?:" : "");
    buffer_add_text(out, buffer_text(&members));
    buffer_add_string(out, subtractions ? ")" : "");
    buffer_free(&members);
    translation->out = out;
}

/* Whether the text starts with PCRE2's own way to set the flag "s", as in "(?is)". */
static bool sets_dot_option(Text text)
{
    if (!text_starts_with(text, "(?"))
        return false;
    for (size_t i = strlen("(?"); i < text.length && char_is_letter(text.data[i]); i++)
        if (text.data[i] == 's')
            return true;
    return false;
}

void regex_translate(Buffer *out, Text pattern, bool dot_matches_all, bool ignores_space)
{
    Translation translation = {out, pattern, dot_matches_all};
    while (translation.rest.length) {
        const char c = translation.rest.data[0];
        if (sets_dot_option(translation.rest))
            translation.keeps_dots = true;
        if (c == '\\')
            translate_escape(&translation, false);
        else if (c == '[')
            translate_class(&translation);
        else if (c == '.' && !translation.keeps_dots)
            replace(&translation, 1, "[^\\n\\r]");
        else if (ignores_space && char_is_space(c))
            replace(&translation, 1, "");
        else
            copy(&translation, 1);
    }
}
