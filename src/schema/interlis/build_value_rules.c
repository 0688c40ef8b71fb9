/* Works out the rules for the values of each attribute and role: see model/interlis_rules.h. */
#include "base/memory.h"
#include "base/number.h"
#include "schema/interlis/rules.h"

#include <math.h>

static bool refines_built_in(IliNode *node, const char *name)
{
    FOR_REFINED(step, node)
        if (step->model->flags & ILI_BUILT_IN && step->kind == ILI_DOMAIN && string_is(step->name, name))
            return true;
    return false;
}

static bool refines_keyword(IliNode *node, const char *keyword)
{
    FOR_REFINED(step, node)
        if (string_is(step->type.keyword, keyword))
            return true;
    return false;
}

/* The nearest type that has a range, or NULL. */
static const IliType *range_of(IliNode *node)
{
    FOR_REFINED(step, node)
        if (step->type.minimum)
            return &step->type;
    return NULL;
}

IliIdDomain ili_id_domain(IliRuleBuilder *builder, IliNode *node)
{
    Arena *lasting = &builder->model->arena;
    node = ili_original(node);
    const IliNode *typed = ili_typed(node);
    if (!typed || typed->type.is_any_id)
        return (IliIdDomain){.form = ILI_ID_ANY};
    if (refines_built_in(node, "UUIDOID"))
        return (IliIdDomain){.form = ILI_ID_UUID};
    if (refines_built_in(node, "STANDARDOID"))
        return (IliIdDomain){.form = ILI_ID_STANDARD};
    if (typed->type.kind == ILI_TYPE_NUMBER)
        return (IliIdDomain){.form = ILI_ID_NUMBER,
                             .minimum = arena_string(lasting, typed->type.minimum),
                             .maximum = arena_string(lasting, typed->type.maximum)};
    IliIdDomain domain = {.form = ILI_ID_TEXT, .may_start_with_digit = typed->model->header->version_24};
    number_parse_unsigned(&domain.length, text_of(typed->type.length));
    return domain;
}

static IliFormatField describe_field(IliRuleBuilder *builder, IliNode *attribute, uint32_t digits)
{
    const IliType *range = range_of(attribute);
    IliFormatField field = {.name = arena_string(&builder->model->arena, attribute->name),
                            .minimum = -HUGE_VAL,
                            .maximum = HUGE_VAL,
                            .digits = digits};
    if (range) {
        number_parse(&field.minimum, text_of(range->minimum));
        number_parse(&field.maximum, text_of(range->maximum));
        field.is_whole = !strchr(range->minimum, '.') && !strchr(range->maximum, '.');
    }
    return field;
}

/* Adds the fields of the node's format. Until the next field comes, the suffix holds the text in front of it.
 * False if the format is broken, or takes more than `budget` steps, as one that contains itself does. */
static bool add_fields(IliRuleBuilder *builder, IliFormat *format, IliNode *node, size_t *budget)
{
    Arena *lasting = &builder->model->arena;
    while (node && !node->type.format_base.target)
        node = ili_refined(node);
    if (!node || *budget == 0)
        return false;
    --*budget;
    const IliType *type = &node->type;
    if (type->continues_format && !add_fields(builder, format, ili_refined(node), budget))
        return false;
    for (size_t i = 0; i < type->format.count; i++) {
        const IliFormatPart *part = &type->format.items[i];
        if (part->text) {
            format->suffix = arena_printf(lasting, "%s%s", format->suffix, part->text);
        } else if (part->domain.target) {
            if (!add_fields(builder, format, ili_original(part->domain.target), budget))
                return false;
        } else {
            IliNode *attribute = ili_member(type->format_base.target, ILI_ATTRIBUTE, part->attribute);
            if (!attribute || format->fields.count == ILI_MAX_FORMAT_FIELDS)
                return false;
            IliFormatField field = describe_field(builder, attribute, part->digits);
            field.prefix = format->suffix;
            format->suffix = "";
            ARRAY_PUSH(lasting, format->fields, field);
        }
    }
    return true;
}

static IliFormat format_of(IliRuleBuilder *builder, IliNode *node)
{
    IliFormat format = {.suffix = ""};
    size_t budget = ILI_MAX_DEPTH;
    if (!add_fields(builder, &format, node, &budget))
        return (IliFormat){0};
    const IliType *range = range_of(node);
    if (range) {
        format.minimum = arena_string(&builder->model->arena, range->minimum);
        format.maximum = arena_string(&builder->model->arena, range->maximum);
    }
    return format;
}

