/* Reads an OKSTRA profile (www.okstra.de/profile/1.0 and 1.1), and applies it to a model that is already
 * linked. */
#include "schema/profile/cut.h"

#include "base/number.h"
#include "xml/xml.h"

#include <okstra2rdf/profile.h>

typedef struct ProfileReader {
    Context *context;
    Model *model;
    const char *file;
    Arena arena;
} ProfileReader;

static Place place_of(const ProfileReader *reader, const XmlNode *node)
{
    return (Place){reader->file, xml_node_line(node)};
}

/* The trimmed value of an attribute. If it is absent, reports that and returns "". */
static const char *required(ProfileReader *reader, const XmlNode *node, const char *attribute)
{
    const char *value = xml_attribute(node, attribute);
    if (!value)
        report_error(reader->context, O2R_BAD_INPUT, place_of(reader, node), "<%s> needs the attribute %s",
                     node->name, attribute);
    return value ? arena_text(&reader->model->arena, text_trim(text_of(value))).data : "";
}

/* The position of an attribute's value among the choices, of which the first is the default. */
static size_t choice(ProfileReader *reader, const XmlNode *node, const char *attribute,
                     const char *const *choices)
{
    const char *value = xml_attribute(node, attribute);
    for (size_t i = 0; value && choices[i]; i++)
        if (text_is(text_trim(text_of(value)), choices[i]))
            return i;
    if (value)
        report_error(reader->context, O2R_BAD_INPUT, place_of(reader, node),
                     "\"%s\" is no value of %s, which takes values such as \"%s\" and \"%s\"", value,
                     attribute, choices[0], choices[1]);
    return 0;
}

static bool is_removed(ProfileReader *reader, const XmlNode *node)
{
    static const char *const values[] = {"0", "1", "false", "true", NULL};
    const char *value = values[choice(reader, node, "weg", values)];
    return string_is(value, "1") || string_is(value, "true");
}

static bool lists_all_it_allows(ProfileReader *reader, const XmlNode *list)
{
    static const char *const values[] = {"alle", "einige", NULL};
    return string_is(values[choice(reader, list, "auswahl", values)], "einige");
}

static uint32_t bound(ProfileReader *reader, const XmlNode *node, const char *attribute, uint32_t fallback)
{
    const Text text = text_trim(text_of(xml_attribute(node, attribute)));
    uint32_t number = fallback;
    if (text_is(text, "-1") && fallback == UNBOUNDED)
        return UNBOUNDED;
    if (text.data && !number_parse_unsigned(&number, text))
        report_error(reader->context, O2R_BAD_INPUT, place_of(reader, node), "%s is \"%.*s\", and no count",
                     attribute, TEXT_SHOWN(text));
    return number;
}

/* A profile can only tighten. */
static void tighten(uint32_t *minimum, uint32_t *maximum, ProfileReader *reader, const XmlNode *node)
{
    const uint32_t lower = bound(reader, node, "min", 0);
    const uint32_t upper = bound(reader, node, "max", UNBOUNDED);
    *minimum = lower > *minimum ? lower : *minimum;
    *maximum = upper < *maximum ? upper : *maximum;
    if (*minimum > *maximum)
        report_error(reader->context, O2R_BAD_INPUT, place_of(reader, node),
                     "%s would have to occur at least %u and at most %u times",
                     required(reader, node, "name"), *minimum, *maximum);
}

static void read_selection(Selection *selection, ProfileReader *reader, XmlNode *list, const char *attribute)
{
    selection->only_listed |= lists_all_it_allows(reader, list);
    FOR_NODES(node, list) {
        Strings *names = is_removed(reader, node) ? &selection->removed : &selection->listed;
        ARRAY_PUSH(&reader->model->arena, *names, required(reader, node, attribute));
    }
}

static void warn_of_unknown(ProfileReader *reader, const XmlNode *node, const char *kind)
{
    report_warning(reader->context, place_of(reader, node),
                   "the schema has no %s %s; what the profile says of it is passed over", kind,
                   required(reader, node, "name"));
}

static Class *find_class(ProfileReader *reader, const XmlNode *node, const char *kind)
{
    const Text name = text_of(required(reader, node, "name"));
    for (size_t i = 0; i < reader->model->spaces.count; i++) {
        Class *type = model_find_class(reader->model, reader->model->spaces.items[i]->uri, name);
        if (type)
            return type;
    }
    warn_of_unknown(reader, node, kind);
    return NULL;
}

static void read_rule(PropertyRule *rule, ProfileReader *reader, const Property *property, XmlNode *node);

static void read_nested_rule(PropertyRule *outer, ProfileReader *reader, const Property *property,
                             XmlNode *node)
{
    const Property *part =
        property->kind == PROPERTY_NESTED && property->target
            ? properties_find(&property->target->slots, NULL, required(reader, node, "name"))
            : NULL;
    if (!part) {
        warn_of_unknown(reader, node, arena_printf(&reader->arena, "part of %s named", property->name));
        return;
    }
    PropertyRule *rule = ARENA_NEW(&reader->model->arena, PropertyRule);
    *rule = (PropertyRule){.name = part->name, .maximum = UNBOUNDED};
    ARRAY_PUSH(&reader->model->arena, outer->nested, rule);
    read_rule(rule, reader, part, node);
}

