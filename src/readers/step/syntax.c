/* Scans a statement in one pass, and writes its parameters in packed form as it goes. Every byte of a file
 * passes through here, so the common cases have short cuts, and the NUL after the text replaces bounds
 * checks. */
#include "readers/step/syntax.h"

#include "base/number.h"
#include "readers/step/packing.h"

#define SPELLED(number) #number
#define SPELLED_VALUE(macro) SPELLED(macro)

typedef struct CteScanner {
    Arena *arena;
    const char *at;
    const char *end;
    char *out;
    const char *problem;
} CteScanner;

static bool fail(CteScanner *scanner, const char *problem)
{
    if (!scanner->problem)
        scanner->problem = problem;
    return false;
}

static void skip_gap(CteScanner *scanner)
{
    for (;;) {
        while (char_is_space(*scanner->at))
            scanner->at++;
        if (scanner->at[0] != '/' || scanner->at[1] != '*')
            return;
        const char *close = memmem(scanner->at + 2, (size_t)(scanner->end - scanner->at) - 2, "*/", 2);
        if (!close)
            fail(scanner, "a comment is not closed");
        scanner->at = close ? close + 2 : scanner->end;
    }
}

static inline char peek(CteScanner *scanner)
{
    const char *at = scanner->at;
    if (at[0] > ' ' && at[0] != '/')
        return at[0];
    if (at[0] == ' ' && at[1] > '/')
        scanner->at++;
    else
        skip_gap(scanner);
    return *scanner->at;
}

static inline bool take(CteScanner *scanner, char sign)
{
    if (*scanner->at != sign && peek(scanner) != sign)
        return false;
    scanner->at++;
    return true;
}

/* A bit for each of ! + - . 0-9 and for each of A-Z _ a-z. This test runs for nearly every byte of a file. */
static inline bool is_word_character(char c)
{
    static const uint64_t bits[4] = {0x03FF680200000000, 0x07FFFFFE87FFFFFE};
    return bits[(unsigned char)c / 64] >> (c & 63) & 1;
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

/* Line ends mean nothing, and some writers wrap in the middle of a word or an escape. */
static Text unwrapped(Arena *arena, Text text)
{
    char *joined = arena_alloc(arena, text.length);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++)
        if (!is_line_end(text.data[i]))
            joined[length++] = text.data[i];
    return (Text){joined, length};
}

static inline Text read_word(CteScanner *scanner)
{
    const char *start = scanner->at;
    const char *at = start;
    while (is_word_character(*at))
        at++;
    const bool wrapped = is_line_end(*at);
    while (wrapped && (is_word_character(*at) || is_line_end(*at)))
        at++;
    scanner->at = at;
    const Text word = {start, (size_t)(at - start)};
    return wrapped ? unwrapped(scanner->arena, word) : word;
}

static inline bool read_instance_number(uint64_t *number, CteScanner *scanner)
{
    uint64_t value = 0;
    const char *at = scanner->at;
    for (; char_is_digit(*at) && value < UINT64_MAX / 10; at++)
        value = value * 10 + (uint64_t)(*at - '0');
    const bool any = at > scanner->at;
    scanner->at = at;
    *number = value;
    if (any && (*at == ',' || *at == ')' || *at == ' ' || *at == '='))
        return true;
    const Text digits = read_word(scanner); /* those after a line end */
    size_t i = 0;
    for (; i < digits.length && char_is_digit(digits.data[i]) && value < UINT64_MAX / 10; i++)
        value = value * 10 + (uint64_t)(digits.data[i] - '0');
    *number = value;
    return ((any || i) && i == digits.length) ||
           fail(scanner, "expected an instance number of up to 19 digits after \"#\"");
}

