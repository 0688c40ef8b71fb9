/* Chooses modelling options by name, checks them, and fills in their defaults. */
#include "options/options.h"

#include "base/buffer.h"
#include "base/encoding.h"
#include "base/iri.h"
#include "base/memory.h"
#include "base/number.h"
#include "options/sized.h"

#include <math.h>

#define DEFAULT_SEPARATOR "___"

static const double default_tolerance = 0.001; /* in metres */

/* Each field is an enum whose values are in the order of their names. */
static const struct {
    const char *name;
    size_t offset;
    const char *values[5];
    bool is_ontology_flag; /* "ontology" takes it as --name value */
} choices[] = {
    {"types", offsetof(Options, types), {"plain", "boxed"}, true},
    {"names", offsetof(Options, names), {"natural", "uuid"}, true},
    {"properties", offsetof(Options, properties), {"scoped", "global"}, true},
    {"keys", offsetof(Options, keys), {"individuals", "classes", "strings"}, true},
    {"lists", offsetof(Options, lists), {"rdf", "owl", "index", "none"}, true},
    {"cardinality", offsetof(Options, cardinality), {"inline", "separate", "none"}, true},
    {"modules", offsetof(Options, modules), {"single", "packages"}, true},
    {"geometry", offsetof(Options, geometry), {"wkt", "gml", "both", "nodes"}, true},
    {"axis-order", offsetof(Options, axis_order), {"auto", "xy", "yx", "authority"}, false},
    {"shacl", offsetof(Options, shacl), {"sparql", "core"}, false},
    {"terms", offsetof(Options, terms), {"versioned", "portable"}, false},
    {"axioms", offsetof(Options, axioms), {"model", "bridge"}, false},
};

_Static_assert(sizeof(o2r_types) == sizeof(unsigned), "the choices are accessed as unsigned");

static bool refuse_value(Context *context, const char *name, const char *value, const char *const *values)
{
    Buffer list = {0};
    for (size_t i = 0; values[i]; i++)
        buffer_printf(&list, "%s%s", i ? ", " : "", values[i]);
    report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "\"%s\" is no value of %s; choose from: %s", value, name,
                 buffer_text(&list).data);
    buffer_free(&list);
    return false;
}

static bool choose_preset(Options *options, Context *context, const char *value)
{
    static const char *const presets[] = {"okstraowl-2017", "portable", NULL};
    if (!text_is_one_of(text_of(value), presets))
        return refuse_value(context, "preset", value, presets);
    if (string_is(value, "portable")) {
        options->terms = O2R_TERMS_PORTABLE;
        return true;
    }
    options->types = O2R_TYPES_BOXED;
    options->keys = O2R_KEYS_CLASSES;
    options->lists = O2R_LISTS_NONE;
    options->cardinality = O2R_CARDINALITY_NONE;
    return true;
}

static bool choose(Options *options, Context *context, const char *name, const char *value)
{
    if (string_is(name, "preset"))
        return choose_preset(options, context, value);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        if (!string_is(choices[i].name, name))
            continue;
        for (unsigned index = 0; choices[i].values[index]; index++) {
            if (string_is(choices[i].values[index], value)) {
                memcpy((char *)options + choices[i].offset, &index, sizeof index);
                return true;
            }
        }
        return refuse_value(context, name, value, choices[i].values);
    }
    return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "there is no option \"%s\"", name);
}

o2r_status o2r_options_choose(o2r_options *options, o2r_context *context, const char *name, const char *value)
{
    choose(options, context, name, value);
    return context_end_call(context);
}

void options_add_flag(Buffer *flags, const char *name, const char *value)
{
    buffer_printf(flags, "%s--%s%s%s", flags->length ? " " : "", name, value ? " " : "", value ? value : "");
}

void options_add_ontology_flags(Buffer *flags, const Options *options)
{
    if (options->terms == O2R_TERMS_PORTABLE)
        options_add_flag(flags, "preset", "portable");
    if (options->axioms == O2R_AXIOMS_BRIDGE)
        options_add_flag(flags, "bridge", NULL);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        unsigned index;
        memcpy(&index, (const char *)options + choices[i].offset, sizeof index);
        if (index && choices[i].is_ontology_flag)
            options_add_flag(flags, choices[i].name, choices[i].values[index]);
    }
    if (options->namespace_iri)
        options_add_flag(flags, "namespace", options->namespace_iri);
    if (!string_is(options->separator, DEFAULT_SEPARATOR))
        options_add_flag(flags, "separator", options->separator);
}

static const char *choice_name(const char *name, unsigned index)
{
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        if (string_is(choices[i].name, name))
            return choices[i].values[index];
    return NULL;
}

