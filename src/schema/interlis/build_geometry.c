/* Finds out which structures are multi-geometries, and notes the CRS, bounds and other rules of each
 * geometry attribute. */
#include "base/memory.h"
#include "base/number.h"
#include "schema/interlis/build.h"

static IliNode *only_attribute(const IliNode *structure)
{
    const bool plain = structure && structure->kind == ILI_STRUCTURE && !structure->extends.target &&
                       !(structure->flags & ILI_ABSTRACT) && structure->members.count == 1;
    return plain ? structure->members.items[0] : NULL;
}

IliNode *ili_wrapped_geometry(IliNode *structure)
{
    IliNode *parts = only_attribute(structure);
    IliNode *part = parts && parts->flags & ILI_COLLECTION ? only_attribute(ili_typed(parts)) : NULL;
    const IliNode *typed = ili_typed(part);
    if (!typed || (typed->type.kind != ILI_TYPE_POINT && typed->type.kind != ILI_TYPE_LINE))
        return NULL;
    const bool marked = text_contains(structure->token->meta, "Multi");
    return marked || text_starts_with(text_of(structure->name), "Multi") ? part : NULL;
}

/* The next definition that may say something about the coordinates. */
static IliNode *towards_vertex(const IliNode *node)
{
    IliNode *vertex = ili_typed(ili_original(node->type.vertex.target));
    return vertex && vertex->type.kind == ILI_TYPE_POINT ? ili_original(node->type.vertex.target)
                                                         : ili_refined(node);
}

static const char *own_crs(IliBuilder *builder, const IliNode *node)
{
    const char *name =
        node->type.crs ? node->type.crs : ili_meta_attribute(builder->arena, node->token, "CRS");
    uint32_t code = 0;
    if (!name || !number_parse_unsigned(&code, text_after_last(text_of(name), ":")) ||
        !(text_starts_with(text_of(name), "EPSG:") || char_is_digit(*name)))
        return name;
    /* The short form means easting first. */
    return arena_printf(builder->arena, node->type.latitude_first ? "urn:ogc:def:crs:EPSG::%u" : "EPSG:%u",
                        (unsigned)code);
}

/* Models from before the meta-attribute have only the name of a Swiss system on their axes. */
static const char *crs_of_axes(const IliNode *node)
{
    static const char *const systems[][2] = {{"CHLV95", "EPSG:2056"}, {"CHLV03", "EPSG:21781"}};
    for (size_t i = 0; i < COUNT_OF(systems); i++)
        if (string_is(node->type.system, systems[i][0]))
            return systems[i][1];
    return NULL;
}

static void add_conditional_note(IliBuilder *builder, Property *property, const char *key,
                                 const char *condition, const char *value)
{
    if (value)
        ili_add_note(builder->model, &property->description,
                     arena_printf(builder->arena, "%s%s%s", key, *condition ? " " : "", condition), value);
}

/* Notes the nearest CRS and the nearest bounds on the way from the node to its coordinate domain. */
static void add_crs(IliBuilder *builder, Property *property, const char *condition, IliNode *node)
{
    const char *crs = NULL, *bounds = NULL;
    node = ili_original(node);
    for (size_t depth = 0; node && depth < ILI_MAX_DEPTH; depth++) {
        if (!crs)
            crs = own_crs(builder, node);
        if (!crs)
            crs = crs_of_axes(node);
        if (!bounds)
            bounds = node->type.bounds;
        node = towards_vertex(node);
    }
    add_conditional_note(builder, property, NOTE_CRS, condition, crs);
    add_conditional_note(builder, property, NOTE_BOUNDS, condition, bounds);
}

/* A GENERIC coordinate domain leaves its CRS open, for a CONTEXT or a transfer's basket to choose. */
typedef struct GenericDomain {
    IliBuilder *builder;
    Property *property;
    IliNode *domain;
    Map contexts; /* for each model, the context that holds in it */
} GenericDomain;

static void add_choice(GenericDomain *generic, IliNode *concrete)
{
    Arena *arena = generic->builder->arena;
    add_crs(generic->builder, generic->property,
            arena_printf(arena, "%s=%s", ili_full_name(arena, generic->domain),
                         ili_full_name(arena, ili_original(concrete))),
            concrete);
}