static void read_targets(PropertyRule *rule, ProfileReader *reader, XmlNode *list)
{
    read_selection(&rule->targets, reader, list, "name");
    FOR_NODES(node, list)
        if (find_class(reader, node, "class") &&
            (xml_first_element(node) || xml_attribute(node, "min") || xml_attribute(node, "max")))
            report_warning(reader->context, place_of(reader, node),
                           "of the targets of %s only the class is checked, not counts or properties",
                           rule->name);
}

/* The XML parser limits the nesting. */
static void read_rule(PropertyRule *rule, ProfileReader *reader, const Property *property, XmlNode *node)
{
    tighten(&rule->minimum, &rule->maximum, reader, node);
    /* The choices are in the order of Identification. */
    const size_t identification =
        choice(reader, node, "fachid",
               (const char *const[]){"beides", "nur Fachkennungen", "nur Objektinstanzen", NULL});
    if (identification)
        rule->identification = (Identification)identification;
    FOR_NODES(child, node) {
        if (xml_is(child, "werte"))
            read_selection(&rule->values, reader, child, "kennung");
        else if (xml_is(child, "objektarten"))
            read_targets(rule, reader, child);
        else if (xml_is(child, "eigenschaft"))
            read_nested_rule(rule, reader, property, child);
    }
}

/* An inherited property is restated, so that tightening it leaves the ancestor's other heirs alone. */
static Property *own_slot(Model *model, Class *type, const char *name)
{
    for (size_t i = 0; i < type->slots.count; i++) {
        Property *slot = type->slots.items[i];
        if (!string_is(slot->name, name))
            continue;
        if (slot->owner == type)
            return slot;
        Property *restated = ARENA_NEW(&model->arena, Property);
        type->slots.items[i] = restated;
        *restated = *slot;
        restated->owner = type;
        restated->inverse = NULL;
        restated->rule = NULL;
        ARRAY_PUSH(&model->arena, type->properties, restated);
        return restated;
    }
    return NULL;
}

/* Every heir gets a slot of its own, so none shares a rule with an ancestor. */
static void read_property(ProfileReader *reader, const Class *type, XmlNode *node)
{
    Model *model = reader->model;
    const char *name = required(reader, node, "name");
    bool found = false;
    for (size_t i = 0; i < model->classes.count; i++) {
        Class *heir = model->classes.items[i];
        Property *slot = class_is_a(heir, type) ? own_slot(model, heir, name) : NULL;
        if (!slot)
            continue;
        found = true;
        tighten(&slot->minimum, &slot->maximum, reader, node);
        read_rule(profile_property_rule(model, slot), reader, slot, node);
    }
    if (!found)
        warn_of_unknown(reader, node, arena_printf(&reader->arena, "property of %s named", type->name));
}

/* An abstract class stands for its descendants. */
static void choose_class(Model *model, Class *type, bool excluded)
{
    profile_class_rule(model, type)->excluded = excluded;
    for (size_t i = 0; i < type->children.count && type->abstract; i++)
        choose_class(model, type->children.items[i], excluded);
}

static void read_class(ProfileReader *reader, XmlNode *node)
{
    Class *type = find_class(reader, node, "class");
    if (!type)
        return;
    ClassRule *rule = profile_class_rule(reader->model, type);
    choose_class(reader->model, type, is_removed(reader, node));
    tighten(&rule->minimum, &rule->maximum, reader, node);
    FOR_NODES(child, node)
        read_property(reader, type, child);
}

/* Early versions name their packages without "S_". */
static Text bare_package(const char *name)
{
    const Text text = text_of(name);
    return text_starts_with(text, "S_") ? text_from(text, 2) : text;
}

static void choose_package(ProfileReader *reader, const XmlNode *node)
{
    const Text name = bare_package(required(reader, node, "name"));
    const bool whole = !lists_all_it_allows(reader, xml_child(node, "objektarten"));
    bool found = false;
    for (size_t i = 0; i < reader->model->classes.count; i++) {
        Class *type = reader->model->classes.items[i];
        if (!text_equal(bare_package(type->package), name))
            continue;
        found = true;
        if (whole)
            profile_class_rule(reader->model, type)->excluded = false;
    }
    if (!found)
        warn_of_unknown(reader, node, "package");
}

static void add_key_value(ProfileReader *reader, Class *table, XmlNode *node)
{
    KeyValue *value = model_key_value(reader->model, table, required(reader, node, "kennung"));
    FOR_NODES(text, node)
        if (string_is(xml_attribute(text, "name"), "Langtext"))
            value->text = xml_text(&reader->model->arena, text);
}

