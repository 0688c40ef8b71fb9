/* What the files of the parser share. It descends recursively, and looks one lexeme ahead. After the first
 * error it sees nothing but the end of the text. So every loop ends, and each function returns something that
 * is safe to look at, though it means nothing. */
#ifndef SPARQL_PARSE_STATE_H
#define SPARQL_PARSE_STATE_H

#include "sparql/lexer.h"
#include "sparql/scope.h"

typedef struct QueryPrefix {
    Text name;
    Text iri;
    uint32_t last_service; /* the number of the last remote SERVICE that used it */
} QueryPrefix;

/* A variable in an expression of SELECT, HAVING or ORDER BY, outside of any aggregate. */
typedef struct VariableUse {
    Expression *expression;
    Lexeme lexeme;
} VariableUse;

typedef ARRAY(VariableUse) VariableUses;

/* Where the expression that is being read stands. Both are NULL where no aggregate may stand. */
typedef struct AggregateHost {
    Select *select;
    VariableUses *uses;
} AggregateHost;

typedef struct QueryParser {
    Arena *arena;
    Context *context;
    Syntax *syntax;
    const char *origin; /* of the spans; `text` may start after a byte order mark */
    Text text;
    SparqlLexer lexer;
    Lexeme next;
    Text spelling; /* of `next`, with \u resolved unless it is a string or an IRI */
    Lexeme previous;
    bool has_failed;
    Buffer buffer;

    PrefixLookup *lookup;
    const void *lookup_user;
    FunctionLookup *find_function; /* may be NULL */
    void *function_user;
    Map prefixes;        /* name to QueryPrefix */
    Map variables;       /* name to Variable */
    Map pattern_blanks;  /* label to what triples.c keeps */
    Map template_blanks; /* likewise */
    uint32_t blank_count;
    uint32_t basic_pattern; /* the number of the current one */
    uint32_t basic_pattern_count;

    unsigned nesting;
    unsigned deepest_expression; /* since the innermost EXISTS began */
    size_t element_count;
    AggregateHost host;

    bool is_remote; /* within a SERVICE that an endpoint answers */
    uint32_t service_count;
    ARRAY(const QueryPrefix *) service_prefixes;

    /* The first call that the grammar allows, but that we cannot make. It is reported if all else is well. */
    const char *call_fault;
    Lexeme faulty_call;
} QueryParser;

/* state.c: moving through the text, and errors. */

/* Returns the lexeme that was next. */
Lexeme parser_advance(QueryParser *parser);
/* Whether that keyword, in any case, or that mark is next. */
bool parser_sees(const QueryParser *parser, const char *spelling);
/* The list ends with NULL. */
bool parser_sees_one_of(const QueryParser *parser, const char *const *spellings);
/* Passes over it if it is next. */
bool parser_accept(QueryParser *parser, const char *spelling);
void parser_expect(QueryParser *parser, const char *spelling);
/* As parser_expect, for brackets, whose nesting has a limit. */
void parser_open(QueryParser *parser, const char *bracket);
void parser_close(QueryParser *parser, const char *bracket);
/* Whether more stands before that closing bracket. */
bool parser_is_before(const QueryParser *parser, const char *bracket);
void parser_count_element(QueryParser *parser);
void parser_fail(QueryParser *parser, Lexeme place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Fails with "expected ..., but found" the next lexeme. */
void parser_fail_expecting(QueryParser *parser, const char *expected);
/* The place of that byte of a lexeme, for an error. */
Lexeme parser_place_within(Lexeme lexeme, size_t offset);
/* From that lexeme to the last one that was read. */
TextSpan parser_span_from(const QueryParser *parser, Lexeme first);
/* Adds the text, and resolves \u and \U. */
void parser_add_unescaped(Buffer *buffer, Text text);

/* terms.c */

void parse_prologue(QueryParser *parser);
bool parser_sees_iri(const QueryParser *parser);
bool parser_sees_number(const QueryParser *parser);
bool parser_sees_literal(const QueryParser *parser);
const Term *parse_iri(QueryParser *parser);
const Term *parse_literal(QueryParser *parser);
const Term *parse_string(QueryParser *parser);
/* Reads a number, and leaves out its sign. */
const Term *parse_magnitude(QueryParser *parser);
Variable parse_variable(QueryParser *parser);
PatternTerm parse_variable_or_iri(QueryParser *parser);
/* It is shown as the stem and a number. */
Variable parser_hidden_variable(QueryParser *parser, const char *stem);
const char *parser_variable_name(const QueryParser *parser, Variable variable);

/* paths.c */

/* Whether "a" or an IRI is next. */
bool parser_sees_predicate(const QueryParser *parser);
bool parser_sees_path(const QueryParser *parser);
const Term *parse_predicate(QueryParser *parser);
const PropertyPath *parse_path(QueryParser *parser);

/* triples.c */

bool parser_sees_triples(const QueryParser *parser);
/* Reads one subject with its predicates and objects. */
void parse_triples(QueryParser *parser, GroupPattern *group);
void parse_template(QueryParser *parser);
/* Reads the braces of CONSTRUCT WHERE, which are both pattern and template. */
const GroupPattern *parse_template_as_pattern(QueryParser *parser);

/* pattern.c */

const GroupPattern *parse_group(QueryParser *parser);
/* Reads what follows the word VALUES. */
const InlineData *parse_inline_data(QueryParser *parser);

/* expression.c and calls.c */

const Expression *parse_expression(QueryParser *parser);
const Expression *parse_bracketed(QueryParser *parser);
/* Reads "a, b, ..." up to a closing bracket, and adds to the list. */
void parse_arguments(QueryParser *parser, Expressions *list);
/* The same with its brackets. */
void parse_expression_list(QueryParser *parser, Expressions *list);
/* Copies the expression into the tree, and checks its depth. */
Expression *parser_new_expression(QueryParser *parser, Expression expression);
Expression *parser_variable_expression(QueryParser *parser, Variable variable);
/* Reads a variable, and notes its use. `kind` is EXPRESSION_VARIABLE or EXPRESSION_BOUND. */
const Expression *parse_variable_use(QueryParser *parser, ExpressionKind kind);
/* Reads what follows the word EXISTS. */
const Expression *parse_exists(QueryParser *parser);
const Expression *parser_negation(QueryParser *parser, const Expression *operand);
/* Reads a call that starts with a keyword. */
const Expression *parse_built_in_call(QueryParser *parser);
/* Reads the arguments of the function whose IRI was just read. */
const Expression *parse_iri_call(QueryParser *parser, const Term *iri);
bool parser_sees_constraint(const QueryParser *parser);
/* Reads an expression in brackets, or a call. */
const Expression *parse_constraint(QueryParser *parser);

/* select.c */

/* Reads from the word SELECT to the end of the query or subquery. */
void parse_select(QueryParser *parser, Select *select, bool is_subquery);
void parse_dataset(QueryParser *parser);
/* Reads what follows the pattern of ASK, CONSTRUCT or DESCRIBE, and gives the variables then in scope. */
void parse_modifiers(QueryParser *parser, Select *select, VariableScope *visible);
/* Those of the scope that have a name, in the order in which the query first mentions them. */
Variables parser_named_variables(QueryParser *parser, const VariableScope *scope);

#endif
