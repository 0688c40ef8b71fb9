/* Checks where references lead: to which class, and into which basket. A target may come later, so all
 * references wait in a temporary file for the end of the data set. */
#include "validate/interlis/checks.h"

/* Followed in the spill by the paths of the owner and the target. */
typedef struct WaitingReference {
    const DataFile *file;
    const Property *property;
    const Class *owner_type;
    BasketRecord basket;
    uint32_t line;
    uint32_t position;
    uint16_t is_link;    /* an embedded one that is to be counted */
    uint16_t is_partial; /* its basket is */
    uint32_t lacks_bid;  /* which 2.3 asks for if the target is in another basket */
} WaitingReference;

static void report_wrong_class(Validator *validator, FindingSite site, const Property *property,
                               const Class *type)
{
    const Classes *allowed = &property->interlis->allowed;
    const char *names = allowed->count ? allowed->items[0]->name : property->target->name;
    for (size_t i = 1; i < allowed->count; i++)
        names = arena_printf(&validator->transfer->arena, "%s or %s", names, allowed->items[i]->name);
    validator_find(validator, site, CHECK_TARGET, "%s leads to the class %s, and must lead to %s",
                   property->name, type->name, names);
}

static void check_structure(Validator *validator, FindingSite site, const Property *property,
                            const Class *type)
{
    if (!type->interlis)
        return;
    if (ili_may_lead_to(property, type))
        check_structure_class(validator, site, property, type);
    else
        report_wrong_class(validator, site, property, type);
}

static bool names_basket(const Value *value)
{
    for (const Detail *detail = value->details; detail; detail = detail->next)
        if (detail->kind == DETAIL_CODE_SPACE)
            return true;
    return false;
}

static void keep_reference(Validator *validator, FindingSite site, const Object *owner, const Value *value)
{
    TransferChecks *checks = validator->transfer;
    const Property *property = value->property;
    const IliEnd *end = &property->interlis->end;
    const bool is_embedded = end->association && property->inverse_name;
    /* The object for the attributes of an embedded link only repeats the link. */
    if (end->association && !is_embedded && !owner->basket)
        return;
    const bool is_right_end = is_embedded && end->role == end->association->embedded_role;
    if (is_embedded && !is_right_end && end->association->form == ILI_LINK_EMBEDDED)
        validator_find(validator, site, CHECK_PROPERTY,
                       "%s may not stand here, because its other end %s holds the link", property->name,
                       property->inverse_name);
    const WaitingReference waiting = {.file = site.file,
                                      .property = property,
                                      .owner_type = owner->type,
                                      .basket = checks->basket,
                                      .line = site.line,
                                      .position = position_of(value),
                                      .is_link = is_embedded && !checks->is_update,
                                      .is_partial = checks->is_partial,
                                      .lacks_bid = !checks->version_24 && !names_basket(value)};
    spill_add(&checks->references, &waiting, sizeof waiting);
    spill_add_text(&checks->references, site.object);
    spill_add_text(&checks->references, value->text);
}

bool check_related_value(Validator *validator, FindingSite site, const Object *owner, const Value *value)
{
    const Property *property = value->property;
    if (property->kind == PROPERTY_RELATION && value->kind != VALUE_REFERENCE) {
        const bool is_needed = property->minimum > 0 && !owner->type->interlis->association;
        validator_find(validator, site, is_needed ? CHECK_CARDINALITY : CHECK_REFERENCE,
                       "%s has no REF, so its reference is missing", property->name);
        return false;
    }
    if (property->kind != PROPERTY_RELATION && value->kind == VALUE_REFERENCE) {
        validator_find(validator, site, CHECK_DATATYPE, "%s holds a reference, and is no role or REFERENCE",
                       property->name);
        return false;
    }
    if (property->kind == PROPERTY_KEY && value->kind != VALUE_KEY) {
        validator_find(validator, site, CHECK_DATATYPE, "%s holds XML, and must hold a key value",
                       property->name);
        return false;
    }
    if (value->kind == VALUE_REFERENCE)
        keep_reference(validator, site, owner, value);
    else if (value->kind == VALUE_OBJECT && property->kind == PROPERTY_NESTED)
        check_structure(validator, site, property, value->object->type);
    return true;
}

static bool may_refer_into(const IliTopic *own, const IliTopic *other)
{
    for (const IliTopic *step = own; step; step = step->base)
        if (ili_topic_is_a(other, step))
            return true;
    for (size_t i = 0; i < own->dependencies.count; i++)
        for (const IliTopic *step = own->dependencies.items[i]; step; step = step->base)
            if (ili_topic_is_a(other, step))
                return true;
    return false;
}

