/* Reads classes and key values from OWL, in each form that we write and in that of the published okstraOWL,
 * which the comments call "the published file". */
#include "base/encoding.h"
#include "base/iri.h"
#include "schema/owl/owl.h"

static bool is_okstra(const OwlNode *node)
{
    return node && namespace_kind(node->namespace_iri) == NAMESPACE_OKSTRA;
}

bool owl_is_okstra(const OwlNode *node, const char *name)
{
    return node && string_is(node->local, name) && is_okstra(node);
}

/* The writer adds "#" to an XML namespace that does not end in a separator. */
const Space *owl_space(OwlReader *reader, const OwlNode *node)
{
    Text uri = text_of(node->namespace_iri);
    bool known = false;
    for (size_t i = 0; i < reader->trusted->spaces.count; i++)
        known |= text_is(uri, reader->trusted->spaces.items[i]->uri);
    if (!known && text_ends_with(uri, "#") && !text_ends_with(uri, "/#"))
        uri.length--;
    Space *space = model_space(reader->model, arena_text(&reader->ontology.arena, uri).data);
    if (!space->prefix && node->prefix)
        space->prefix = arena_string(&reader->model->arena, node->prefix->name);
    if (!*reader->model->version.digits)
        reader->model->version = namespace_version(node->namespace_iri);
    return space;
}

static const char *unescaped(OwlReader *reader, const char *text)
{
    if (!strchr(text, '%'))
        return text;
    Buffer buffer = {0};
    iri_add_unescaped(&buffer, text_of(text));
    const Text result = arena_text(&reader->ontology.arena, buffer_text(&buffer));
    buffer_free(&buffer);
    const bool is_text =
        encoding_utf8_length(result) == result.length && strlen(result.data) == result.length;
    return is_text ? result.data : text;
}

const char *owl_stated_name(const OwlNode *node)
{
    const char *name = node_text(node, IRI(o2r, "name"));
    return name ? name : node_text(node, IRI(rdfs, "label"));
}

bool owl_is_deprecated(const OwlNode *node)
{
    return string_is(node_text(node, IRI(owl, "deprecated")), "true");
}

const char *owl_name(OwlReader *reader, const OwlNode *node)
{
    const char *local = unescaped(reader, node->local);
    const char *label = owl_stated_name(node);
    const bool opaque =
        text_starts_with(text_of(local), "UUID_") || string_is(local, node_text(node, IRI(o2r, "xmiId")));
    return opaque && label ? label : local;
}

const Datatype *owl_datatype(const OwlNode *node)
{
    if (node && node->prefix == &prefix_xsd)
        return datatype_find(node->local);
    if (!node)
        return NULL;
    const bool may_be_box = node->built_in ? node->prefix == &prefix_o2r : is_okstra(node);
    return may_be_box ? datatype_of_box(node->local) : NULL;
}

/* The writer adds that label again, and until then it would keep a table of translations from giving one. */
static bool is_built_in_label(OwlReader *reader, const OwlNode *node, const Label *label, const char *name)
{
    return name && string_is(label->language, "en") && is_okstra(node) && !node->table &&
           string_is(label->text, english_label(&reader->english, name));
}

void owl_describe(OwlReader *reader, Description *description, const OwlNode *node, const char *name)
{
    Model *model = reader->model;
    const char *comment = node_text(node, IRI(rdfs, "comment"));
    /* The published file's generator wrote Python's None for a missing text. */
    if (!description->documentation && comment && *comment && !string_is(comment, "None"))
        description->documentation = arena_string(&model->arena, comment);
    if (!description->id)
        description->id = arena_string(&model->arena, node_text(node, IRI(o2r, "xmiId")));
    const char *words = name_as_words(&reader->ontology.arena, name);
    bool seen_name = false;
    FOR_OBJECTS(label, node, IRI(rdfs, "label")) {
        if (!seen_name && (string_is(label->literal.text, name) || string_is(label->literal.text, words)))
            seen_name = true;
        else if (label->literal.text && !is_built_in_label(reader, node, &label->literal, name))
            model_add_label(model, description, label->literal.text, label->literal.language);
    }
}

/* The published file spells it in both ways. */
static bool is_root_of_tables(const OwlNode *node)
{
    return node_is(node, IRI(o2r, "KeyValue")) || owl_is_okstra(node, "Schluesseltabelle") ||
           owl_is_okstra(node, "Schluesseltablle");
}

