/* Counts the links of associations, and checks the counts against the cardinalities of their roles (section
 * 3.7 of the reference manual). A role's cardinality says how many of its objects may be linked with one
 * combination of objects in the other roles. Too many show as soon as they are counted, and too few at the
 * end of the data set. */
#include "base/number.h"
#include "validate/interlis/checks.h"

typedef enum Counted {
    COUNTED_PARTNERS,  /* of a role, for the objects of the other roles */
    COUNTED_REPEATS,   /* the links between the same objects */
    COUNTED_POSITIONS, /* the partners that have one position */
    COUNTED_WHOLES     /* the compositions that an object is a part in */
} Counted;

/* Followed in the spill by the object's path. */
typedef struct PartnerNeed {
    const DataFile *file;
    IliEnd end;
    uint32_t line;
    uint32_t is_foreign; /* the links would be in baskets of another topic */
} PartnerNeed;

static void begin_key(TransferChecks *checks, Counted counted, IliEnd end)
{
    checks->key.length = 0;
    buffer_add_char(&checks->key, (char)counted);
    buffer_add_text(&checks->key, KEY_OF(end));
}

static void add_to_key(TransferChecks *checks, Text path)
{
    buffer_add_text(&checks->key, path);
    buffer_add_char(&checks->key, ' ');
}

/* The key for a count leaves out the object of the role. An index past the last role leaves out none. */
static void set_key(TransferChecks *checks, Counted counted, IliEnd end, const Text *objects)
{
    begin_key(checks, counted, end);
    for (size_t i = 0; i < end.association->roles.count; i++)
        if (i != end.role)
            add_to_key(checks, objects[i]);
}

static uint32_t *count_at(const TransferChecks *checks, uint32_t place)
{
    return (uint32_t *)(void *)checks->counts.data + place;
}

/* Adds one to the count of the key at hand, and returns the sum. */
static uint32_t count_one_more(TransferChecks *checks)
{
    uint32_t place = (uint32_t)(checks->counts.length / sizeof(uint32_t));
    const uint32_t zero = 0;
    if (id_index_add(&checks->counted, buffer_text(&checks->key), &place))
        buffer_add(&checks->counts, &zero, sizeof zero);
    else
        id_index_find(&place, &checks->counted, buffer_text(&checks->key));
    return ++*count_at(checks, place);
}

uint32_t position_of(const Value *value)
{
    uint32_t position = 0;
    for (const Detail *detail = value->details; detail; detail = detail->next)
        if (detail->kind == DETAIL_INDEX)
            number_parse_unsigned(&position, detail->text);
    return position;
}

/* Whether the cardinality of the class's own property says all that the role's does. */
static bool is_checked_as_property(IliEnd end)
{
    const IliAssociation *association = end.association;
    return association->form == ILI_LINK_EMBEDDED && end.role == association->embedded_role &&
           !association->base;
}

/* False after a finding. */
static bool count_partner(Validator *validator, const CheckedLink *link, IliEnd end)
{
    const IliAssociation *association = end.association;
    const IliRole *role = &association->roles.items[end.role];
    const bool is_binary = association->roles.count == 2;
    if (!is_binary && role->minimum > 0)
        validator_omit(validator, "cardinalities",
                       "the least number of %s in %s, which has more than two roles", role->name,
                       association->type->name);
    if (is_checked_as_property(end) || (role->minimum == 0 && role->maximum == UNBOUNDED))
        return true;
    set_key(validator->transfer, COUNTED_PARTNERS, end, link->objects);
    if (count_one_more(validator->transfer) - 1 != role->maximum)
        return true;
    FindingSite site = link->site;
    if (is_binary)
        site.object = link->objects[1 - end.role];
    validator_find(validator, site, CHECK_CARDINALITY,
                   "%s of the association %s may have at most %u object%s%s, and \"%.*s\" is one more",
                   role->name, association->type->name, role->maximum, role->maximum == 1 ? "" : "s",
                   is_binary ? "" : " for the same others", TEXT_SHOWN(link->objects[end.role]));
    return false;
}

