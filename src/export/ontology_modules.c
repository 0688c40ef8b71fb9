/* Splits the ontology into modules that import one another, and writes them to a sink or to files. */
#include "base/iri.h"
#include "base/memory.h"
#include "export/ontology.h"
#include "io/file.h"
#include "io/path.h"

#include <okstra2rdf/ontology.h>

typedef struct OntologyModule {
    const char *name; /* of its file, without the extension */
    const char *label;
    Term iri;
    Classes classes;
    bool has_common;
    const struct OntologyModule *constrains; /* for a module of cardinalities: whose they are */
    ARRAY(const struct OntologyModule *) imports;
} OntologyModule;

typedef struct OntologyPlan {
    OwlWriter writer;
    Options options;
    Arena arena;
    ARRAY(OntologyModule *) modules; /* the root first */
    const Space *main_space;
    const char *fingerprint; /* of all modules together */
    Map packages;
    Map names;
} OntologyPlan;

static OntologyModule *add_module(OntologyPlan *plan, const OntologyModule *parent, const char *name)
{
    Buffer segment = {0};
    iri_add_segment(&segment, text_of(name));
    const char *file = arena_printf(&plan->arena, "%s%s%s", parent->constrains ? parent->name : "",
                                    parent->constrains ? "." : "", buffer_text(&segment).data);
    while (!map_add(&plan->names, text_of(file))) {
        buffer_add_char(&segment, '_');
        file = arena_printf(&plan->arena, "%s_", file);
    }
    OntologyModule *module = ARENA_NEW(&plan->arena, OntologyModule);
    module->name = file;
    module->label = arena_printf(&plan->arena, "%s: %s", parent->label, name_as_words(&plan->arena, name));
    module->iri = term_iri(NULL, text_of(arena_printf(&plan->arena, "%s/%s", parent->iri.text.data,
                                                      buffer_text(&segment).data)));
    ARRAY_PUSH(&plan->arena, plan->modules, module);
    buffer_free(&segment);
    return module;
}

static void add_import(OntologyPlan *plan, OntologyModule *module, const OntologyModule *imported)
{
    for (size_t i = 0; i < module->imports.count; i++)
        if (module->imports.items[i] == imported)
            return;
    if (imported && imported != module)
        ARRAY_PUSH(&plan->arena, module->imports, imported);
}

static Text package_of(const Class *type)
{
    return text_of(type->package ? type->package : "other");
}

static void import_class(OntologyPlan *plan, OntologyModule *module, const Class *type)
{
    if (type && owl_has_class(&plan->writer, type))
        add_import(plan, module, map_get(&plan->packages, package_of(type)));
}

static void import_what_is_used(OntologyPlan *plan, OntologyModule *module, const Class *type)
{
    for (size_t i = 0; i < type->parents.count; i++)
        import_class(plan, module, type->parents.items[i]);
    for (size_t i = 0; i < type->presumed_parents.count; i++)
        import_class(plan, module, type->presumed_parents.items[i]);
    for (size_t i = 0; i < type->children.count; i++)
        if (type->children.items[i]->knows_hierarchy && type->children.items[i]->children.count == 0)
            import_class(plan, module, type->children.items[i]);
    for (size_t i = 0; i < type->properties.count; i++) {
        const Property *property = type->properties.items[i];
        import_class(plan, module, property->target);
        import_class(plan, module, property->declaration->owner);
        import_class(plan, module, property->inverse ? property->inverse->owner : NULL);
    }
}

static void split_into_packages(OntologyPlan *plan, OntologyModule *root)
{
    const Classes classes = root->classes;
    root->classes = (Classes){0};
    root->has_common = false;
    OntologyModule *common = add_module(plan, root, "common");
    common->has_common = true;
    for (size_t i = 0; i < classes.count; i++) {
        const Text package = package_of(classes.items[i]);
        OntologyModule *module = map_get(&plan->packages, package);
        if (!module) {
            module = add_module(plan, root, package.data);
            *map_slot(&plan->packages, package) = module;
            add_import(plan, module, common);
            add_import(plan, root, module);
        }
        ARRAY_PUSH(&plan->arena, module->classes, classes.items[i]);
    }
    for (size_t i = 0; i < classes.count; i++)
        import_what_is_used(plan, map_get(&plan->packages, package_of(classes.items[i])), classes.items[i]);
}