/* An extension of the link's association that the target must use instead, because its role there is HIDING.
 * NULL if there is none. */
static const IliAssociation *hiding_extension(const WaitingReference *reference, const Class *target)
{
    const IliEnd *end = &reference->property->interlis->end;
    const bool is_embedded = reference->property->inverse_name != NULL;
    for (size_t i = 0; end->association && i < end->association->extensions.count; i++) {
        const IliAssociation *extension = end->association->extensions.items[i];
        const IliRole *roles = extension->roles.items;
        if (!roles[end->role].hiding || !ili_class_is_among(target, &roles[end->role].targets) ||
            !ili_topic_is_a(reference->basket.topic, extension->type->interlis->topic))
            continue;
        if (is_embedded ? !ili_class_is_among(reference->owner_type, &roles[1 - end->role].targets)
                        : reference->owner_type == end->association->type)
            return extension;
    }
    return NULL;
}

/* The reference validator accepts this, and real transfers do it, so it is no finding. */
static void note_missing_bid(Validator *validator, FindingSite site, const Property *property)
{
    if (validator->transfer->has_noted_missing_bid)
        return;
    validator->transfer->has_noted_missing_bid = true;
    report(validator->context, O2R_NOTE, (Place){site.file->name, site.line},
           "%s leads into another basket without the BID that INTERLIS 2.3 asks for; such references pass",
           property->name);
}

static void check_found(Validator *validator, FindingSite site, const WaitingReference *reference, Text path,
                        const MemberRecord *target)
{
    const Property *property = reference->property;
    const IliTopic *own = reference->basket.topic, *other = target->basket.topic;
    const IliAssociation *extension = hiding_extension(reference, target->type);
    if (!target->type->undeclared && !ili_may_lead_to(property, target->type))
        report_wrong_class(validator, site, property, target->type);
    else if (extension)
        validator_find(validator, site, CHECK_TARGET,
                       "%s leads to a %s, which may only be linked as %s allows", property->name,
                       target->type->name, extension->type->name);
    else if (!property->interlis->external && target->basket.key != reference->basket.key)
        validator_find(validator, site, CHECK_REFERENCE,
                       "%s refers to \"%.*s\" in another basket, and is not EXTERNAL", property->name,
                       TEXT_SHOWN(path));
    else if (own && other && !may_refer_into(own, other))
        validator_find(validator, site, CHECK_REFERENCE,
                       "%s refers to \"%.*s\" in the topic %s, and %s does not depend on that",
                       property->name, TEXT_SHOWN(path), other->name, own->name);
    else if (reference->lacks_bid && target->basket.key != reference->basket.key)
        note_missing_bid(validator, site, property);
}

static void count_link(Validator *validator, FindingSite site, const WaitingReference *reference, Text target,
                       const Class *target_type)
{
    const IliEnd *end = &reference->property->interlis->end;
    const size_t far = end->role, near = 1 - far;
    Text objects[2];
    const Class *types[2];
    uint32_t positions[2];
    objects[far] = target;
    objects[near] = site.object;
    types[far] = target_type;
    types[near] = reference->owner_type;
    /* The holder has one partner, so the position can only be its own among that partner's. */
    positions[far] = 0;
    positions[near] = reference->position;
    const IliAssociation *root = end->association;
    while (root->base)
        root = root->base;
    count_embedded_link(validator, &(CheckedLink){site, root, objects, positions}, types,
                        reference->basket.topic);
}

/* The data set reports a target that must be there and is not. */
void follow_references(Validator *validator)
{
    TransferChecks *checks = validator->transfer;
    WaitingReference reference;
    uint64_t offset = 0;
    while (offset < spill_size(&checks->references) && !context_failed(validator->context) &&
           spill_read(&reference, &checks->references, offset, sizeof reference)) {
        arena_reset(&checks->arena);
        offset += sizeof reference;
        const Text owner = spill_read_text(&checks->references, &offset, &checks->arena);
        const Text path = spill_read_text(&checks->references, &offset, &checks->arena);
        const FindingSite site = {reference.file, reference.line, owner};
        MemberRecord target = {0};
        if (id_index_find(&target, &checks->members, path))
            check_found(validator, site, &reference, path, &target);
        else if (reference.property->interlis->external || reference.is_partial)
            validator_omit(validator, "references out of the data",
                           "whether the targets of %s exist, where they are outside the data",
                           reference.property->name);
        if (reference.is_link)
            count_link(validator, site, &reference, path, target.type);
    }
}
