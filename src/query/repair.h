/* Answers a query over a graph, without what rasqal 0.9.33 silently gets wrong. Each fault was found by
 * comparing with Oxigraph, and is a case in tests/cli/test_query_engine.py.
 *
 *   refusals.c           what it cannot do at all
 *   repair_expression.c  functions, rewritten
 *   repair_operators.c   arithmetic, comparisons and logic, rewritten
 *   repair_pattern.c     nested groups, VALUES and subqueries answered first, and handed back as tables
 *   repair_select.c      ORDER BY, DISTINCT and LIMIT applied to its rows, and the four forms of a query
 *   repair_grouping.c    aggregates computed from its rows
 */
#ifndef QUERY_REPAIR_H
#define QUERY_REPAIR_H

#include "query/engine.h"

/* Reports the first thing that the built-in engine cannot do, by name and with a way out. */
bool repair_accepts(const Query *query);
/* Call it in a child process only. The answer lives in the arena. */
bool repair_answer(Answer *answer, Arena *arena, const RedlandGraph *graph, const Query *query,
                   const Prefixes *prefixes);

/* The rest is for the files above. */

#define HIDDEN "o2r__"
#define NOTHING "?" HIDDEN "nothing" /* is never bound */
#define XSD(name) "<http://www.w3.org/2001/XMLSchema#" name ">"
#define YEAR_TYPES XSD("gYear") ", " XSD("gYearMonth")

typedef struct Aggregate {
    const Token *function;
    bool distinct;
    Tokens argument;
    Tokens separator;
    const char *variable;
} Aggregate;

typedef ARRAY(Aggregate) Aggregates;

typedef struct Column {
    const char *name;
    const char *expression; /* NULL for a variable of the pattern */
} Column;

typedef ARRAY(Column) Columns;

typedef struct Repair {
    Engine engine;
    const Query *query;
    const Prefixes *prefixes;
    Arena *arena;
    Aggregates *aggregates; /* collects them; NULL where none may stand */
    const Strings *scope;   /* the variables that an expression may see; NULL for all */
    Strings computed;       /* the variables of BIND */
    Columns helpers;        /* variables that expressions need to be bound before them */
    unsigned hidden_count;
    uint32_t line;
} Repair;

/* A group in braces as rasqal gets it, and the variables in its scope. */
typedef struct Pattern {
    const char *text;
    Strings variables;
} Pattern;

/* All texts live in the arena. Failures are reported in the query's context. */
const char *repair_keep(Repair *repair, Buffer *buffer); /* frees the buffer */
const char *repair_hidden_name(Repair *repair);
/* One token, with full IRIs and everything that its brackets hold. */
void repair_add_token(Buffer *out, Repair *repair, const Token *token);
const char *repair_expression(Repair *repair, Tokens tokens);
/* Takes a term, brackets or a call off the start. */
const char *repair_primary(Repair *repair, Tokens *rest);
/* Puts the argument for each "$". */
const char *repair_fill(Repair *repair, const char *template, const char *argument);
/* LCASE and UCASE know only A to Z. Compared with a constant in that case, they are a test that ignores case.
 * NULL where the tokens are not of that form. */
const char *repair_caseless_test(Repair *repair, Tokens tokens, const char *start, const char *end);
/* A new variable that holds the expression's value. */
const char *repair_helper(Repair *repair, const char *expression);
/* Adds what binds the helpers that the expression names, as BINDs or as columns of a SELECT. */
void repair_add_helpers(Buffer *out, Repair *repair, const char *expression, bool as_binds);
/* Splits "expression AS ?name". The name is NULL where there is no AS. */
Column repair_column(Repair *repair, Tokens tokens);
/* An expression that gets a variable's computed value out of rasqal unharmed. */
const char *repair_computed(Repair *repair, const char *name);
/* The length of a variable, brackets, or a call at the start. */
size_t repair_constraint_length(Tokens tokens);

Pattern repair_pattern(Repair *repair, const Token *token);
/* Triple patterns that have the table's rows as their solutions. */
const char *repair_table(Repair *repair, const Answer *table);
/* The pattern's solutions, with these columns. */
bool repair_run(Answer *answer, Repair *repair, const Columns *columns, const char *pattern, size_t limit);
/* From the word SELECT on. */
bool repair_select(Answer *answer, Repair *repair, Tokens tokens);
/* A row for each group, with the keys and the aggregates. */
bool repair_group(Answer *groups, Repair *repair, const Pattern *pattern, Tokens keys,
                  const Aggregates *aggregates);

#endif
