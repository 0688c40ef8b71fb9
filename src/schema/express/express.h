/* Holds EXPRESS schemas (ISO 10303-11) as they are written, before any name is looked up. */
#ifndef SCHEMA_EXPRESS_EXPRESS_H
#define SCHEMA_EXPRESS_EXPRESS_H

#include "base/context.h"
#include "model/model.h"

enum {
    EXPRESS_MAX_DEPTH = 64
};

typedef enum ExpressForm {
    EXPRESS_ANY,
    EXPRESS_SIMPLE,
    EXPRESS_NAMED,
    EXPRESS_AGGREGATE,
    EXPRESS_ENUMERATION,
    EXPRESS_SELECT
} ExpressForm;

typedef struct ExpressType {
    ExpressForm form;
    LiteralType literal;
    const char *name; /* of a named type, or what an enumeration or select is BASED_ON */
    Strings items;    /* of an enumeration or select */
    uint32_t minimum;
    uint32_t maximum;
    Ordering ordering;
    const struct ExpressType *element;
} ExpressType;

typedef enum ExpressRole {
    EXPRESS_EXPLICIT,
    EXPRESS_DERIVED,
    EXPRESS_INVERSE
} ExpressRole;

typedef struct ExpressAttribute {
    ExpressRole role;
    uint32_t line;
    const char *name;
    const char *redeclares; /* the supertype in SELF\Supertype.name */
    const char *renamed;
    const char *inverse_of;
    bool optional;
    const ExpressType *type;
} ExpressAttribute;

typedef struct ExpressSchema ExpressSchema;

typedef struct ExpressDeclaration {
    ExpressSchema *schema;
    uint32_t line;
    const char *name;
    ExpressType *type; /* NULL for an entity */
    bool abstract;
    Strings supertypes;
    ARRAY(ExpressAttribute) attributes;
    Strings rules; /* as text: UNIQUE, WHERE, and what else the model cannot hold */

    /* For building the model. */
    Class *built;
    ARRAY(struct ExpressDeclaration *) lineage; /* supertypes before subtypes, and itself last */
    size_t paths;                               /* how many ways lead to its supertypes */
    bool incomplete;                            /* a supertype is unknown */
    const void *visitor;                        /* the walk that saw it last, so that none takes it twice */
} ExpressDeclaration;

/* One name of USE FROM or REFERENCE FROM, or with no name the whole schema. */
typedef struct ExpressImport {
    const char *schema;
    const char *name;
    const char *alias;
} ExpressImport;

typedef struct ExpressGlobalRule {
    const char *keyword; /* RULE or SUBTYPE_CONSTRAINT */
    const char *name;
    Strings entities; /* that it is FOR */
} ExpressGlobalRule;

struct ExpressSchema {
    const char *file;
    const char *name;
    bool okstra; /* it is in OKSTRA's namespace, and follows its conventions */
    ARRAY(ExpressImport) imports;
    ARRAY(ExpressGlobalRule) rules;
};

typedef struct Express {
    Context *context;
    Arena arena;
    ARRAY(ExpressDeclaration *) declarations;
    Map names; /* in upper case: "SCHEMA." for a schema, "SCHEMA.NAME", and ".NAME" for the first anywhere */
} Express;

/* lexer.c */

typedef struct ExpressLexer {
    Text rest;
    Text token; /* a word, a number, a string or one sign; empty at the end */
    uint32_t line;
    const char *problem; /* why the text has ended early */
} ExpressLexer;

void express_advance(ExpressLexer *lexer);
/* Ignores case. */
bool express_token_is(const ExpressLexer *lexer, const char *word);

/* parser.c */

bool express_parse(Express *express, const char *file, Text text);
/* The place in `names`. Either part may be "". */
void **express_slot(Express *express, const char *schema, const char *name);

/* model.c */

void express_build(Model *model, Express *express);

#endif