static IliValueForm text_form(IliNode *node, const IliNode *typed)
{
    static const struct {
        const char *keyword;
        IliValueForm form;
    } forms[] = {
        {"TEXT", ILI_FORM_LINE},
        {"CLASS", ILI_FORM_CLASS_NAME},
        {"STRUCTURE", ILI_FORM_STRUCTURE_NAME},
        {"ATTRIBUTE", ILI_FORM_ATTRIBUTE_NAME},
    };
    if (refines_built_in(node, "NAME"))
        return ILI_FORM_NAME;
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (string_is(typed->type.keyword, forms[i].keyword))
            return forms[i].form;
    return ILI_FORM_OTHER;
}

/* A number with an exponent has a floating point, and an abstract one has no precision yet. */
static void set_precision(IliValueRules *rules, IliNode *node)
{
    const IliType *range = range_of(node);
    if (!range || strpbrk(range->minimum, "eE") || strpbrk(range->maximum, "eE"))
        return;
    const unsigned lower = ili_decimals(range->minimum), upper = ili_decimals(range->maximum);
    rules->form = ILI_FORM_FIXED_POINT;
    rules->decimals = lower > upper ? lower : upper;
}

static void set_form(IliRuleBuilder *builder, IliValueRules *rules, IliNode *node)
{
    const IliNode *typed = ili_typed(node);
    if (typed && string_is(typed->type.keyword, "OID")) {
        rules->form = ILI_FORM_ID;
        rules->ids = ili_id_domain(builder, node);
        return;
    }
    switch (typed ? typed->type.kind : ILI_TYPE_NONE) {
    case ILI_TYPE_TEXT:
        rules->form = text_form(node, typed);
        rules->limits_paths = typed->type.limits_paths;
        break;
    case ILI_TYPE_URI:
        rules->form = ILI_FORM_URI;
        break;
    case ILI_TYPE_BOOLEAN:
        rules->form = ILI_FORM_BOOLEAN;
        break;
    case ILI_TYPE_NUMBER:
        set_precision(rules, node);
        break;
    case ILI_TYPE_FORMATTED:
        rules->form = ILI_FORM_FORMATTED;
        rules->format = format_of(builder, node);
        break;
    case ILI_TYPE_ENUMERATION:
        rules->form = refines_keyword(node, "ALL") ? ILI_FORM_OTHER : ILI_FORM_LEAF;
        break;
    default:
        break;
    }
}

/* The nearest list of what is allowed, unless that is only the one class which is the property's target. */
static Classes allowed_classes(IliRuleBuilder *builder, IliNode *node)
{
    FOR_REFINED(step, node) {
        const IliReferences *allowed = &step->type.allowed;
        if (allowed->count > 1 || step->flags & ILI_RESTRICTED)
            return ili_final_classes(builder, allowed);
        if (allowed->count)
            break;
    }
    return (Classes){0};
}

static IliEnd end_of(IliRuleBuilder *builder, IliNode *role)
{
    const IliNodes roles = ili_roles(builder->arena, role->container);
    IliEnd end = {ili_final_association(builder, role->container), 0};
    while (end.role < roles.count && roles.items[end.role] != role)
        end.role++;
    return end.role < roles.count ? end : (IliEnd){0};
}

/* A reference attribute may drop EXTERNAL in an extension. A role keeps what its base says. */
static bool is_external(IliNode *node)
{
    FOR_REFINED(step, node) {
        if (step->flags & ILI_EXTERNAL)
            return true;
        if (step->kind == ILI_ATTRIBUTE && step->type.kind == ILI_TYPE_REFERENCE)
            break;
    }
    return false;
}

static uint32_t rank_of(const IliNode *node)
{
    uint32_t rank = 0;
    while (rank < node->container->members.count && node->container->members.items[rank] != node)
        rank++;
    return rank;
}

void ili_add_value_rules(IliRuleBuilder *builder, IliNode *node)
{
    if (node->built_properties.count == 0)
        return;
    IliValueRules common = {
        .rank = rank_of(node), .allowed = allowed_classes(builder, node), .external = is_external(node)};
    set_form(builder, &common, node);
    for (size_t i = 0; i < node->built_properties.count; i++) {
        const Property *built = node->built_properties.items[i];
        const Class *owner = ili_merged_class(builder->model, built->owner);
        Property *property =
            owner ? properties_find(&owner->properties, built->space->uri, built->name) : NULL;
        if (!property || !owner->interlis)
            continue;
        IliValueRules *rules = ARENA_NEW(&builder->model->arena, IliValueRules);
        *rules = common;
        /* A view refers to the objects that it is made from, and its copy of a role makes no link. */
        rules->external |= owner->interlis->is_view;
        if (node->kind == ILI_ROLE && !owner->interlis->is_view)
            rules->end = end_of(builder, node);
        property->interlis = rules;
    }
}