/* In \S\' (that is "§") the quote stands alone, though some writers double it. */
static const char *closing_quote(const char *start, const char *end)
{
    const char *at = memchr(start, '\'', (size_t)(end - start));
    while (at) {
        const bool shifted = at - start >= 3 && memcmp(at - 3, "\\S\\", 3) == 0;
        if (!shifted && at[1] != '\'')
            return at;
        /* A second quote before "," or ")" closes the string, and is no doubling. */
        const bool alone = shifted && (at[1] != '\'' || at[2] == ',' || at[2] == ')');
        at += alone ? 1 : 2;
        at = memchr(at, '\'', (size_t)(end - at));
    }
    return NULL;
}

static bool read_string(CteScanner *scanner)
{
    const char *start = scanner->at + 1;
    const bool binary = *scanner->at == '"';
    const char *close =
        binary ? memchr(start, '"', (size_t)(scanner->end - start)) : closing_quote(start, scanner->end);
    scanner->at = close ? close + 1 : scanner->end;
    if (!close)
        return fail(scanner, "a string is not closed");
    Text text = {start, (size_t)(close - start)};
    const char *special = start;
    while (special < close && *special != '\\' && *special != '\'' && !is_line_end(*special))
        special++;
    if (special < close)
        text = cte_decode_string(scanner->arena, unwrapped(scanner->arena, text));
    if (!text.data)
        return fail(scanner, "a string has a broken \\X2\\ or \\X4\\ escape");
    scanner->out = cte_pack_text(scanner->out, PARAMETER_STRING, text);
    return !memchr(text.data, '\0', text.length) ||
           fail(scanner, "a string has the character U+0000, which no xsd:string may hold");
}

static bool read_plain(CteScanner *scanner)
{
    const Text word = read_word(scanner);
    if (word.length && number_length(word) == word.length) {
        size_t i = 0;
        while (i < word.length && word.data[i] != '.' && !char_is_letter(word.data[i]))
            i++;
        scanner->out =
            cte_pack_text(scanner->out, i < word.length ? PARAMETER_REAL : PARAMETER_INTEGER, word);
        return true;
    }
    if (word.length < 3 || word.data[0] != '.' || word.data[word.length - 1] != '.')
        return fail(scanner,
                    word.length ? "a value is neither a number nor an enumeration" : "expected a value");
    scanner->out = cte_pack_text(scanner->out, PARAMETER_ENUMERATION, (Text){word.data + 1, word.length - 2});
    return true;
}

static bool starts_keyword(char c)
{
    return char_is_letter(c) || c == '_' || c == '!';
}

static bool read_keyword(Text *keyword, CteScanner *scanner)
{
    if (!starts_keyword(peek(scanner)))
        return fail(scanner, "expected an entity's name");
    *keyword = read_word(scanner);
    return true;
}

static bool read_items(CteScanner *scanner, unsigned depth);

static bool read_typed(CteScanner *scanner, unsigned depth)
{
    Text keyword = TEXT("");
    if (!read_keyword(&keyword, scanner))
        return false;
    scanner->out = cte_pack_text(scanner->out, PARAMETER_TYPED, keyword);
    return read_items(scanner, depth);
}

static inline bool read_parameter(CteScanner *scanner, unsigned depth)
{
    const char first = peek(scanner);
    if (first == '$' || first == '*') {
        scanner->at++;
        *scanner->out++ = PARAMETER_UNSET;
        return true;
    }
    if (first == '#') {
        uint64_t number;
        scanner->at++;
        *scanner->out = PARAMETER_REFERENCE;
        const bool read = read_instance_number(&number, scanner);
        scanner->out = cte_pack_number(scanner->out + 1, number);
        return read;
    }
    if (first == '(') {
        *scanner->out++ = PARAMETER_LIST;
        return read_items(scanner, depth + 1);
    }
    if (first == '\'' || first == '"')
        return read_string(scanner);
    return starts_keyword(first) ? read_typed(scanner, depth + 1) : read_plain(scanner);
}

/* Most arguments of real records are unset, and stand in runs. */
static inline uint32_t read_unset_run(CteScanner *scanner)
{
    const char *at = scanner->at;
    char *out = scanner->out;
    uint32_t count = 0;
    for (; at[0] == '$' && at[1] == ','; at += 2)
        out[count++] = PARAMETER_UNSET;
    scanner->at = at;
    scanner->out = out + count;
    return count;
}

