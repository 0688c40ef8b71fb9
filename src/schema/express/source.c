/* Offers EXPRESS as a schema format: it recognises the files, parses them, finds out which schemas are
 * OKSTRA's, and merges the result into the model. */
#include "io/text_input.h"
#include "model/express_encoding.h"
#include "schema/express/express.h"
#include "schema/format.h"

#include <strings.h>

/* "SCHEMA name;" after any comments. A table whose first column is called so does not pass. */
static bool recognises(const Sniff *sniff)
{
    Arena arena = {0};
    ExpressLexer lexer = {.rest = text_input_decode_head(&arena, sniff->head)};
    express_advance(&lexer);
    bool found = express_token_is(&lexer, "SCHEMA");
    express_advance(&lexer);
    found = found && lexer.token.length && char_is_letter(lexer.token.data[0]);
    express_advance(&lexer);
    found = found && (express_token_is(&lexer, ";") || text_starts_with(lexer.token, "'"));
    arena_free(&arena);
    return found;
}

static void parse_file(Express *express, const char *path)
{
    TextInput input = {.context = express->context, .input = input_open(express->context, path)};
    Buffer text = {0};
    while (input.input && text_input_read(&text, &input))
        continue;
    if (!context_failed(express->context))
        express_parse(express, path, buffer_text(&text));
    buffer_free(&text);
    text_input_free(&input);
    input_close(input.input);
}

/* A declaration shows OKSTRA by its own or its schema's name, or because an OKSTRA XSD has a class of its
 * name in a file named like its schema. */
static bool shows_okstra(const Model *model, const ExpressDeclaration *declaration)
{
    const Class *namesake = model_find_class(model, OKSTRA_SPACE, text_of(declaration->name));
    return strncasecmp(declaration->name, "OKSTRA_", strlen("OKSTRA_")) == 0 ||
           strcasestr(declaration->schema->name, "OKSTRA") ||
           (namesake && namesake->package && strcasecmp(namesake->package, declaration->schema->name) == 0);
}

/* If one declaration shows OKSTRA, all schemas count as OKSTRA's except IFC's, which may be given too. */
static void mark_okstra(Model *source, const Model *model, Express *express)
{
    bool found = false;
    for (size_t i = 0; i < express->declarations.count && !found; i++)
        found = shows_okstra(model, express->declarations.items[i]);
    for (size_t i = 0; i < express->declarations.count && found; i++) {
        ExpressSchema *schema = express->declarations.items[i]->schema;
        schema->okstra = strncasecmp(schema->name, "IFC", strlen("IFC")) != 0;
        if (!*source->version.digits)
            source->version = express_okstra_version(text_of(schema->name));
    }
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    Express express = {.context = context};
    for (size_t i = 0; i < files->paths.count && !context_failed(context); i++)
        parse_file(&express, files->paths.items[i]);
    Model *source = model_new();
    mark_okstra(source, model, &express);
    express_build(source, &express);
    if (!context_failed(context))
        model_merge(model, source);
    o2r_model_free(source);
    map_free(&express.names);
    arena_free(&express.arena);
}

const SchemaFormat schema_format_express = {"EXPRESS", RANK_EXPRESS, ".exp", recognises, read_files};