/* In the published file GM_Curve stands for every type that its generator did not find. */
static bool is_model_class(const OwlNode *node)
{
    return (node_has_type(node, IRI(owl, "Class")) || node_has_type(node, IRI(rdfs, "Class"))) &&
           !node->built_in && *node->namespace_iri && *node->local && !is_root_of_tables(node) &&
           !owl_datatype(node) && !(text_starts_with(text_of(node->local), "GM_") && is_okstra(node));
}

static bool names_value_of(const OwlNode *node, const OwlNode *table)
{
    return string_is(node->namespace_iri, table->namespace_iri) &&
           text_starts_with(text_of(node->local), table->local) && node->local[strlen(table->local)] == '.';
}

/* The table of which the node is a key value, named "Table.code", or NULL. The dot alone does not prove it,
 * because the classes of an INTERLIS topic have one too. */
static OwlNode *table_of(const OwlNode *node)
{
    const bool is_class = node_has_type(node, IRI(owl, "Class"));
    const bool marked = !is_class || node_text(node, IRI(skos, "notation")) || is_okstra(node);
    FOR_OBJECTS(table, node, is_class ? IRI(rdfs, "subClassOf") : IRI(rdf, "type")) {
        if (marked && names_value_of(node, table) && is_model_class(table))
            return table;
    }
    return NULL;
}

static const char *code_of(OwlReader *reader, const OwlNode *node)
{
    const char *notation = node_text(node, IRI(skos, "notation"));
    return notation ? notation : unescaped(reader, node->local + strlen(node->table->local) + 1);
}

static void read_key_value(OwlReader *reader, const OwlNode *node)
{
    Model *model = reader->model;
    Class *table = node->table->type;
    table->kind = CLASS_KEY_TABLE;
    KeyValue *value = model_key_value(model, table, code_of(reader, node));
    const OwlNode *label = node_objects(node, IRI(rdfs, "label"))[0];
    /* A label in another language than the model's is a translation. */
    if (label &&
        (!label->literal.language || (table->space->okstra && string_is(label->literal.language, "de"))))
        value->text = arena_string(&model->arena, owl_stated_name(node));
    owl_describe(reader, &value->description, node, value->text);
    FOR_OBJECTS(broader, node, IRI(rdfs, "subClassOf"))
        if (broader->table == node->table)
            value->broader = arena_string(&model->arena, code_of(reader, broader));
    FOR_OBJECTS(broader, node, IRI(skos, "broader"))
        if (broader->table == node->table)
            value->broader = arena_string(&model->arena, code_of(reader, broader));
}

/* The published file took the second column of each table for its text. In a table such as Baumart that is a
 * code of another table, which shows as numbers that repeat. */
static void drop_texts_that_are_codes(const Class *table)
{
    Map seen = {0};
    size_t numbers = 0;
    for (size_t i = 0; i < table->key_values.count; i++) {
        const char *text = table->key_values.items[i]->text;
        if (text && *text && !text[strspn(text, "0123456789")]) {
            numbers++;
            map_add(&seen, text_of(text));
        }
    }
    const bool are_codes = numbers == table->key_values.count && seen.count <= numbers / 2;
    for (size_t i = 0; i < table->key_values.count && are_codes; i++)
        table->key_values.items[i]->text = NULL;
    map_free(&seen);
}

/* ISO 19103's measures, which the published file has as classes. */
static bool is_measure(const OwlNode *node)
{
    static const char *const names[] = {"Measure", "Length", "Area",     "Volume",   "Volumne", "Angle",
                                        "Weight",  "Time",   "Velocity", "Currency", NULL};
    return text_is_one_of(text_of(node->local), names) && is_okstra(node);
}

static bool is_presumed_parent(const OwlNode *node, const OwlNode *parent)
{
    FOR_OBJECTS(presumed, node, IRI(o2r, "presumedParent"))
        if (presumed == parent)
            return true;
    return false;
}

