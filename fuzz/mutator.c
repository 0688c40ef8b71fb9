/* Changed bytes mostly end in a syntax error. These changes of whole words, elements and statements keep the
 * syntax, and so reach what lies behind it. */
#include "trial.h"

#include "io/input.h"

#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

static const char awkward[] =
    "0 -0 1 -1 2 3 4 0.0 .5 1. 90 180 360 400 1e-9 1e-320 1e9 1e15 1e300 -1e308 1e999 "
    "NaN INF 255 256 65536 2147483648 4294967295 4294967296 9223372036854775807 "
    "18446744073709551615 99999999999999999999999999 0.0000000000000000000001 ä _ - .";

static size_t pick(unsigned *seed, size_t count)
{
    return (size_t)rand_r(seed) % count; /* NOLINT(cert-msc30-c,cert-msc50-cpp) */
}

static bool is_in_word(char c)
{
    return char_is_letter(c) || char_is_digit(c) || c == '_' || c == '.' || c == '-' || (c & 0x80);
}

static Text pick_word(unsigned *seed, Text text)
{
    size_t start = pick(seed, text.length);
    while (start < text.length && !is_in_word(text.data[start]))
        start++;
    size_t end = start;
    while (start > 0 && is_in_word(text.data[start - 1]))
        start--;
    while (end < text.length && is_in_word(text.data[end]))
        end++;
    return (Text){text.data + start, end - start};
}

/* An XML element, or else a statement or a line. */
static Text pick_piece(unsigned *seed, Text text)
{
    const char *end = text.data[0] == '<' ? "<" : pick(seed, 2) ? ";" : "\n";
    Text rest = text_from(text, pick(seed, text.length));
    rest = text_from(rest, text_find(rest, end));
    if (*end != '<')
        return (Text){rest.data, rest.length ? 1 + text_find(text_from(rest, 1), end) : 0};
    int depth = 0;
    for (size_t i = 1; i < rest.length; i++) {
        if (rest.data[i - 1] == '<')
            depth += rest.data[i] == '/' ? -1 : 1;
        if (rest.data[i] == '>' && (depth -= rest.data[i - 1] == '/') <= 0)
            return (Text){rest.data, depth == 0 ? i + 1 : 0};
    }
    return (Text){rest.data, 0};
}

static Text dictionary(void)
{
    static Buffer words;
    const char *path = getenv("FUZZ_DICTIONARY");
    if (path && words.length == 0) {
        Context *context = o2r_context_new();
        Input *input = input_open(context, path);
        if (input)
            input_read_all(&words, input);
        input_close(input);
        o2r_context_free(context);
    }
    return words.length ? buffer_text(&words) : TEXT(awkward);
}

/* Replaces `old`, which lies in the text, and as many of the same words after it as `more` says. */
static void replace(Buffer *result, Text text, Text old, Text new, size_t more)
{
    size_t at = (size_t)(old.data - text.data);
    buffer_add(result, text.data, at);
    buffer_add_text(result, new);
    for (at += old.length; more && old.length; more--) {
        const char *next = memmem(text.data + at, text.length - at, old.data, old.length);
        if (!next)
            break;
        buffer_add(result, text.data + at, (size_t)(next - text.data) - at);
        buffer_add_text(result, new);
        at = (size_t)(next - text.data) + old.length;
    }
    buffer_add_text(result, text_from(text, at));
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    const Text text = {(const char *)bytes, size};
    const size_t way = size ? pick(&seed, 10) : 9;
    Buffer result = {0};
    if (way < 5) {
        const Text old = pick_word(&seed, text);
        const bool number = old.length && char_is_digit(old.data[0]);
        const Text new = pick_word(&seed, way < 2 ? text : number || way == 2 ? TEXT(awkward) : dictionary());
        const bool start_tag = old.data > text.data && (old.data[-1] == '<' || old.data[-1] == ':');
        replace(&result, text, old, new, pick(&seed, 4) == 0 ? SIZE_MAX : start_tag);
    } else if (way < 8) {
        const Text old = pick_piece(&seed, text);
        replace(&result, text, (Text){old.data, way == 5 ? 0 : old.length},
                way == 6 ? TEXT("") : pick_piece(&seed, text), 0);
    }
    const bool fits = result.length > 0 && result.length <= room;
    if (fits)
        memcpy(bytes, result.data, result.length);
    size = fits ? result.length : LLVMFuzzerMutate(bytes, size, room);
    buffer_free(&result);
    return size;
}