/* A profile also fills the tables that the standard leaves to each state. */
static void read_table(ProfileReader *reader, XmlNode *node)
{
    Class *table = find_class(reader, node, "key table");
    XmlNode *list = xml_child(node, "werte");
    if (!table || !list)
        return;
    Selection *values = &profile_class_rule(reader->model, table)->values;
    read_selection(values, reader, list, "kennung");
    table->open = !values->only_listed && (table->open || table->key_values.count == 0);
    FOR_NODES(value, list)
        add_key_value(reader, table, value);
    for (size_t i = table->key_values.count; i > 0; i--)
        if (!selection_allows(values, text_of(table->key_values.items[i - 1]->code)))
            model_remove_key_value(reader->model, table, i - 1);
}

/* A profile that lists packages starts with every feature excluded, and one that lists none with every class
 * included. The classes that wrap a data set are always included. */
static void choose_defaults(Model *model, bool has_packages)
{
    static const char *const envelope[] = {"okstra-basis", "okstra_basis", NULL};
    for (size_t i = 0; i < model->classes.count; i++) {
        Class *type = model->classes.items[i];
        const bool chosen = !has_packages || text_is_one_of(text_of(type->package), envelope);
        if (chosen || type->kind == CLASS_FEATURE)
            profile_class_rule(model, type)->excluded = !chosen;
    }
}

static void read_profile(ProfileReader *reader, XmlNode *root)
{
    Model *model = reader->model;
    Profile *profile = ARENA_NEW(&model->arena, Profile);
    profile->name = required(reader, root, "name");
    model->profile = profile;
    choose_defaults(model, xml_child(root, "paket"));
    FOR_NODES(node, root)
        if (xml_is(node, "paket"))
            choose_package(reader, node);
    FOR_NODES(node, root) {
        XmlNode *classes = xml_child(node, "objektarten");
        if (xml_is(node, "tabelle"))
            read_table(reader, node);
        else if (xml_is(node, "koordrefsys"))
            ARRAY_PUSH(&model->arena, profile->crs_names, required(reader, node, "name"));
        else if (xml_is(node, "fbliste"))
            ARRAY_PUSH(&model->arena, profile->code_lists, required(reader, node, "name"));
        else if (!xml_is(node, "paket"))
            report_error(reader->context, O2R_BAD_INPUT, place_of(reader, node), "a profile has no <%s>",
                         node->name);
        else if (classes)
            FOR_NODES(type, classes)
                read_class(reader, type);
    }
    profile_cut(model);
}

/* The profile writes a version as "2.018", and the model as "2018". */
static bool is_for_model(const Model *model, const XmlNode *profile)
{
    const char *digits = model->version.digits;
    const Text version = text_trim(text_of(xml_attribute(profile, "modellversion")));
    return *digits && version.length >= strlen("2.018") && version.data[0] == digits[0] &&
           text_starts_with(text_from(version, 2), digits + 1);
}

/* The named one, the only one, or the only one for the model's version. */
static XmlNode *pick_profile(ProfileReader *reader, XmlNode *root, const char *name)
{
    const bool alone = xml_element_count(root) == 1;
    XmlNode *found = NULL;
    size_t count = 0;
    Buffer names = {0};
    FOR_NODES(node, root) {
        const char *own = required(reader, node, "name");
        buffer_printf(&names, "%s%s", names.length ? ", " : "", own);
        const bool fits = name ? string_is(own, name) : (alone || is_for_model(reader->model, node));
        if (fits) {
            found = node;
            count++;
        }
    }
    if (count != 1)
        report_error(reader->context, O2R_BAD_ARGUMENT, place_of(reader, root),
                     "%s; choose with --profile-name from: %s",
                     name ? "not exactly one profile has that name"
                          : "not exactly one profile is for the schema's version",
                     buffer_text(&names).data);
    else if (*reader->model->version.digits && !is_for_model(reader->model, found))
        report_warning(reader->context, place_of(reader, found),
                       "the profile is for OKSTRA %s, and the schema is not; they are matched by name",
                       required(reader, found, "modellversion"));
    buffer_free(&names);
    return count == 1 ? found : NULL;
}

static void read_document(ProfileReader *reader, XmlNode *root, const char *name)
{
    if (!xml_is(root, "profile") || !xml_child(root, "profil")) {
        report_error(reader->context, O2R_BAD_INPUT, place_of(reader, root),
                     "not an OKSTRA profile: the root must be <profile>, with a <profil> in it");
        return;
    }
    XmlNode *profile = pick_profile(reader, root, name);
    if (profile)
        read_profile(reader, profile);
}

o2r_status o2r_model_apply_profile(o2r_model *model, o2r_context *context, const char *path, const char *name)
{
    if (!model || model->profile) {
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                     model ? "a model takes only one profile" : "a profile needs a schema");
        return context_end_call(context);
    }
    Input *input = input_open(context, path);
    XmlTree *tree = input ? xml_read_tree(context, input) : NULL;
    if (tree) {
        ProfileReader reader = {.context = context, .model = model, .file = input_name(input)};
        read_document(&reader, tree->root, name);
        arena_free(&reader.arena);
        xml_free_tree(tree);
    }
    input_close(input);
    return context_end_call(context);
}
