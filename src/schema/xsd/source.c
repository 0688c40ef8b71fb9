/* Offers XSD as a schema format. All files are read as one set, and copies of the built-in schemas, such as
 * GML, are passed over. */
#include "schema/format.h"
#include "schema/xsd/xsd.h"

static bool recognises(const Sniff *sniff)
{
    return string_is(sniff->xml.name, "schema") && namespace_kind(sniff->xml.namespace_uri) == NAMESPACE_XSD;
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    XsdSet set = {.context = context};
    for (size_t i = 0; i < files->paths.count && !context_failed(context); i++) {
        Input *input = input_open(context, files->paths.items[i]);
        const char *target = input ? sniff_input(&set.arena, input).xml.target_namespace : NULL;
        if (input && !(target && xsd_is_built_in(namespace_kind(target))))
            xsd_set_add(&set, input, files->paths.items[i]);
        input_close(input);
    }
    Model *source = model_new();
    if (!context_failed(context) && xsd_read(source, &set))
        model_merge(model, source);
    o2r_model_free(source);
    xsd_set_free(&set);
}

const SchemaFormat schema_format_xsd = {"XSD", RANK_XSD, ".xsd", recognises, read_files};