void options_add_data_flags(Buffer *flags, const Options *options)
{
    Buffer tolerance = {0};
    number_write_exactly(&tolerance, options->tolerance);
    const struct {
        bool is_set;
        const char *name;
        const char *value;
    } others[] = {
        {options->base != NULL, options->root ? "root" : "base", options->base},
        {options->shared_ids, "shared-ids", NULL},
        {options->list_graph != NULL, "list-graph", options->list_graph},
        {options->basket_graphs, "basket-graphs", NULL},
        {options->line_attributes, "line-attributes", NULL},
        {options->source_crs != NULL, "source-crs", options->source_crs},
        {options->axis_order != O2R_AXIS_ORDER_AUTO, "axis-order",
         choice_name("axis-order", options->axis_order)},
        {options->drop_z, "dimension", "2"},
        {options->tolerance != default_tolerance, "tolerance", buffer_text(&tolerance).data},
        {options->derive_geometry, "derive-geometry", NULL},
        {options->no_labels, "no-labels", NULL},
        {options->describe, "describe", NULL},
    };
    for (size_t i = 0; i < options->crs_count; i++)
        options_add_flag(flags, "crs", options->crs[i]);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i].is_set)
            options_add_flag(flags, others[i].name, others[i].value);
    buffer_free(&tolerance);
}

static bool check_iri(Context *context, const char *what, const char *iri)
{
    return !iri || iri_is_valid(text_of(iri)) ||
           report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the %s \"%s\" is not an absolute IRI", what,
                        iri);
}

static bool is_separator(const char *text)
{
    const char *c = text;
    while (char_is_letter(*c) || char_is_digit(*c) || *c == '_' || *c == '-' || *c == '.')
        c++;
    return c > text && !*c;
}

static bool check_text(Context *context, const char *what, const char *text)
{
    return !text ||
           (text_trim(text_of(text)).length && encoding_utf8_length(text_of(text)) == strlen(text)) ||
           report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the %s must be UTF-8 text that is not empty",
                        what);
}

/* These would give a portable name another meaning, or another name. */
static bool check_portable(const Options *options, Context *context)
{
    const struct {
        bool is_chosen;
        const char *name;
    } conflicts[] = {
        {options->types != O2R_TYPES_PLAIN, "--types boxed"},
        {options->names != O2R_NAMES_NATURAL, "--names uuid"},
        {options->keys == O2R_KEYS_CLASSES, "--keys classes"},
        {options->keys == O2R_KEYS_STRINGS, "--keys strings"},
        {options->namespace_iri != NULL, "--namespace"},
    };
    for (size_t i = 0; options->terms == O2R_TERMS_PORTABLE && i < COUNT_OF(conflicts); i++)
        if (conflicts[i].is_chosen)
            return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                                "%s does not go with --preset portable, whose terms are the same in all data",
                                conflicts[i].name);
    return true;
}

bool options_settle(Options *options, Context *context, const o2r_options *given)
{
    if (!sized_copy(options, sizeof *options, given, context, "O2R_OPTIONS_INIT"))
        return false;
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        unsigned index;
        memcpy(&index, (const char *)options + choices[i].offset, sizeof index);
        if (index >= COUNT_OF(choices[i].values) || !choices[i].values[index])
            return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the option %s is out of range",
                                choices[i].name);
    }
    if (!options->separator)
        options->separator = DEFAULT_SEPARATOR;
    if (!is_separator(options->separator))
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                            "the separator must be made of letters, digits, \"_\", \"-\" and \".\"");
    if (options->tolerance == 0)
        options->tolerance = default_tolerance;
    if (!isfinite(options->tolerance) || options->tolerance < 0)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the tolerance must be a length above zero");
    if (options->root && options->base && options->base != options->root)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "give either a base or a root, not both");
    options->base = options->root ? options->root : options->base;
    return check_portable(options, context) && check_iri(context, "namespace", options->namespace_iri) &&
           check_iri(context, options->root ? "root" : "base", options->base) &&
           check_iri(context, "list graph", options->list_graph) &&
           check_text(context, "title", options->title) &&
           check_text(context, "publisher", options->publisher) &&
           check_text(context, "licence", options->license);
}

const char *options_root(Arena *arena, const o2r_options *options)
{
    const char *root = options->base ? options->base : DEFAULT_ROOT;
    const char last = root[strlen(root) - 1];
    return char_is_letter(last) || char_is_digit(last) ? arena_printf(arena, "%s/", root) : root;
}

bool options_check_source_crs(Context *context, const Crs *crs)
{
    return crs->iri ||
           report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                        "unknown source CRS \"%s\"; give EPSG:n, or an AdV name such as ETRS89_UTM32",
                        crs->name);
}