/* Notes the concrete domains, and returns the last context for the generic one. */
static IliNode *survey(GenericDomain *generic, const IliNode *container)
{
    IliNode *context = NULL;
    for (size_t i = 0; i < container->members.count; i++) {
        IliNode *node = container->members.items[i];
        IliNode *inner = node->kind == ILI_TOPIC ? survey(generic, node) : NULL;
        context = inner ? inner : context;
        for (const IliNode *base = ili_parent(node); base; base = ili_parent(base))
            if (base == generic->domain)
                add_choice(generic, node);
        if (node->kind != ILI_CONTEXT || ili_original(node->type.named.target) != generic->domain)
            continue;
        context = node;
        for (size_t j = 0; j < node->type.choices.count; j++)
            add_choice(generic, node->type.choices.items[j].target);
    }
    return context;
}

/* A context holds in its model and in all that import it, and can only be narrowed. */
static void note_generic(GenericDomain *generic)
{
    const IliNodes *models = generic->builder->models;
    for (size_t i = 0; i < models->count; i++) {
        const IliNode *model = models->items[i];
        IliNode *own = survey(generic, model), *context = own;
        for (size_t j = 0; j < model->header->imports.count && !own; j++) {
            IliNode *other =
                map_get(&generic->contexts, KEY_OF(model->header->imports.items[j].model.target));
            if (other && (!context || other->type.choices.count < context->type.choices.count))
                context = other;
        }
        *map_slot(&generic->contexts, KEY_OF(model)) = context;
        if (context && context->type.choices.count == 1)
            add_crs(generic->builder, generic->property, model->name, context->type.choices.items[0].target);
    }
    map_free(&generic->contexts);
}

static void note_crs(IliBuilder *builder, Property *property, IliNode *node)
{
    add_crs(builder, property, "", node);
    for (size_t depth = 0; node && depth < ILI_MAX_DEPTH; depth++) {
        if (node->flags & ILI_GENERIC)
            note_generic(&(GenericDomain){builder, property, node, {0}});
        if (node->type.kind == ILI_TYPE_POINT)
            break;
        node = towards_vertex(node);
    }
}

static bool is_area(IliNode *node)
{
    const IliNode *typed = ili_typed(node);
    return typed && typed->type.keyword && text_ends_with(text_of(typed->type.keyword), "AREA");
}

/* An extension repeats only what it narrows, so the nearest definition that says something counts. */
static void note_rules(IliBuilder *builder, Property *property, IliNode *node)
{
    const char *forms = NULL, *overlap = NULL;
    FOR_REFINED(step, node) {
        forms = forms ? forms : step->type.forms;
        overlap = overlap ? overlap : step->type.overlap;
    }
    add_conditional_note(builder, property, NOTE_GEOMETRY, "", ili_typed(node)->type.keyword);
    add_conditional_note(builder, property, NOTE_LINE_FORMS, "", forms);
    add_conditional_note(builder, property, NOTE_OVERLAP, "", overlap);
    const IliNode *vertex = node;
    for (size_t depth = 0; vertex && !vertex->type.axes && depth < ILI_MAX_DEPTH; depth++)
        vertex = towards_vertex(vertex);
    if (vertex && vertex->type.axes)
        add_conditional_note(builder, property, NOTE_AXES, "",
                             arena_printf(builder->arena, "%u", vertex->type.axes));
    if (!is_area(node))
        return;
    while (is_area(ili_parent(node)))
        node = ili_parent(node);
    add_conditional_note(builder, property, NOTE_AREA, "", ili_full_name(builder->arena, ili_original(node)));
}

static void note_part_counts(IliBuilder *builder, Property *property, const IliNode *list)
{
    const bool counted = list->flags & ILI_COUNTED;
    const char *counts = arena_printf(builder->arena, "%u", counted ? list->minimum : 0);
    if (counted && list->maximum != UNBOUNDED)
        counts = arena_printf(builder->arena, "%s %u", counts, list->maximum);
    add_conditional_note(builder, property, NOTE_PARTS, "", counts);
}

void ili_note_geometry(IliBuilder *builder, Property *property, IliNode *node)
{
    IliNode *typed = ili_typed(node), *part = ili_wrapped_geometry(typed);
    note_crs(builder, property, node);
    if (part) {
        note_crs(builder, property, part);
        note_part_counts(builder, property, only_attribute(typed));
    }
    note_rules(builder, property, part ? part : node);
}
