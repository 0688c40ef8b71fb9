/* An operand is a term as expressions see it: with its type, and with its value parsed. */
#ifndef SPARQL_OPERAND_H
#define SPARQL_OPERAND_H

#include "graph/ids.h"
#include "sparql/functions/decimal.h"
#include "sparql/functions/moment.h"
#include "sparql/workspace.h"

typedef enum OperandType {
    OPERAND_NONE, /* an unbound variable, or an error */
    OPERAND_BLANK,
    OPERAND_IRI,
    OPERAND_STRING,
    OPERAND_TAGGED_STRING,
    OPERAND_BOOLEAN,
    OPERAND_INTEGER, /* also of the types derived from it */
    OPERAND_DECIMAL,
    OPERAND_FLOAT,
    OPERAND_DOUBLE,
    OPERAND_DATE_TIME, /* also of xsd:dateTimeStamp */
    OPERAND_DATE,
    OPERAND_TIME,
    OPERAND_YEAR,
    OPERAND_YEAR_MONTH,
    OPERAND_MONTH,
    OPERAND_MONTH_DAY,
    OPERAND_DAY,
    OPERAND_DURATION,
    OPERAND_YEAR_MONTH_DURATION,
    OPERAND_DAY_TIME_DURATION,
    OPERAND_WKT,
    OPERAND_GML,
    OPERAND_OTHER /* a literal of another datatype, or one that does not fit its datatype */
} OperandType;

/* Owns nothing, and may be copied. What it points to is in a graph, in the query, or in a Scratch. */
typedef struct Operand {
    OperandType type;
    TermId id;            /* if it is a variable's value as it stands, else NO_TERM */
    Text text;            /* absent for a computed value that has not been spelled; need not end in NUL */
    const Term *datatype; /* as in a TermForm; may be NULL for a computed value */
    const char *language;
    union {
        bool truth;
        Decimal exact; /* of an integer or a decimal */
        Moment moment;
        Duration duration;
        double real;                 /* of a float or a double */
        const struct Figure *figure; /* of a computed geometry, else NULL */
    };
} Operand;

/* The type that terms of this kind, datatype and language have if their text fits it. The text is not looked
 * at, so the result may be kept for all terms of a form. The term and its datatype have no prefix. */
OperandType operand_type_of(const Term *term);
/* `type` is what operand_type_of gave. The operand points into the term's texts. */
void operand_read(Operand *operand, Workspace *workspace, const Term *term, OperandType type);
/* The term, without prefixes. A computed value is spelled in its canonical form, in the workspace's scratch.
 */
Term operand_term(Workspace *workspace, const Operand *operand);

static inline Operand operand_boolean(bool truth)
{
    return (Operand){.type = OPERAND_BOOLEAN, .truth = truth};
}

static inline Operand operand_double(double real)
{
    return (Operand){.type = OPERAND_DOUBLE, .real = real};
}

static inline Operand operand_string(Text text)
{
    return (Operand){.type = OPERAND_STRING, .text = text};
}

static inline bool operand_is_literal(const Operand *operand)
{
    return operand->type >= OPERAND_STRING;
}

/* With or without a language. */
static inline bool operand_is_string(const Operand *operand)
{
    return operand->type == OPERAND_STRING || operand->type == OPERAND_TAGGED_STRING;
}

static inline bool operand_is_number(const Operand *operand)
{
    return operand->type >= OPERAND_INTEGER && operand->type <= OPERAND_DOUBLE;
}

static inline bool operand_is_exact(const Operand *operand)
{
    return operand->type == OPERAND_INTEGER || operand->type == OPERAND_DECIMAL;
}

static inline bool operand_is_moment(const Operand *operand)
{
    return operand->type >= OPERAND_DATE_TIME && operand->type <= OPERAND_DAY;
}

static inline bool operand_is_duration(const Operand *operand)
{
    return operand->type >= OPERAND_DURATION && operand->type <= OPERAND_DAY_TIME_DURATION;
}

Operand operand_integer(int64_t integer);
/* False unless the operand is a number. */
bool operand_as_double(double *real, const Operand *operand);

typedef enum Truth {
    TRUTH_FALSE,
    TRUTH_TRUE,
    TRUTH_ERROR
} Truth;

static inline Truth truth_from(bool is_true)
{
    return is_true ? TRUTH_TRUE : TRUTH_FALSE;
}

/* The effective boolean value. */
Truth operand_truth(const Operand *operand);
/* The operator "=". */
Truth operand_equal(Workspace *workspace, const Operand *a, const Operand *b);
/* The same for any two operands that "=" finds equal, such as 1 and 1.0e0. */
uint32_t operand_hash(Workspace *workspace, const Operand *operand);
/* The total order of ORDER BY. Operands of equal value, such as 1 and 1.0, give 0. */
int operand_order(Workspace *workspace, const Operand *a, const Operand *b);

#endif
