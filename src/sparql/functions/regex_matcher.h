/* Compiles regular expressions with PCRE2, keeps them for the query, and matches them within its limits. */
#ifndef SPARQL_FUNCTIONS_REGEX_MATCHER_H
#define SPARQL_FUNCTIONS_REGEX_MATCHER_H

#include "sparql/workspace.h"

typedef struct Regex Regex;

typedef enum MatchOutcome {
    MATCH_NONE,
    MATCH_FOUND,
    MATCH_FAILED /* which a warning or an error has explained */
} MatchOutcome;

/* Takes XPath's syntax and flags. NULL with a warning if they are not valid. The result is valid until the
 * next call. */
Regex *regex_find(Workspace *workspace, Text pattern, Text flags);
/* Looks from that byte on. A start above 0 must follow a match in the same text. */
MatchOutcome regex_match(Regex *regex, Text text, size_t start);
/* The same as a match in an empty text, whose outcome is kept. */
MatchOutcome regex_match_nothing(Regex *regex);
size_t regex_group_count(const Regex *regex);
/* Of the last match, in the text that it was found in. Group 0 is the whole match. A group that took no part,
 * or does not exist, is empty. */
Text regex_group(const Regex *regex, Text text, size_t number);

#endif
