/* Offers XMI as a schema format. All files are read as one set, so that they can refer to each other. */
#include "schema/format.h"
#include "schema/xmi/xmi.h"

static bool recognises(const Sniff *sniff)
{
    const char *name = sniff->xml.name;
    return string_is(name, "XMI") || ((string_is(name, "Model") || string_is(name, "Package")) &&
                                      text_contains(text_of(sniff->xml.namespace_uri), "/UML"));
}

static void read_files(Model *model, Context *context, const SchemaFiles *files)
{
    XmiSet set = {.context = context};
    for (size_t i = 0; i < files->paths.count && !context_failed(context); i++) {
        Input *input = input_open(context, files->paths.items[i]);
        if (input)
            xmi_set_add(&set, input);
        input_close(input);
    }
    Model *source = model_new();
    if (!context_failed(context) && xmi_read(source, model, &set)) {
        /* The merge would move classes into the model's namespace if it had only one. The reader has already
         * chosen their namespaces, so the model gets those first. */
        for (size_t i = 0; i < source->spaces.count; i++)
            model_space(model, source->spaces.items[i]->uri);
        model_merge(model, source);
    }
    o2r_model_free(source);
    xmi_set_free(&set);
}

const SchemaFormat schema_format_xmi = {"XMI", RANK_XMI, ".xmi", recognises, read_files};