static void split_off_cardinalities(OntologyPlan *plan)
{
    const size_t count = plan->modules.count;
    OntologyModule *all = NULL;
    for (size_t i = 0; i < count; i++) {
        OntologyModule parent = *plan->modules.items[i];
        if (i && parent.classes.count == 0)
            continue;
        /* Setting this on the copy makes add_module put the parent's name in front: "Parent.cardinalities".
         */
        parent.constrains = &parent;
        OntologyModule *module = add_module(plan, &parent, "cardinalities");
        module->constrains = plan->modules.items[i];
        add_import(plan, module, module->constrains);
        if (all)
            add_import(plan, all, module);
        else
            all = module;
    }
}

/* The one that has the most classes. */
static const Space *main_space(const Model *model)
{
    static const Space none = {"", NULL, false};
    const Space *best = &none;
    size_t most = 0;
    for (size_t i = 0; i < model->spaces.count; i++) {
        size_t count = 0;
        for (size_t j = 0; j < model->classes.count; j++)
            if (model->classes.items[j]->space == model->spaces.items[i])
                count++;
        if (count > most) {
            best = model->spaces.items[i];
            most = count;
        }
    }
    return best;
}

/* The bridge is one module without classes, under an IRI of its own. */
static bool plan_bridge(OntologyPlan *plan, Context *context, OntologyModule *root)
{
    bool has_okstra = false;
    for (size_t i = 0; i < root->classes.count; i++)
        has_okstra |= root->classes.items[i]->space->okstra;
    root->name = "bridge";
    root->iri.text = text_of(arena_printf(&plan->arena, "%s/bridge", root->iri.text.data));
    root->label = arena_printf(&plan->arena, "%s: Brücke zum portablen Vokabular", root->label);
    return has_okstra ||
           report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                        "a bridge needs a schema of OKSTRA; other models have no portable terms");
}

/* An IRI that ends in a model's name, such as IFC4X3_RC4, reads better as the words of that name. */
static const char *label_by_iri(Arena *arena, Text iri)
{
    const Text name = text_after_last(iri, "/");
    return text_contains(name, "_") ? name_as_words(arena, name.data) : iri.data;
}

static bool plan_init(OntologyPlan *plan, Context *context, const Model *model, const o2r_options *options)
{
    *plan = (OntologyPlan){.writer = {.model = model, .options = &plan->options}};
    if (!model)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "an ontology needs a model");
    if (!options_settle(&plan->options, context, options))
        return false;
    const bool is_bridge = plan->options.axioms == O2R_AXIOMS_BRIDGE;
    if (is_bridge)
        plan->options.terms = O2R_TERMS_VERSIONED;
    Vocabulary *vocabulary = &plan->writer.vocabulary;
    vocabulary_init(vocabulary, model, &plan->options);
    const Space *space = main_space(model);
    plan->main_space = space;
    const Text namespace_iri = vocabulary_prefix(vocabulary, space)->iri;
    for (size_t i = 0; i < model->spaces.count; i++)
        vocabulary_prefix(vocabulary, model->spaces.items[i]);
    owl_survey_terms(&plan->writer);
    const char *version = model->version.digits;
    OntologyModule *root = ARENA_NEW(&plan->arena, OntologyModule);
    root->name = "ontology";
    root->iri =
        term_iri(NULL, arena_text(&plan->arena, (Text){namespace_iri.data, namespace_iri.length - 1}));
    root->label = space->okstra && *version
                      ? arena_printf(&plan->arena, "OKSTRA %c.%s", version[0], version + 1)
                      : label_by_iri(&plan->arena, root->iri.text);
    if (vocabulary_is_portable(vocabulary, space))
        root->label = arena_printf(&plan->arena, "%s im portablen Vokabular", root->label);
    root->has_common = true;
    for (size_t i = 0; i < model->classes.count; i++)
        if (owl_has_class(&plan->writer, model->classes.items[i]))
            ARRAY_PUSH(&plan->arena, root->classes, model->classes.items[i]);
    map_add(&plan->names, text_of(root->name));
    ARRAY_PUSH(&plan->arena, plan->modules, root);
    if (is_bridge)
        return plan_bridge(plan, context, root);
    if (plan->options.modules == O2R_MODULES_PACKAGES)
        split_into_packages(plan, root);
    if (plan->options.cardinality == O2R_CARDINALITY_SEPARATE)
        split_off_cardinalities(plan);
    return true;
}