static void check_position(Validator *validator, const CheckedLink *link, IliEnd end)
{
    const uint32_t position = link->positions[end.role];
    const IliRole *role = &end.association->roles.items[end.role];
    if (!role->ordered || role->maximum == 1)
        return;
    if (position == 0) {
        validator_omit(validator, "orders of links", "the order of %s in %s, where a link has no order_pos",
                       role->name, end.association->type->name);
        return;
    }
    set_key(validator->transfer, COUNTED_POSITIONS, end, link->objects);
    buffer_add_unsigned(&validator->transfer->key, position);
    if (count_one_more(validator->transfer) > 1)
        validator_find(validator, link->site, CHECK_CARDINALITY,
                       "%s is ORDERED, and has the position %u twice", role->name, position);
}

/* A class may be the part in several compositions, and an object in only one (section 3.7.2). */
static void check_whole(Validator *validator, const CheckedLink *link, IliEnd end)
{
    TransferChecks *checks = validator->transfer;
    if (!end.association->roles.items[end.role].is_whole || end.association->roles.count != 2)
        return;
    /* A second whole in the same composition breaks the role's cardinality, which is reported already. */
    set_key(checks, COUNTED_WHOLES, end, link->objects);
    if (count_one_more(checks) > 1)
        return;
    const Text part = link->objects[1 - end.role];
    begin_key(checks, COUNTED_WHOLES, (IliEnd){0});
    add_to_key(checks, part);
    if (count_one_more(checks) == 2)
        validator_find(validator, (FindingSite){link->site.file, link->site.line, part}, CHECK_CARDINALITY,
                       "it is a part of \"%.*s\" by the composition %s, and of another whole too",
                       TEXT_SHOWN(link->objects[end.role]), end.association->type->name);
}

/* A link counts for its own association and for all that this extends. */
static void count_link(Validator *validator, const CheckedLink *link)
{
    for (size_t role = 0; role < link->association->roles.count; role++) {
        const IliAssociation *step = link->association;
        while (count_partner(validator, link, (IliEnd){step, role}) && step->base)
            step = step->base;
        check_position(validator, link, (IliEnd){link->association, role});
        check_whole(validator, link, (IliEnd){link->association, role});
    }
}

static bool fits_extension(const IliAssociation *extension, const Class *const types[2],
                           const IliTopic *topic)
{
    for (size_t i = 0; i < 2; i++)
        if (types[i] && !ili_class_is_among(types[i], &extension->roles.items[i].targets))
            return false;
    return ili_topic_is_a(topic, extension->type->interlis->topic);
}

/* An embedded link does not name its association, so it is taken for one of the most special that fits. */
void count_embedded_link(Validator *validator, const CheckedLink *link, const Class *const types[2],
                         const IliTopic *topic)
{
    CheckedLink special = *link;
    for (size_t i = 0; i < link->association->extensions.count; i++) {
        special.association = link->association->extensions.items[i];
        if (fits_extension(special.association, types, topic)) {
            count_embedded_link(validator, &special, types, topic);
            return;
        }
    }
    count_link(validator, link);
}

/* False for a link that repeats an earlier one. */
static bool check_repeats(Validator *validator, const CheckedLink *link, const Object *object)
{
    const IliAssociation *association = link->association;
    set_key(validator->transfer, COUNTED_REPEATS, (IliEnd){association, association->roles.count},
            link->objects);
    const uint32_t count = count_one_more(validator->transfer);
    if (count - 1 < association->most_repeats)
        return count == 1;
    if (association->has_cardinality)
        validator_find(validator, link->site, CHECK_CARDINALITY,
                       "the CARDINALITY of %s allows at most %u links between the same objects",
                       association->type->name, association->most_repeats);
    else if (!object->id.length)
        validator_find(validator, link->site, CHECK_ID, "an earlier link of %s joins the same objects",
                       association->type->name);
    else
        /* The reference validator accepts links that differ in their ids. */
        report_warning(validator->context, (Place){link->site.file->name, link->site.line},
                       "an earlier link of %s joins the same objects, which needs a CARDINALITY in the model",
                       association->type->name);
    return false;
}

