/* Translates XPath's regular expressions into PCRE2's. */
#ifndef SPARQL_FUNCTIONS_REGEX_SYNTAX_H
#define SPARQL_FUNCTIONS_REGEX_SYNTAX_H

#include "base/buffer.h"

/* With `dot_matches_all` the result needs PCRE2_DOTALL. What only PCRE2 knows passes through, and so do
 * faults, for PCRE2 to name them. */
void regex_translate(Buffer *out, Text pattern, bool dot_matches_all, bool ignores_space);

#endif
