/* Gives the final model the rules of its topics, classes and associations: see model/interlis_rules.h. */
#include "base/memory.h"
#include "schema/interlis/rules.h"

Class *ili_final_class(const IliRuleBuilder *builder, IliNode *node)
{
    return node ? ili_merged_class(builder->model, ili_original(node)->built) : NULL;
}

Classes ili_final_classes(const IliRuleBuilder *builder, const IliReferences *references)
{
    Classes classes = {0};
    for (size_t i = 0; i < references->count; i++) {
        Class *type = ili_final_class(builder, references->items[i].target);
        if (!type)
            return (Classes){0};
        ARRAY_PUSH(&builder->model->arena, classes, type);
    }
    return classes;
}

/* Adds its own full name, and those of its translations. */
static void add_names(Strings *names, Arena *arena, IliNode *node)
{
    node = ili_original(node);
    for (size_t i = 0; i <= node->translations.count; i++) {
        const IliNode *version = i ? node->translations.items[i - 1] : node;
        ARRAY_PUSH(arena, *names, arena_string(arena, ili_full_name(arena, version)));
    }
}

/* A model's own context narrows those that it imports, so the one with the fewest choices holds. */
static void add_contexts(IliNodes *contexts, Map *seen, Arena *arena, const IliNode *container)
{
    if (!map_add(seen, KEY_OF(container)))
        return;
    for (size_t i = 0; i < container->members.count; i++) {
        IliNode *node = container->members.items[i];
        if (node->kind == ILI_TOPIC)
            add_contexts(contexts, seen, arena, node);
        if (node->kind != ILI_CONTEXT)
            continue;
        size_t place = 0;
        while (place < contexts->count && ili_original(contexts->items[place]->type.named.target) !=
                                              ili_original(node->type.named.target))
            place++;
        if (place == contexts->count)
            ARRAY_PUSH(arena, *contexts, node);
        else if (node->type.choices.count < contexts->items[place]->type.choices.count)
            contexts->items[place] = node;
    }
    for (size_t i = 0; container->header && i < container->header->imports.count; i++)
        add_contexts(contexts, seen, arena, container->header->imports.items[i].model.target);
}

static bool defers(const IliNode *topic, const IliNode *domain)
{
    for (; topic; topic = ili_parent(topic))
        for (size_t i = 0; i < topic->deferred_generics.count; i++)
            if (ili_original(topic->deferred_generics.items[i].target) == domain)
                return true;
    return false;
}

static void add_generics(IliRuleBuilder *builder, IliTopic *topic, const IliNode *node)
{
    Arena *lasting = &builder->model->arena;
    IliNodes contexts = {0};
    Map seen = {0};
    add_contexts(&contexts, &seen, builder->arena, node->model);
    map_free(&seen);
    for (size_t i = 0; i < contexts.count; i++) {
        const IliType *context = &contexts.items[i]->type;
        IliNode *domain = ili_original(context->named.target);
        IliGeneric generic = {.must_be_chosen = context->choices.count > 1 && defers(node, domain)};
        add_names(&generic.names, lasting, domain);
        for (size_t j = 0; j < context->choices.count; j++)
            add_names(&generic.choices, lasting, context->choices.items[j].target);
        ARRAY_PUSH(lasting, topic->generics, generic);
    }
}

/* Finds or adds a topic's rules, which may be empty as yet. NULL for what is no topic. */
static IliTopic *topic_of(IliRuleBuilder *builder, IliNode *node)
{
    node = ili_original(node);
    if (!node || node->kind != ILI_TOPIC)
        return NULL;
    void **slot = map_slot(&builder->topics, KEY_OF(node));
    if (!*slot)
        *slot = ARENA_NEW(&builder->model->arena, IliTopic);
    return *slot;
}