static void read_class(OwlReader *reader, const OwlNode *node)
{
    Model *model = reader->model;
    Class *type = node->type;
    owl_describe(reader, &type->description, node, type->name);
    type->abstract = string_is(node_text(node, IRI(o2r, "abstract")), "true");
    type->outdated = owl_is_deprecated(node);
    type->literal.unit = arena_string(&model->arena, node_text(node, IRI(o2r, "unit")));
    FOR_OBJECTS(constraint, node, IRI(o2r, "constraint")) {
        if (constraint->literal.text)
            ARRAY_PUSH(&model->arena, type->constraints,
                       arena_string(&model->arena, constraint->literal.text));
    }
    if (is_measure(node))
        type->literal.datatype = datatype_find("double");
    if (owl_is_okstra(node, "OKSTRA_Objekt"))
        type->kind = CLASS_FEATURE;
    FOR_OBJECTS(parent, node, IRI(rdfs, "subClassOf")) {
        if (is_root_of_tables(parent))
            type->kind = CLASS_KEY_TABLE;
        else if (node_is(parent, IRI(geo, "Feature")) && type->kind == CLASS_UNKNOWN)
            type->kind = CLASS_FEATURE;
        else if (owl_datatype(parent))
            type->literal.datatype = owl_datatype(parent);
        else if (parent->type && is_presumed_parent(node, parent))
            ARRAY_PUSH(&model->arena, type->presumed_parents, parent->type);
        else if (parent->type)
            model_add_parent(model, type, parent->type);
    }
    if (type->literal.datatype)
        type->kind = CLASS_SIMPLE;
}

/* Disjointness is written only for classes whose source knew the hierarchy. */
static void read_disjointness(const OwlReader *reader, const OwlNode *axiom)
{
    const Ontology *ontology = &reader->ontology;
    const Graph *graph = ontology->excerpt.graph;
    IdList members = {0};
    graph_add_list(&members, graph, graph_first_object(graph, axiom->id, IRI(owl, "members")),
                   graph->term_count);
    for (size_t i = 0; i < members.count; i++)
        if (ontology->nodes[members.items[i]].type)
            ontology->nodes[members.items[i]].type->knows_hierarchy = true;
    id_list_free(&members);
}

void owl_read_classes(OwlReader *reader)
{
    OwlNode *nodes = reader->ontology.nodes;
    const size_t last = reader->ontology.last_id;
    for (TermId id = 1; id <= last; id++) {
        OwlNode *node = &nodes[id];
        reader->has_boxes |= owl_datatype(node) && node_has_type(node, IRI(owl, "Class"));
        node->table = table_of(node);
        if (!node->table && is_model_class(node))
            node->type = model_class(reader->model, owl_space(reader, node), owl_name(reader, node));
    }
    for (TermId id = 1; id <= last; id++)
        if (nodes[id].type)
            read_class(reader, &nodes[id]);
    for (TermId id = 1; id <= last; id++) {
        if (nodes[id].table && nodes[id].table->type)
            read_key_value(reader, &nodes[id]);
        else if (node_has_type(&nodes[id], IRI(owl, "AllDisjointClasses")))
            read_disjointness(reader, &nodes[id]);
    }
    for (size_t i = 0; i < reader->model->classes.count; i++)
        if (reader->model->classes.items[i]->space->okstra)
            drop_texts_that_are_codes(reader->model->classes.items[i]);
}

/* True if any class learned its kind. */
static bool inherit_kinds(const Classes *classes)
{
    bool changed = false;
    for (size_t i = 0; i < classes->count; i++) {
        Class *type = classes->items[i];
        for (size_t j = 0; j < type->parents.count && type->kind == CLASS_UNKNOWN; j++) {
            type->kind = type->parents.items[j]->kind;
            changed |= type->kind != CLASS_UNKNOWN;
        }
    }
    return changed;
}

void owl_settle_kinds(OwlReader *reader)
{
    const Classes *classes = &reader->model->classes;
    while (inherit_kinds(classes))
        continue;
    bool marks_features = false;
    for (size_t i = 0; i < classes->count; i++) {
        Class *type = classes->items[i];
        marks_features |= type->kind == CLASS_FEATURE;
        /* The published file does not mark the open key tables. */
        if (type->kind == CLASS_UNKNOWN && type->space->okstra &&
            properties_find(&type->properties, NULL, "Kennung") &&
            properties_find(&type->properties, NULL, "Langtext")) {
            type->kind = CLASS_KEY_TABLE;
            type->open = true;
        }
    }
    while (inherit_kinds(classes))
        continue;
    for (size_t i = 0; i < classes->count && marks_features; i++)
        if (classes->items[i]->kind == CLASS_UNKNOWN)
            classes->items[i]->kind = CLASS_DATA_TYPE;
}
