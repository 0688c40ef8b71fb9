/* REGEX and REPLACE. */
#include "sparql/functions/families.h"
#include "sparql/functions/regex_matcher.h"
#include "sparql/functions/strings.h"

typedef struct Replacing {
    Workspace *workspace;
    Regex *regex;
    Text text;
    Text replacement;
    bool is_literal; /* the flag "q" holds for the replacement too */
    Buffer out;
} Replacing;

/* The first argument may have a language, and the others may not. */
static bool has_string_arguments(const Call *call)
{
    for (size_t i = 1; i < call->count; i++)
        if (call->arguments[i].type != OPERAND_STRING)
            return false;
    return operand_is_string(&call->arguments[0]);
}

static Text flags_of(const Call *call)
{
    return call->count == call->function->most_arguments ? call->arguments[call->count - 1].text : TEXT("");
}

static Regex *regex_of(const Call *call)
{
    return has_string_arguments(call) ? regex_find(call->workspace, call->arguments[1].text, flags_of(call))
                                      : NULL;
}

static bool evaluate_match(Operand *result, const Call *call)
{
    Regex *regex = regex_of(call);
    const MatchOutcome outcome = regex ? regex_match(regex, call->arguments[0].text, 0) : MATCH_FAILED;
    *result = operand_boolean(outcome == MATCH_FOUND);
    return outcome != MATCH_FAILED;
}

static bool is_special(char c)
{
    return c == '\\' || c == '$';
}

static bool is_valid_replacement(Text text)
{
    for (size_t i = 0; i < text.length; i++) {
        if (!is_special(text.data[i]))
            continue;
        if (i + 1 == text.length)
            return false;
        const char next = text.data[i + 1];
        if (text.data[i] == '$' ? !char_is_digit(next) : !is_special(next))
            return false;
        i++;
    }
    return true;
}

/* Takes the digits after a "$". Those after the first count only while there is a group of that number. */
static size_t take_group_number(Text *rest, size_t group_count)
{
    size_t number = (size_t)(rest->data[0] - '0');
    *rest = text_from(*rest, 1);
    while (rest->length && char_is_digit(rest->data[0])) {
        const size_t longer = number * 10 + (size_t)(rest->data[0] - '0');
        if (longer > group_count && longer > 9)
            break;
        number = longer;
        *rest = text_from(*rest, 1);
    }
    return number;
}

/* Takes a group, an escaped character, or plain text from a valid replacement. */
static Text take_piece(Text *rest, const Replacing *replacing)
{
    const char first = rest->data[0];
    if (is_special(first))
        *rest = text_from(*rest, 1);
    if (first == '$')
        return regex_group(replacing->regex, replacing->text,
                           take_group_number(rest, regex_group_count(replacing->regex)));
    Text piece = {rest->data, 1};
    while (piece.length < rest->length && !is_special(rest->data[piece.length]))
        piece.length++;
    *rest = text_from(*rest, piece.length);
    return piece;
}

static bool add_replacement(Replacing *replacing)
{
    if (replacing->is_literal)
        return string_append(&replacing->out, replacing->workspace, replacing->replacement);
    for (Text rest = replacing->replacement; rest.length;)
        if (!string_append(&replacing->out, replacing->workspace, take_piece(&rest, replacing)))
            return false;
    return true;
}

static bool replace_all(Replacing *replacing)
{
    const Text text = replacing->text;
    size_t copied = 0;
    for (size_t start = 0; start <= text.length;) {
        const MatchOutcome outcome = regex_match(replacing->regex, text, start);
        if (outcome == MATCH_FAILED || context_failed(replacing->workspace->context))
            return false;
        if (outcome == MATCH_NONE)
            break;
        const Text match = regex_group(replacing->regex, text, 0);
        const Text before = {text.data + copied, (size_t)(match.data - text.data) - copied};
        if (!string_append(&replacing->out, replacing->workspace, before) || !add_replacement(replacing))
            return false;
        copied += before.length + match.length;
        /* An assertion such as \b matches no character, and would match here again. */
        start = match.length ? copied : copied + 1;
        while (start < text.length && byte_continues_character(text.data[start]))
            start++;
    }
    return string_append(&replacing->out, replacing->workspace, text_from(text, copied));
}

static bool check_replacing(const Replacing *replacing, Text pattern)
{
    const Workspace *workspace = replacing->workspace;
    if (!replacing->is_literal && !is_valid_replacement(replacing->replacement)) {
        report_warning(
            workspace->context, workspace->place,
            "REPLACE cannot use the replacement \"%.*s\"; write $1 for a group, \\$ for $, and \\\\ for \\",
            TEXT_SHOWN(replacing->replacement));
        return false;
    }
    const MatchOutcome outcome = regex_match_nothing(replacing->regex);
    if (outcome == MATCH_FOUND)
        report_warning(
            workspace->context, workspace->place,
            "REPLACE has no value, because \"%.*s\" also matches an empty text; write + instead of *",
            TEXT_SHOWN(pattern));
    return outcome == MATCH_NONE;
}

static bool evaluate_replace(Operand *result, const Call *call)
{
    Regex *regex = regex_of(call);
    if (!regex)
        return false;
    Replacing replacing = {.workspace = call->workspace,
                           .regex = regex,
                           .text = call->arguments[0].text,
                           .replacement = call->arguments[2].text,
                           .is_literal = text_contains(flags_of(call), "q")};
    Text replaced = NO_TEXT;
    if (check_replacing(&replacing, call->arguments[1].text) && replace_all(&replacing))
        replaced = string_keep(call->workspace, buffer_text(&replacing.out));
    buffer_free(&replacing.out);
    *result = string_like(&call->arguments[0], replaced);
    return replaced.data != NULL;
}

const Function regex_functions[] = {
    {"REGEX", 2, 3, evaluate_match, 0, TRAIT_COSTLY},
    {"REPLACE", 3, 4, evaluate_replace, 0, TRAIT_COSTLY},
    {0},
};
