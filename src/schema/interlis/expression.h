/* Holds expressions and constraints as they are written. compile.h finds out what they mean. */
#ifndef SCHEMA_INTERLIS_EXPRESSION_H
#define SCHEMA_INTERLIS_EXPRESSION_H

#include "model/constraint.h"
#include "schema/interlis/tree.h"

typedef struct IliPathElement {
    const IliToken *token;
    const char *name;
    const char *index; /* what stands in brackets: a number, FIRST, LAST or an association; may be NULL */
    bool to_link;      /* after a backslash */
} IliPathElement;

typedef ARRAY(IliPathElement) IliPath;

typedef enum IliExpressionKind {
    ILI_EXPRESSION_NUMBER,    /* `text`, and perhaps a unit as `reference` */
    ILI_EXPRESSION_TEXT,      /* `text` */
    ILI_EXPRESSION_CODE,      /* "#a.b": `text` */
    ILI_EXPRESSION_CLASS,     /* ">Class": `reference` */
    ILI_EXPRESSION_ATTRIBUTE, /* ">>Attribute" or ">>Class->Attribute": `path`, and perhaps `reference` */
    ILI_EXPRESSION_PATH,      /* UNDEFINED has this form too */
    ILI_EXPRESSION_CALL,      /* of `reference`; DEFINED has this form too */
    ILI_EXPRESSION_OPERATOR,  /* `text` */
    ILI_EXPRESSION_ALL,       /* perhaps with a class as `reference` */
    ILI_EXPRESSION_OTHER      /* is never evaluated; `text` says why */
} IliExpressionKind;

struct IliExpression {
    IliExpressionKind kind;
    const IliToken *token;
    const char *text;
    IliReference reference;
    IliPath path;
    IliExpressions operands;
};

struct IliConstraint {
    ConstraintKind kind;
    const IliToken *token;
    const char *name; /* may be NULL */
    const char *source;
    bool per_basket;
    IliExpression *selection; /* WHERE; may be NULL */
    IliExpression *condition; /* of EXISTENCE: the attribute */
    /* Of UNIQUE: its attributes. Of EXISTENCE: where to look, each with its class as `reference`. */
    IliExpressions paths;
    IliExpression *local; /* the path after "(LOCAL)"; may be NULL */
    const char *percentage;
    bool at_most;
};

/* The expression that a text constant holds; NULL if it holds none. */
const IliExpression *ili_parse_quoted(Arena *arena, const IliExpression *text);

#endif