static void fill_topic(IliRuleBuilder *builder, IliNode *node)
{
    Arena *lasting = &builder->model->arena;
    IliTopic *topic = topic_of(builder, node);
    Strings names = {0};
    add_names(&names, lasting, node);
    for (size_t i = 0; i < names.count; i++)
        ili_register_topic(builder->model, names.items[i], topic);
    topic->name = names.items[0];
    topic->abstract = node->flags & ILI_ABSTRACT;
    topic->base = topic_of(builder, ili_parent(node));
    const IliNode *source = node;
    while (!source->basket_domain.target && ili_parent(source))
        source = ili_parent(source);
    topic->basket_ids = ili_id_domain(builder, source->basket_domain.target);
    const IliNodes dependencies = ili_dependencies(builder->arena, node);
    for (size_t i = 0; i < dependencies.count; i++)
        ARRAY_PUSH(lasting, topic->dependencies, topic_of(builder, dependencies.items[i]));
    add_generics(builder, topic, node);
    for (size_t i = 0; i < node->members.count; i++) {
        const IliNode *member = node->members.items[i];
        Class *base = member->flags & ILI_EXTENDED ? ili_final_class(builder, ili_parent(member)) : NULL;
        if (base)
            ARRAY_PUSH(lasting, topic->replaced, base);
    }
}

/* The class or topic whose "OID AS" or "NO OID" holds for the class. NULL if there is none. */
static const IliNode *id_clause_of(const IliNode *node)
{
    for (const IliNode *step = node; step; step = ili_parent(step))
        if (step->oid)
            return step;
    for (const IliNode *step = node; step; step = ili_parent(step))
        for (const IliNode *topic = step->container; topic; topic = ili_parent(topic))
            if (topic->oid)
                return topic;
    return NULL;
}

/* The manual gives a link an id only if its association asks for one. The reference compiler also lets the
 * topic's OID AS hold for it. */
static IliIdNeed id_need_of(const IliNode *node, const IliNode *clause)
{
    if (node->kind != ILI_ASSOCIATION)
        return ILI_ID_REQUIRED;
    for (const IliNode *step = node; step; step = ili_parent(step))
        if (step->flags & ILI_OID)
            return ILI_ID_REQUIRED;
    return clause && clause->oid_domain.target ? ILI_ID_OPTIONAL : ILI_ID_FORBIDDEN;
}

static void add_class_rules(IliRuleBuilder *builder, IliNode *node)
{
    Class *type = ili_final_class(builder, node);
    if (!type)
        return;
    const IliNode *clause = id_clause_of(node);
    IliClassRules *rules = ARENA_NEW(&builder->model->arena, IliClassRules);
    type->interlis = rules;
    rules->topic = topic_of(builder, node->container);
    rules->id_need = id_need_of(node, clause);
    rules->is_view = node->kind == ILI_VIEW;
    /* The objects of a view have no stable ids. */
    if (clause && !rules->is_view)
        rules->ids = ili_id_domain(builder, clause->oid_domain.target);
    if (node->kind == ILI_ASSOCIATION)
        rules->association = ARENA_NEW(&builder->model->arena, IliAssociation);
    Strings names = {0};
    add_names(&names, builder->arena, node);
    for (size_t i = 0; i < names.count; i++)
        ili_register_class(builder->model, names.items[i], type);
}

IliAssociation *ili_final_association(const IliRuleBuilder *builder, IliNode *node)
{
    const Class *type = ili_final_class(builder, node);
    return type && type->interlis ? type->interlis->association : NULL;
}

static IliRole describe_role(IliRuleBuilder *builder, const IliNode *node)
{
    const IliCounts counts = ili_role_counts(node);
    IliRole role = {.targets = ili_final_classes(builder, &node->type.allowed),
                    .minimum = counts.minimum,
                    .maximum = counts.maximum,
                    .hiding = node->flags & ILI_HIDING};
    for (; node; node = ili_parent(node)) {
        role.name = node->name;
        role.ordered |= (node->flags & ILI_ORDERED) != 0;
        role.is_whole |= (node->flags & ILI_COMPOSITE) != 0;
    }
    role.name = arena_string(&builder->model->arena, role.name);
    return role;
}

