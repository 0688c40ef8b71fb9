/* Finds INTERLIS topics and classes by name, and answers simple questions about their rules. */
#include "model/interlis_rules.h"

/* Only their addresses matter: they are scopes in the model's index. */
static const char topic_scope[] = "topics";
static const char class_scope[] = "classes";

static void add_once(Model *model, const void *scope, const char *name, void *item)
{
    void **slot = model_index_slot(model, scope, name);
    if (!*slot)
        *slot = item;
}

void ili_register_topic(Model *model, const char *name, IliTopic *topic)
{
    add_once(model, topic_scope, name, topic);
}

void ili_register_class(Model *model, const char *name, Class *type)
{
    add_once(model, class_scope, name, type);
}

const IliTopic *ili_find_topic(const Model *model, Text name)
{
    return model_index_get(model, topic_scope, name);
}

const Class *ili_find_class(const Model *model, Text name)
{
    return model_index_get(model, class_scope, name);
}

/* Names are compared, because a model may be loaded in both versions of INTERLIS. */
bool ili_topic_is_a(const IliTopic *topic, const IliTopic *base)
{
    for (; topic && base; topic = topic->base)
        if (topic == base || string_is(topic->name, base->name))
            return true;
    return false;
}

bool ili_class_is_among(const Class *type, const Classes *classes)
{
    for (size_t i = 0; i < classes->count; i++)
        if (class_is_a(type, classes->items[i]))
            return true;
    return classes->count == 0;
}

bool ili_may_lead_to(const Property *property, const Class *type)
{
    return (!property->target || class_is_a(type, property->target)) &&
           (!property->interlis || ili_class_is_among(type, &property->interlis->allowed));
}
