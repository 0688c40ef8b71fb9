/* The syntax tree of a query. It lives in an arena. Prefixes, relative IRIs and escapes are resolved, lists
 * and brackets are spelled out as triples, and no term has a prefix. */
#ifndef SPARQL_SYNTAX_H
#define SPARQL_SYNTAX_H

#include "sparql/function.h"

/* An index into the query's variables. A name has the same one in all subqueries. */
typedef uint32_t Variable;

#define NO_VARIABLE UINT32_MAX

typedef ARRAY(Variable) Variables;

typedef struct VariableInfo {
    const char *name; /* without "?"; for a hidden one, something to show in a plan, such as "_:b1" */
    bool is_hidden;   /* stands for a blank node of a pattern, an aggregate or a key, and "*" leaves it out */
} VariableInfo;

/* Where something stands in the query's text, in bytes. A zeroed one is nowhere. */
typedef struct TextSpan {
    size_t start;
    size_t end;
} TextSpan;

typedef struct PatternTerm {
    const Term *constant; /* NULL for a variable; a blank node only in CONSTRUCT's template */
    Variable variable;    /* NO_VARIABLE for a constant */
} PatternTerm;

typedef struct TriplePattern {
    PatternTerm terms[3];
} TriplePattern;

typedef enum PathKind {
    PATH_LINK,
    PATH_INVERSE,
    PATH_SEQUENCE,
    PATH_ALTERNATIVE,
    PATH_ZERO_OR_ONE,
    PATH_ZERO_OR_MORE,
    PATH_ONE_OR_MORE,
    PATH_NEGATED /* its parts are links, and inverses of links; there may be none */
} PathKind;

typedef struct PropertyPath {
    PathKind kind;
    const Term *iri; /* of a link */
    ARRAY(const struct PropertyPath *) parts;
} PropertyPath;

typedef struct GroupPattern GroupPattern;
typedef struct Select Select;

typedef enum ExpressionKind {
    EXPRESSION_CONSTANT,
    EXPRESSION_VARIABLE,
    EXPRESSION_CALL,
    EXPRESSION_AND, /* this and the next have two or more arguments */
    EXPRESSION_OR,
    EXPRESSION_IF,
    EXPRESSION_COALESCE,
    EXPRESSION_BOUND, /* of `variable` */
    EXPRESSION_IN,    /* whether the first argument is among the others */
    EXPRESSION_EXISTS /* NOT EXISTS and NOT IN are calls of "!" */
} ExpressionKind;

typedef ARRAY(const struct Expression *) Expressions;

typedef struct Expression {
    ExpressionKind kind;
    const Term *constant;
    Variable variable;
    const Function *function; /* NULL only within SERVICE, for one that we do not know */
    Expressions arguments;
    const GroupPattern *pattern;
} Expression;

/* "expression AS ?variable". */
typedef struct Assignment {
    const Expression *expression;
    Variable variable;
} Assignment;

typedef struct InlineData {
    Variables variables;
    size_t row_count;
    ARRAY(const Term *) cells; /* row by row; NULL for UNDEF */
} InlineData;

typedef enum ElementKind {
    ELEMENT_TRIPLE,
    ELEMENT_PATH, /* anything but a plain link, between the subject and the object of `triple` */
    ELEMENT_FILTER,
    ELEMENT_BIND,
    ELEMENT_VALUES,
    ELEMENT_GROUP,
    ELEMENT_UNION,
    ELEMENT_OPTIONAL,
    ELEMENT_MINUS,
    ELEMENT_GRAPH,
    ELEMENT_SERVICE,
    ELEMENT_SELECT /* the only element of its group */
} ElementKind;

/* Each kind uses only some fields. */
typedef struct PatternElement {
    ElementKind kind;
    uint32_t line;
    TextSpan span; /* of a triple or a path, that of its whole statement, such as "?s :p ?a ; :q ?b" */
    TriplePattern triple;
    const PropertyPath *path;
    Assignment assignment; /* of BIND; FILTER has only the expression */
    const InlineData *data;
    ARRAY(const GroupPattern *) groups; /* the branches of a UNION, or the one group of the others */
    PatternTerm name;                   /* of a GRAPH or a SERVICE */
    bool is_silent;
    Text remote_query; /* for a SERVICE: "SELECT *" and its group as written, after BASE and the used prefixes
                        */
    const Select *select;
} PatternElement;

/* What stands between braces, in the order in which it is written. */
struct GroupPattern {
    ARRAY(PatternElement) elements;
};

/* Stands in its expression as a hidden variable. */
typedef struct AggregateCall {
    const AggregateFunction *function; /* NULL for COUNT */
    bool is_distinct;
    Expressions arguments; /* none for COUNT(*) */
    Variable variable;
} AggregateCall;

typedef struct SortKey {
    const Expression *expression;
    bool is_descending;
} SortKey;

#define NO_LIMIT UINT64_MAX

/* A pattern and what is done with its solutions, in the order in which it is done. All four forms of a query
 * have one. A variable that HAVING or ORDER BY use in a grouped query, and that is neither a key nor
 * assigned, has become a call of SAMPLE. */
struct Select {
    const GroupPattern *where;
    bool is_grouped;        /* by GROUP BY, or by an aggregate */
    ARRAY(Assignment) keys; /* "GROUP BY ?x" assigns ?x to itself; an unnamed key has a hidden variable */
    ARRAY(AggregateCall) aggregates;
    Expressions having;
    const InlineData *values; /* after the pattern; may be NULL */
    ARRAY(Assignment) assignments;
    ARRAY(SortKey) order;
    /* With "*" spelled out. None for ASK. For CONSTRUCT and DESCRIBE, the variables that those use. */
    Variables columns;
    TextSpan star;    /* of SELECT * */
    bool is_distinct; /* REDUCED counts as this */
    uint64_t offset;
    uint64_t limit;
};

typedef enum QueryForm {
    FORM_SELECT,
    FORM_ASK,
    FORM_CONSTRUCT,
    FORM_DESCRIBE
} QueryForm;

typedef ARRAY(const Term *) TermList;

typedef struct Syntax {
    const char *name; /* for messages */
    QueryForm form;
    Text base; /* may be absent */
    ARRAY(VariableInfo) variables;
    TermList from;
    TermList from_named;
    Select select;
    ARRAY(TriplePattern) template;
    TextSpan template_pattern; /* the braces of CONSTRUCT WHERE */
    ARRAY(PatternTerm) described;
} Syntax;

static inline bool expression_is_variable(const Expression *expression, Variable variable)
{
    return expression->kind == EXPRESSION_VARIABLE && expression->variable == variable;
}

#endif