static void plan_free(OntologyPlan *plan)
{
    vocabulary_free(&plan->writer.vocabulary);
    arena_free(&plan->writer.arena);
    map_free(&plan->writer.declared);
    map_free(&plan->writer.usages);
    arena_free(&plan->writer.usage_arena);
    english_labels_free(&plan->writer.english);
    map_free(&plan->packages);
    map_free(&plan->names);
    arena_free(&plan->arena);
}

static void write_module(OntologyPlan *plan, Sink *sink, const OntologyModule *module)
{
    static const Prefix *const prefixes[] = {&prefix_rdf,  &prefix_rdfs, &prefix_owl,  &prefix_xsd,
                                             &prefix_geo,  &prefix_sf,   &prefix_skos, &prefix_dcterms,
                                             &prefix_qudt, &prefix_unit, &prefix_o2r};
    OwlWriter *writer = &plan->writer;
    writer->sink = sink;
    map_free(&writer->declared);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        sink_prefix(sink, prefixes[i]);
    vocabulary_attach(&writer->vocabulary, sink);
    owl_write_header(writer,
                     &(OntologyHeader){&module->iri, module->label, plan->main_space, plan->fingerprint});
    if (plan->options.axioms == O2R_AXIOMS_BRIDGE) {
        owl_write_bridge(writer, plan->fingerprint != NULL);
        return;
    }
    for (size_t i = 0; i < module->imports.count; i++)
        sink_triple(sink, &module->iri, IRI(owl, "imports"), &module->imports.items[i]->iri);
    for (size_t i = 0; i < module->classes.count && !context_failed(sink->context); i++)
        owl_write_class(writer, module->classes.items[i],
                        plan->options.cardinality == O2R_CARDINALITY_INLINE);
    for (size_t i = 0; module->constrains && i < module->constrains->classes.count; i++)
        owl_write_cardinalities(writer, module->constrains->classes.items[i]);
    if (module == plan->modules.items[0])
        owl_write_disjoint_tables(writer);
    if (module->has_common) {
        owl_write_common(writer);
        owl_write_meanings(writer);
    }
}

/* The header comes first, and its versionIRI depends on all that follows. So the ontology is made twice. */
static void take_fingerprint(OntologyPlan *plan, Context *context)
{
    Sink *sink = fingerprint_sink_new(context);
    for (size_t i = 0; i < plan->modules.count; i++)
        write_module(plan, sink, plan->modules.items[i]);
    plan->fingerprint = fingerprint_sink_digits(&plan->arena, sink);
    o2r_sink_free(sink);
}

/* The portable ontologies of all versions have one IRI, but must not replace each other in a store. */
static Text graph_name(OntologyPlan *plan)
{
    const Text iri = plan->modules.items[0]->iri.text;
    const char *version = plan->writer.model->version.digits;
    if (!*version || !vocabulary_is_portable(&plan->writer.vocabulary, plan->main_space))
        return iri;
    return text_of(arena_printf(&plan->arena, "%s/%s", iri.data, version));
}