static bool read_items(CteScanner *scanner, unsigned depth)
{
    if (depth > CTE_MAX_NESTING)
        return fail(scanner, "values are nested more than " SPELLED_VALUE(CTE_MAX_NESTING) " deep");
    if (!take(scanner, '('))
        return fail(scanner, "expected \"(\"");
    char *start = scanner->out++;
    uint32_t count = 0;
    for (bool more = peek(scanner) != ')'; more; more = take(scanner, ',')) {
        count += read_unset_run(scanner) + 1;
        if (!read_parameter(scanner, depth))
            return false;
    }
    scanner->out = cte_pack_length(start, scanner->out, count);
    return take(scanner, ')') || fail(scanner, "expected \",\" or \")\"");
}

static bool read_instance(CteStatement *statement, CteScanner *scanner)
{
    statement->numbered = read_instance_number(&statement->number, scanner);
    if (!statement->numbered || !take(scanner, '='))
        return fail(scanner, "expected \"=\"");
    if (!take(scanner, '('))
        return read_keyword(&statement->keyword, scanner) && read_items(scanner, 0);
    char *start = scanner->out++;
    uint32_t count = 0;
    do {
        if (!read_typed(scanner, 0))
            return false;
        count++;
    } while (!take(scanner, ')'));
    scanner->out = cte_pack_length(start, scanner->out, count);
    return true;
}

static bool read_statement(CteStatement *statement, CteScanner *scanner)
{
    if (take(scanner, '#'))
        return read_instance(statement, scanner);
    if (!read_keyword(&statement->keyword, scanner))
        return false;
    if (peek(scanner) == '(')
        return read_items(scanner, 0);
    scanner->out = cte_pack_number(scanner->out, 0);
    return true;
}

bool cte_scan(CteStatement *statement, Buffer *packed, Arena *arena, Text text)
{
    /* Packing at most doubles the text: the worst case is "A(", which becomes four bytes. */
    CteScanner scanner = {arena, text.data, text.data + text.length,
                          buffer_reserve(packed, 2 * text.length + 16), NULL};
    peek(&scanner);
    *statement = (CteStatement){.start = scanner.problem ? text.data : scanner.at};
    if (read_statement(statement, &scanner) && !take(&scanner, ';'))
        fail(&scanner, "expected \";\"");
    packed->length = (size_t)(scanner.out - packed->data);
    statement->end = scanner.at;
    statement->problem = scanner.problem;
    return !scanner.problem;
}

bool cte_parse(CteStatement *statement, Arena *arena, Text text)
{
    Buffer packed = {0};
    const bool sound = cte_scan(statement, &packed, arena, text);
    Parameter *record = ARENA_NEW(arena, Parameter);
    *record = (Parameter){.kind = PARAMETER_TYPED, .text = statement->keyword};
    if (sound)
        cte_unpack(record, arena, arena_text(arena, buffer_text(&packed)).data);
    statement->record = record;
    buffer_free(&packed);
    return sound;
}

const Parameter *parameter_item(const Parameter *parent, size_t index)
{
    static const Parameter unset = {.kind = PARAMETER_UNSET};
    if (!parent || index >= parent->count)
        return &unset;
    const Parameter *item = parent->items;
    while (index--)
        item = item->next;
    return item;
}

bool parameter_number(double *number, const Parameter *parameter)
{
    if (parameter->kind == PARAMETER_TYPED)
        parameter = parameter_item(parameter, 0);
    return (parameter->kind == PARAMETER_INTEGER || parameter->kind == PARAMETER_REAL) &&
           number_parse(number, parameter->text);
}

bool parameter_is_keyword(const Parameter *parameter, const char *keyword)
{
    return parameter && (parameter->kind == PARAMETER_TYPED || parameter->kind == PARAMETER_ENUMERATION) &&
           text_is_in_any_case(parameter->text, keyword);
}
