/* Parses the declarations that shape data. */
#include "schema/express/parser.h"

#include "base/memory.h"
#include "base/number.h"
#include "model/express_encoding.h"

/* Reads past `close`. A bound that has to be computed counts as none, and is kept as a rule. */
static uint32_t read_bound(ExpressParser *parser, const char *open, const char *close, uint32_t otherwise)
{
    const Text text = express_read_nested(parser, open, close);
    uint32_t bound = 0;
    if (number_parse_unsigned(&bound, text))
        return bound;
    if (!text_is(text, "?"))
        express_keep_rule(parser, "the computed bound %s", text.data);
    return otherwise;
}

static bool read_simple_type(ExpressType *type, ExpressParser *parser)
{
    static const char *const types[][2] = {
        {"STRING", "string"},   {"INTEGER", "integer"}, {"REAL", "double"},  {"NUMBER", "double"},
        {"BOOLEAN", "boolean"}, {"LOGICAL", "string"},  {"BINARY", "string"}};
    static const char *const logical[] = {"true", "false", "unknown"};
    const bool is_string = at(parser, "STRING");
    for (size_t i = 0; i < COUNT_OF(logical) && at(parser, "LOGICAL"); i++)
        ARRAY_PUSH(parser->arena, type->literal.enumeration, logical[i]);
    for (size_t i = 0; i < COUNT_OF(types) && !type->literal.datatype; i++)
        if (take(parser, types[i][0]))
            type->literal.datatype = datatype_find(types[i][1]);
    if (!type->literal.datatype)
        return false;
    type->form = EXPRESS_SIMPLE;
    const uint32_t width = take(parser, "(") ? read_bound(parser, "(", ")", 0) : 0;
    const char *length = width && is_string ? arena_printf(parser->arena, "%u", width) : NULL;
    type->literal.facets[FACET_MAX_LENGTH] = length;
    type->literal.facets[FACET_MIN_LENGTH] = take(parser, "FIXED") ? length : NULL;
    return true;
}

static ExpressType *read_type(ExpressParser *parser, unsigned depth);

static bool read_aggregate(ExpressType *type, ExpressParser *parser, unsigned depth)
{
    Ordering ordering = ORDERING_ORDERED;
    if (at(parser, "SET"))
        ordering = ORDERING_UNORDERED;
    /* A bag has no order, but may hold a value twice, which only an RDF list can say. */
    if (at(parser, "BAG"))
        ordering = ORDERING_UNKNOWN;
    const bool array = take(parser, "ARRAY");
    if (!array && !take(parser, "LIST") && !take(parser, "SET") && !take(parser, "BAG"))
        return false;
    *type = (ExpressType){.form = EXPRESS_AGGREGATE, .maximum = UNBOUNDED, .ordering = ordering};
    if (take(parser, "[")) {
        const uint32_t low = read_bound(parser, "[", ":", UNBOUNDED);
        const uint32_t high = read_bound(parser, "[", "]", UNBOUNDED);
        if (!array) {
            type->minimum = low == UNBOUNDED ? 0 : low;
            type->maximum = high;
        } else if (low <= high && high != UNBOUNDED) {
            type->minimum = type->maximum = high - low + 1;
        }
    }
    expect(parser, "OF");
    if (take(parser, "OPTIONAL"))
        type->minimum = 0;
    if (take(parser, "UNIQUE"))
        express_keep_rule(parser, "the items of a list OF UNIQUE differ");
    type->element = read_type(parser, depth + 1);
    return true;
}

static bool read_choice(ExpressType *type, ExpressParser *parser)
{
    take(parser, "EXTENSIBLE");
    take(parser, "GENERIC_ENTITY");
    if (take(parser, "SELECT"))
        type->form = EXPRESS_SELECT;
    else if (take(parser, "ENUMERATION"))
        type->form = EXPRESS_ENUMERATION;
    else
        return false;
    if (take(parser, "BASED_ON"))
        type->name = read_name(parser);
    if (take(parser, "OF") || take(parser, "WITH") || at(parser, "("))
        read_names(&type->items, parser);
    return true;
}

static ExpressType *read_type(ExpressParser *parser, unsigned depth)
{
    ExpressType *type = ARENA_NEW(parser->arena, ExpressType);
    if (depth == EXPRESS_MAX_DEPTH) {
        report_error(parser->express->context, O2R_BAD_INPUT, here(parser),
                     "aggregates are nested more than %d deep", EXPRESS_MAX_DEPTH);
    } else if (take(parser, "GENERIC") || take(parser, "GENERIC_ENTITY")) {
        if (take(parser, ":"))
            read_name(parser);
    } else if (!read_simple_type(type, parser) && !read_aggregate(type, parser, depth)) {
        type->form = EXPRESS_NAMED;
        type->name = read_name(parser);
    }
    return type;
}

void **express_slot(Express *express, const char *schema, const char *name)
{
    Buffer key = {0};
    express_add_folded(&key, text_of(schema));
    buffer_add_char(&key, '.');
    void **slot = map_slot(&express->names, express_add_folded(&key, text_of(name)));
    buffer_free(&key);
    return slot;
}

static void define(ExpressParser *parser, const char *name, void *definition)
{
    void **slot = express_slot(parser->express, parser->schema->name, name);
    if (*slot)
        report_error(parser->express->context, O2R_BAD_INPUT, here(parser), "%s is declared twice",
                     *name ? name : parser->schema->name);
    *slot = definition;
}

static ExpressDeclaration *declare(ExpressParser *parser)
{
    ExpressDeclaration *declaration = ARENA_NEW(parser->arena, ExpressDeclaration);
    parser->declaration = declaration;
    declaration->schema = parser->schema;
    declaration->line = parser->lexer.line;
    declaration->name = read_name(parser);
    define(parser, declaration->name, declaration);
    void **anywhere = express_slot(parser->express, "", declaration->name);
    if (!*anywhere)
        *anywhere = declaration;
    ARRAY_PUSH(parser->arena, parser->express->declarations, declaration);
    return declaration;
}

