/* Declares what the files of the recursive-descent parser share. After an error the current token is the end
 * of the file, so all rules return without checking for errors. */
#ifndef SCHEMA_INTERLIS_PARSER_H
#define SCHEMA_INTERLIS_PARSER_H

#include "schema/interlis/expression.h"

typedef struct IliParser {
    Context *context;
    Arena *arena;
    const char *file;
    bool version_24;
    const IliToken *token;
    const IliToken *end;
    unsigned depth;
} IliParser;

/* parser.c. `text` is a keyword or a symbol. */

bool ili_at(const IliParser *parser, const char *text);
bool ili_next_is(const IliParser *parser, const char *text);
/* At a word that starts no other construct. */
bool ili_at_name(const IliParser *parser);
const IliToken *ili_advance(IliParser *parser);
bool ili_accept(IliParser *parser, const char *text);
/* The list ends with NULL. */
bool ili_accept_any(IliParser *parser, const char *const *texts);
bool ili_accept_kind(IliParser *parser, IliTokenKind kind);
void ili_expect(IliParser *parser, const char *text);
void ili_expected(IliParser *parser, const char *what);
const char *ili_word(IliParser *parser);
const char *ili_name(IliParser *parser);
const char *ili_string(IliParser *parser);
bool ili_at_number(const IliParser *parser);
const char *ili_number(IliParser *parser);
uint32_t ili_count(IliParser *parser);
IliReference ili_reference(IliParser *parser);
/* The optional "(ABSTRACT, FINAL)", as flags. */
unsigned ili_properties(IliParser *parser, unsigned allowed);
/* "END name" and the sign after it. */
void ili_end(IliParser *parser, const char *name, const char *sign);
/* The tokens from `first` up to the current one, without comments. */
const char *ili_source_since(IliParser *parser, const IliToken *first);
/* Around what can nest. False, with an error, if that goes too deep. */
bool ili_enter(IliParser *parser);
void ili_leave(IliParser *parser);
/* A definition that starts at the current token. It becomes a member of `container` unless that is NULL. */
IliNode *ili_node(IliParser *parser, IliNode *container, IliKind kind);

#define ILI_LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

/* parse_types.c: these fill the node's type, flags and cardinality. */

void ili_parse_attribute_type(IliParser *parser, IliNode *node);
void ili_parse_cardinality(IliParser *parser, IliNode *node);
/* A class or ANYCLASS, perhaps with a RESTRICTION. */
void ili_parse_target(IliParser *parser, IliNode *node);

/* parse_formats.c */

/* What follows FORMAT. */
void ili_parse_format(IliParser *parser, IliNode *node);
/* Two strings with ".." between them. */
void ili_parse_text_range(IliParser *parser, IliType *type);

/* parse_expressions.c */

IliExpression *ili_parse_expression(IliParser *parser);
IliExpression *ili_parse_factor(IliParser *parser);
IliExpression *ili_parse_path(IliParser *parser);
IliExpressions ili_parse_paths(IliParser *parser);

/* parse_constraints.c */

void ili_parse_constraints(IliParser *parser, IliNode *node);
/* What follows CONSTRAINTS. */
void ili_parse_domain_constraints(IliParser *parser, IliNode *domain);

/* parse_classes.c */

void ili_parse_class(IliParser *parser, IliNode *container);
void ili_parse_association(IliParser *parser, IliNode *container);
void ili_parse_attribute(IliParser *parser, IliNode *container);
void ili_parse_oid(IliParser *parser, IliNode *node);

/* parse_views.c */

void ili_parse_view(IliParser *parser, IliNode *container);
void ili_parse_graphic(IliParser *parser, IliNode *container);
/* "name ~ Class". The view may be NULL. */
IliNode *ili_parse_view_base(IliParser *parser, IliNode *view);

#endif
