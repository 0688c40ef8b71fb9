/* Checks that a basket is of a concrete topic, chooses its coordinate domains, and holds only what its topic
 * has. */
#include "model/interlis_ids.h"
#include "validate/interlis/checks.h"

/* Checks one "Generic=Concrete", and adds its generic domain to those that are chosen. */
static void check_assignment(Validator *validator, FindingSite site, const IliTopic *topic, Map *chosen,
                             Text assignment)
{
    const Text name = {assignment.data, text_find(assignment, "=")};
    const Text choice = text_after_last(assignment, "=");
    for (size_t i = 0; i < topic->generics.count; i++) {
        const IliGeneric *generic = &topic->generics.items[i];
        if (!strings_contain_text(&generic->names, name))
            continue;
        if (!strings_contain_text(&generic->choices, choice))
            validator_find(validator, site, CHECK_BASKET, "the CONTEXT does not let %s be \"%.*s\"",
                           generic->names.items[0], TEXT_SHOWN(choice));
        if (!map_add(chosen, KEY_OF(generic)))
            validator_find(validator, site, CHECK_BASKET, "it chooses twice for %s", generic->names.items[0]);
        return;
    }
    validator_find(validator, site, CHECK_BASKET, "%s has no generic domain \"%.*s\" with a CONTEXT",
                   topic->name, TEXT_SHOWN(name));
}

static void check_domains(Validator *validator, FindingSite site, const IliTopic *topic, Text domains)
{
    Map chosen = {0};
    while (domains.length) {
        Text assignment = {domains.data, 0};
        while (assignment.length < domains.length && !char_is_space(domains.data[assignment.length]))
            assignment.length++;
        check_assignment(validator, site, topic, &chosen, assignment);
        domains = text_trim(text_from(domains, assignment.length));
    }
    for (size_t i = 0; i < topic->generics.count; i++) {
        const IliGeneric *generic = &topic->generics.items[i];
        if (generic->must_be_chosen && !map_get(&chosen, KEY_OF(generic)))
            validator_find(validator, site, CHECK_BASKET, "it does not choose a domain for the generic %s",
                           generic->names.items[0]);
    }
    map_free(&chosen);
}

void check_basket(Validator *validator, FindingSite site, const Basket *basket)
{
    TransferChecks *checks = validator->transfer;
    const IliTopic *topic = validator->model ? ili_find_topic(validator->model, basket->topic) : NULL;
    checks->basket = (BasketRecord){ili_basket_key(basket->id), topic};
    checks->version_24 = basket->version_24;
    checks->is_update = basket->is_update;
    checks->is_partial = basket->is_partial;
    if (validator->model && !topic)
        validator_find(validator, site, CHECK_BASKET, "the schema has no topic %.*s",
                       TEXT_SHOWN(basket->topic));
    if (!topic)
        return;
    if (topic->abstract)
        validator_find(validator, site, CHECK_BASKET, "the topic %s is abstract", topic->name);
    check_domains(validator, site, topic, basket->domains);
    for (const IliTopic *step = topic; step; step = step->base)
        map_add(basket->is_partial ? &checks->partial_topics : &checks->complete_topics, text_of(step->name));
}

static bool is_replaced(const IliTopic *topic, const Class *type)
{
    for (; topic; topic = topic->base)
        for (size_t i = 0; i < topic->replaced.count; i++)
            if (topic->replaced.items[i] == type)
                return true;
    return false;
}

/* The manual allows none of this. But the reference validator does not look, and its own tests have such
 * transfers as valid, so this is a warning and no finding. */
void check_member_class(Validator *validator, FindingSite site, const Class *type)
{
    const IliTopic *topic = validator->transfer->basket.topic;
    const Place place = {site.file->name, site.line};
    if (type->kind == CLASS_DATA_TYPE)
        report_warning(validator->context, place,
                       "%s is a structure, and may only be the value of an attribute", type->name);
    else if (topic && !ili_topic_is_a(topic, type->interlis->topic))
        report_warning(validator->context, place, "the basket is of the topic %s, which has no class %s",
                       topic->name, type->name);
    else if (is_replaced(topic, type))
        report_warning(validator->context, place, "in the topic %s an EXTENDED class takes the place of %s",
                       topic->name, type->name);
    else
        return;
    validator_omit(validator, "misplaced objects",
                   "the rules of a basket for a %s, which does not belong in it", type->name);
}

static bool is_in_topic(const Class *type, const IliTopic *topic)
{
    return type && type->interlis && ili_topic_is_a(type->interlis->topic, topic);
}

/* A structure of another topic counts only if the attribute names one from there (section 3.6.4). */
void check_structure_class(Validator *validator, FindingSite site, const Property *property,
                           const Class *type)
{
    const IliTopic *own = validator->transfer->basket.topic, *home = type->interlis->topic;
    if (type->kind != CLASS_DATA_TYPE && property->target != type) {
        validator_find(validator, site, CHECK_CLASS, "%s holds an object of %s, and must hold a structure",
                       property->name, type->name);
        return;
    }
    if (!own || !home || !property->target)
        return;
    bool is_visible = ili_topic_is_a(own, home) || is_in_topic(property->target, home) ||
                      is_in_topic(property->owner, home);
    for (size_t i = 0; i < property->interlis->allowed.count; i++)
        is_visible |= is_in_topic(property->interlis->allowed.items[i], home);
    if (!is_visible)
        validator_find(validator, site, CHECK_CLASS, "%s holds a %s, a structure of %s that %s does not have",
                       property->name, type->name, home->name, own->name);
}