static void read_defined_type(ExpressParser *parser)
{
    ExpressDeclaration *declaration = declare(parser);
    expect(parser, "=");
    declaration->type = ARENA_NEW(parser->arena, ExpressType);
    if (!read_choice(declaration->type, parser))
        declaration->type = read_type(parser, 0);
    expect(parser, ";");
    express_read_rules(parser, "END_TYPE");
}

static ExpressAttribute read_attribute_name(ExpressParser *parser, ExpressRole role)
{
    ExpressAttribute attribute = {.role = role, .line = parser->lexer.line};
    if (take(parser, "SELF") && expect(parser, "\\")) {
        attribute.redeclares = read_name(parser);
        expect(parser, ".");
    }
    attribute.name = read_name(parser);
    if (take(parser, "RENAMED"))
        attribute.renamed = read_name(parser);
    return attribute;
}

static void read_attributes(ExpressParser *parser, ExpressDeclaration *entity, ExpressRole role)
{
    static const char *const ends[] = {"DERIVE", "INVERSE", "UNIQUE", "WHERE", "END_ENTITY", "ENTITY", NULL};
    while (going(parser) && !at_one_of(parser, ends)) {
        const size_t first = entity->attributes.count;
        do {
            const ExpressAttribute attribute = read_attribute_name(parser, role);
            ARRAY_PUSH(parser->arena, entity->attributes, attribute);
        } while (take(parser, ","));
        expect(parser, ":");
        const bool optional = take(parser, "OPTIONAL");
        const ExpressType *type = read_type(parser, 0);
        const char *inverse_of = role == EXPRESS_INVERSE && expect(parser, "FOR") ? read_name(parser) : NULL;
        if (inverse_of && take(parser, "."))
            inverse_of = read_name(parser);
        for (size_t i = first; i < entity->attributes.count; i++) {
            entity->attributes.items[i].optional = optional;
            entity->attributes.items[i].type = type;
            entity->attributes.items[i].inverse_of = inverse_of;
        }
        if (role == EXPRESS_DERIVED)
            express_skip_past(parser, ";");
        else
            expect(parser, ";");
    }
}

static void read_entity(ExpressParser *parser)
{
    ExpressDeclaration *entity = declare(parser);
    while (going(parser) && !take(parser, ";")) {
        if (take(parser, "ABSTRACT")) {
            entity->abstract = true;
        } else if (take(parser, "SUPERTYPE")) {
            if (take(parser, "OF"))
                express_read_supertype_of(parser);
        } else if (take(parser, "SUBTYPE")) {
            if (expect(parser, "OF"))
                read_names(&entity->supertypes, parser);
        } else {
            refuse(parser, "\";\"");
        }
    }
    read_attributes(parser, entity, EXPRESS_EXPLICIT);
    /* Data does not hold derived attributes, so their bounds are no rules for it. */
    const size_t rule_count = entity->rules.count;
    if (take(parser, "DERIVE"))
        read_attributes(parser, entity, EXPRESS_DERIVED);
    entity->rules.count = rule_count;
    if (take(parser, "INVERSE"))
        read_attributes(parser, entity, EXPRESS_INVERSE);
    express_read_rules(parser, "END_ENTITY");
}

static void read_import(ExpressParser *parser)
{
    expect(parser, "FROM");
    ExpressImport import = {.schema = read_name(parser)};
    const bool listed = take(parser, "(");
    do {
        import.name = listed ? read_name(parser) : NULL;
        import.alias = take(parser, "AS") ? read_name(parser) : import.name;
        ARRAY_PUSH(parser->arena, parser->schema->imports, import);
    } while (listed && take(parser, ","));
    if (listed)
        expect(parser, ")");
}

static void skip_block(ExpressParser *parser)
{
    static const char *const blocks[][2] = {
        {"FUNCTION", "END_FUNCTION"}, {"PROCEDURE", "END_PROCEDURE"}, {"CONSTANT", "END_CONSTANT"}};
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        if (take(parser, blocks[i][0])) {
            express_read_nested(parser, blocks[i][0], blocks[i][1]);
            return;
        }
    }
    refuse(parser, "a declaration or END_SCHEMA");
}

static void read_schema(ExpressParser *parser)
{
    expect(parser, "SCHEMA");
    parser->schema = ARENA_NEW(parser->arena, ExpressSchema);
    parser->schema->file = parser->file;
    parser->schema->name = read_name(parser);
    define(parser, "", parser->schema);
    while (text_starts_with(parser->lexer.token, "'"))
        express_advance(&parser->lexer);
    while (expect(parser, ";") && !take(parser, "END_SCHEMA")) {
        if (take(parser, "ENTITY"))
            read_entity(parser);
        else if (take(parser, "TYPE"))
            read_defined_type(parser);
        else if (take(parser, "USE") || take(parser, "REFERENCE"))
            read_import(parser);
        else if (take(parser, "RULE"))
            express_read_global_rule(parser);
        else if (take(parser, "SUBTYPE_CONSTRAINT"))
            express_read_subtype_constraint(parser);
        else
            skip_block(parser);
    }
    expect(parser, ";");
}

bool express_parse(Express *express, const char *file, Text text)
{
    ExpressParser parser = {express, &express->arena, file, {.rest = text, .line = 1}, NULL, NULL};
    express_advance(&parser.lexer);
    do
        read_schema(&parser);
    while (going(&parser) && (parser.lexer.token.length || parser.lexer.problem));
    return going(&parser);
}