o2r_status o2r_write_ontology(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                              const o2r_options *options)
{
    OntologyPlan plan;
    if (plan_init(&plan, context, model, options) && sink_begin_call(sink, context)) {
        take_fingerprint(&plan, context);
        for (size_t i = 0; i < plan.modules.count; i++) {
            if (i == 0)
                sink_source(sink, graph_name(&plan), true);
            write_module(&plan, sink, plan.modules.items[i]);
        }
    }
    const o2r_status status = sink_end_call(sink, context);
    plan_free(&plan);
    return status;
}

/* Lets Protégé and the OWL API find the imports in the folder instead of on the network. */
static void write_catalog(OntologyPlan *plan, Context *context, const char *folder, const char *extension)
{
    Output *output = output_open(context, arena_printf(&plan->arena, "%s/catalog-v001.xml", folder));
    if (!output)
        return;
    Buffer *out = output_buffer(output);
    buffer_add_string(
        out, "<?xml version=\"1.0\"?>\n<catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">\n");
    for (size_t i = 0; i < plan->modules.count; i++) {
        const OntologyModule *module = plan->modules.items[i];
        buffer_add_string(out, "  <uri name=\"");
        for (const char *c = module->iri.text.data; *c; c++)
            buffer_add_text(out, *c == '&' ? TEXT("&amp;") : (Text){c, 1});
        buffer_add_string(out, "\" uri=\"");
        for (const char *c = module->name; *c; c++)
            buffer_add_text(out, *c == '%' ? TEXT("%25") : (Text){c, 1});
        buffer_printf(out, "%s\"/>\n", extension);
    }
    buffer_add_string(out, "</catalog>\n");
    output_commit(output);
    output_close(output);
}

const char *ontology_cardinalities_path(Arena *arena, const char *path)
{
    const Text stem = path_stem(text_of(path));
    const char *extension = stem.data + stem.length;
    return arena_printf(arena, "%.*s.cardinalities%s", (int)(extension - path), path, extension);
}

static uint64_t write_files(OntologyPlan *plan, Context *context, const char *path, o2r_format format)
{
    const bool in_folder = plan->options.modules == O2R_MODULES_PACKAGES ||
                           text_ends_with(text_of(path), "/") || path_is_folder(path);
    bool created = false;
    if (in_folder && !folder_make(&created, context, path))
        return 0;
    take_fingerprint(plan, context);
    const char *extension = o2r_format_extension(format);
    Sink **sinks = arena_zeroed(&plan->arena, plan->modules.count * sizeof *sinks);
    uint64_t count = 0;
    for (size_t i = 0; i < plan->modules.count && !context_failed(context); i++) {
        const OntologyModule *module = plan->modules.items[i];
        const char *file = path;
        if (in_folder)
            file = arena_printf(&plan->arena, "%s/%s%s", path, module->name, extension);
        else if (i > 0)
            file = ontology_cardinalities_path(&plan->arena, path);
        sinks[i] = writer_open(context, file, format, NULL);
        if (sinks[i])
            write_module(plan, sinks[i], module);
    }
    /* No file appears before all are written. */
    for (size_t i = 0; i < plan->modules.count; i++) {
        if (sinks[i] && sink_finish(sinks[i]))
            count += sinks[i]->count;
        o2r_sink_free(sinks[i]);
    }
    if (in_folder && !context_failed(context))
        write_catalog(plan, context, path, extension);
    if (created && context_failed(context))
        folder_remove_if_empty(path);
    return count;
}

o2r_status o2r_write_ontology_files(uint64_t *count, o2r_context *context, const char *path,
                                    o2r_format format, const o2r_model *model, const o2r_options *options)
{
    OntologyPlan plan;
    *count = plan_init(&plan, context, model, options) ? write_files(&plan, context, path, format) : 0;
    plan_free(&plan);
    return context_end_call(context);
}