static void set_link_form(IliRuleBuilder *builder, IliAssociation *association, const IliNode *node)
{
    const IliEmbedding embedding = ili_embedding(builder->arena, node);
    if (node->flags & ILI_DERIVED) {
        association->form = ILI_LINK_DERIVED;
    } else if (embedding.holder) {
        association->form = embedding.certain ? ILI_LINK_EMBEDDED : ILI_LINK_EITHER;
        association->embedded_role = ili_roles(builder->arena, node).items[0] == embedding.holder ? 1 : 0;
    }
}

static void note_counted_role(IliRuleBuilder *builder, const IliAssociation *association, size_t role)
{
    const Classes *owners = &association->roles.items[1 - role].targets;
    for (size_t i = 0; i < owners->count; i++)
        if (owners->items[i]->interlis)
            ARRAY_PUSH(&builder->model->arena, owners->items[i]->interlis->counted_roles,
                       (IliEnd){association, role});
}

static void fill_association(IliRuleBuilder *builder, IliNode *node)
{
    IliAssociation *association = ili_final_association(builder, node);
    if (!association)
        return;
    association->type = ili_final_class(builder, node);
    IliAssociation *base = ili_final_association(builder, ili_parent(node));
    association->base = base;
    if (base)
        ARRAY_PUSH(&builder->model->arena, base->extensions, association);
    set_link_form(builder, association, node);
    const IliNode *counted = node;
    while (counted && !(counted->flags & ILI_COUNTED))
        counted = ili_parent(counted);
    association->has_cardinality = counted != NULL;
    association->most_repeats = counted ? counted->maximum : 1;
    const IliNodes roles = ili_roles(builder->arena, node);
    for (size_t i = 0; i < roles.count; i++)
        ARRAY_PUSH(&builder->model->arena, association->roles, describe_role(builder, roles.items[i]));
    /* A cardinality that an extension only inherits is checked for its base. */
    for (size_t i = 0; i < roles.count && roles.count == 2; i++)
        if (!base || (roles.items[i]->container == node && roles.items[i]->flags & ILI_COUNTED))
            note_counted_role(builder, association, i);
}

static void mark_inner_values(Model *model)
{
    for (size_t i = 0; i < model->classes.count; i++) {
        const Class *table = model->classes.items[i];
        for (size_t j = 0; j < table->key_values.count; j++) {
            const char *broader = table->key_values.items[j]->broader;
            KeyValue *inner = broader ? model_find_key_value(model, table, text_of(broader)) : NULL;
            if (inner)
                inner->has_narrower = true;
        }
    }
}

static void visit(IliRuleBuilder *builder, const IliNode *container, unsigned kinds,
                  void (*step)(IliRuleBuilder *, IliNode *))
{
    for (size_t i = 0; i < container->members.count && !container->original; i++) {
        IliNode *node = container->members.items[i];
        if (node->kind & kinds)
            step(builder, node);
        if (node->kind & (ILI_TOPIC | ILI_VIEWABLE))
            visit(builder, node, kinds, step);
    }
}

void ili_add_rules(Model *model, Arena *arena, const IliNodes *models, const IliNode *base_model)
{
    static const struct {
        unsigned kinds;
        void (*step)(IliRuleBuilder *, IliNode *);
    } passes[] = {
        {ILI_TOPIC, fill_topic},
        {ILI_VIEWABLE, add_class_rules},
        {ILI_ASSOCIATION, fill_association},
        {ILI_ATTRIBUTE | ILI_ROLE, ili_add_value_rules},
    };
    IliRuleBuilder builder = {.model = model, .arena = arena};
    for (size_t pass = 0; pass < COUNT_OF(passes); pass++)
        for (size_t i = 0; i <= models->count; i++)
            visit(&builder, i ? models->items[i - 1] : base_model, passes[pass].kinds, passes[pass].step);
    mark_inner_values(model);
    map_free(&builder.topics);
}