void check_link_object(Validator *validator, FindingSite site, const Object *object)
{
    TransferChecks *checks = validator->transfer;
    const IliAssociation *association = object->type->interlis->association;
    if (association->form == ILI_LINK_EMBEDDED)
        validator_find(validator, site, CHECK_CLASS,
                       "a link of %s must be embedded, as the role %s of its object", object->type->name,
                       association->roles.items[association->embedded_role].name);
    const size_t count = association->roles.count;
    Text *objects = arena_zeroed(&checks->arena, count * sizeof *objects);
    uint32_t *positions = arena_zeroed(&checks->arena, count * sizeof *positions);
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        const IliValueRules *rules = value->property->interlis;
        if (value->kind == VALUE_REFERENCE && rules && rules->end.association &&
            !value->property->inverse_name) {
            objects[rules->end.role] = value->text;
            positions[rules->end.role] = position_of(value);
        }
    }
    for (size_t i = 0; i < count; i++)
        if (!objects[i].data)
            return;
    const CheckedLink link = {site, association, objects, positions};
    if (!checks->is_update && check_repeats(validator, &link, object))
        count_link(validator, &link);
}

static void omit_minimum(Validator *validator, IliEnd end, const char *reason)
{
    validator_omit(validator, "cardinalities", "the least number of %s in %s, %s",
                   end.association->roles.items[end.role].name, end.association->type->name, reason);
}

static void note_need(Validator *validator, FindingSite site, const Class *type, IliEnd end)
{
    TransferChecks *checks = validator->transfer;
    const IliAssociation *association = end.association;
    const IliRole *role = &association->roles.items[end.role];
    const IliTopic *own = checks->basket.topic, *home = association->type->interlis->topic;
    if (role->minimum == 0)
        return;
    const Property *slot = properties_find(&type->slots, NULL, role->name);
    const bool is_foreign = !ili_topic_is_a(own, home);
    /* What an extended topic adds does not hold in the baskets of its base. */
    if ((slot && slot->inverse_name && slot->minimum >= role->minimum) ||
        (is_foreign && ili_topic_is_a(home, type->interlis->topic)))
        return;
    if (association->form == ILI_LINK_DERIVED) {
        omit_minimum(validator, end, "which is derived from a view");
    } else if (checks->is_partial) {
        omit_minimum(validator, end, "where a basket is an update or incomplete");
    } else {
        const PartnerNeed need = {site.file, end, site.line, is_foreign};
        spill_add(&checks->partners, &need, sizeof need);
        spill_add_text(&checks->partners, site.object);
    }
}

void note_partner_needs(Validator *validator, FindingSite site, const Class *type)
{
    for (size_t i = 0; type->interlis && i <= type->ancestors.count; i++) {
        const IliClassRules *rules = i ? type->ancestors.items[i - 1]->interlis : type->interlis;
        for (size_t j = 0; rules && j < rules->counted_roles.count; j++)
            note_need(validator, site, type, rules->counted_roles.items[j]);
    }
}

static void check_need(Validator *validator, const PartnerNeed *need, Text path)
{
    TransferChecks *checks = validator->transfer;
    const IliAssociation *association = need->end.association;
    const IliRole *role = &association->roles.items[need->end.role];
    begin_key(checks, COUNTED_PARTNERS, need->end);
    add_to_key(checks, path);
    uint32_t place = 0;
    const uint32_t count =
        id_index_find(&place, &checks->counted, buffer_text(&checks->key)) ? *count_at(checks, place) : 0;
    if (count >= role->minimum)
        return;
    const Text topic = text_of(association->type->interlis->topic->name);
    if (need->is_foreign &&
        (!map_get(&checks->complete_topics, topic) || map_get(&checks->partial_topics, topic))) {
        omit_minimum(validator, need->end, "whose links are not all in the data");
        return;
    }
    validator_find(validator, (FindingSite){need->file, need->line, path}, CHECK_CARDINALITY,
                   "%s of the association %s needs at least %u object%s, and has %u", role->name,
                   association->type->name, role->minimum, role->minimum == 1 ? "" : "s", count);
}

void check_partner_needs(Validator *validator)
{
    TransferChecks *checks = validator->transfer;
    PartnerNeed need;
    uint64_t offset = 0;
    while (offset < spill_size(&checks->partners) && !context_failed(validator->context) &&
           spill_read(&need, &checks->partners, offset, sizeof need)) {
        arena_reset(&checks->arena);
        offset += sizeof need;
        check_need(validator, &need, spill_read_text(&checks->partners, &offset, &checks->arena));
    }
}
