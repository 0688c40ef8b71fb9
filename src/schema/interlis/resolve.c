/* Finds the definition that each name in a model stands for, and pairs the definitions of a translation with
 * those of its original. */
#include "base/buffer.h"
#include "schema/interlis/tree.h"

typedef struct Resolver {
    IliNode *model;
    IliNode *base_model;
    Arena *arena;
    Context *context;
} Resolver;

IliNode *ili_member(const IliNode *node, unsigned kinds, const char *name)
{
    for (; node; node = node->extends.target)
        for (size_t i = 0; i < node->members.count; i++)
            if (node->members.items[i]->kind & kinds && string_is(node->members.items[i]->name, name))
                return node->members.items[i];
    return NULL;
}

const char *ili_full_name(Arena *arena, const IliNode *node)
{
    if (!node->container || (node->kind == ILI_VALUE && node->container->kind != ILI_VALUE))
        return node->name;
    return arena_printf(arena, "%s.%s", ili_full_name(arena, node->container), node->name);
}

bool ili_extends(const IliNode *node, const IliNode *base)
{
    if (node && node->original)
        node = node->original;
    if (base && base->original)
        base = base->original;
    while (node && node != base)
        node = ili_parent(node);
    return node != NULL;
}

IliNodes ili_dependencies(Arena *arena, IliNode *topic)
{
    IliNodes found = {0};
    Map seen = {0};
    for (size_t next = 0; next <= found.count; next++) {
        for (IliNode *step = next ? found.items[next - 1] : ili_original(topic); step;
             step = ili_parent(step)) {
            for (size_t i = 0; i < step->dependencies.count; i++) {
                IliNode *other = ili_original(step->dependencies.items[i].target);
                if (map_add(&seen, KEY_OF(other)))
                    ARRAY_PUSH(arena, found, other);
            }
        }
    }
    map_free(&seen);
    return found;
}

static void fail(Resolver *resolver, const IliToken *token, const char *message)
{
    ili_error(resolver->context, resolver->model->header->file, token, message);
}

static IliNode *find_unqualified(const Resolver *resolver, const IliNode *from, unsigned kinds,
                                 const char *name)
{
    for (const IliNode *scope = from->container; scope; scope = scope->container) {
        IliNode *found = scope->kind & (ILI_MODEL | ILI_TOPIC) ? ili_member(scope, kinds, name) : NULL;
        /* A definition may have the name of the one further out that it extends. */
        if (found == from)
            found = ili_member(scope->extends.target, kinds, name);
        if (found)
            return found;
    }
    const IliHeader *header = resolver->model->header;
    for (size_t i = 0; i < header->imports.count; i++) {
        const IliImport *import = &header->imports.items[i];
        IliNode *found = import->unqualified ? ili_member(import->model.target, kinds, name) : NULL;
        if (found)
            return found;
    }
    /* What the models of inherited topics define is visible in their extensions. */
    for (const IliNode *scope = from->container; scope; scope = scope->container)
        for (const IliNode *topic = scope; topic && topic->kind == ILI_TOPIC; topic = topic->extends.target)
            if (topic != scope && ili_member(topic->model, kinds, name))
                return ili_member(topic->model, kinds, name);
    return ili_member(resolver->base_model, kinds, name);
}

/* Among the model itself and what it imports, directly or not. */
static IliNode *find_model(const Resolver *resolver, const char *name)
{
    Arena arena = {0};
    IliNodes queue = {0};
    IliNode *found = string_is(name, "INTERLIS") ? resolver->base_model : NULL;
    ARRAY_PUSH(&arena, queue, resolver->model);
    for (size_t next = 0; next < queue.count && !found; next++) {
        const IliHeader *header = queue.items[next]->header;
        found = string_is(queue.items[next]->name, name) ? queue.items[next] : NULL;
        for (size_t i = 0; i < header->imports.count; i++) {
            size_t seen = 0;
            while (seen < queue.count && queue.items[seen] != header->imports.items[i].model.target)
                seen++;
            if (seen == queue.count)
                ARRAY_PUSH(&arena, queue, header->imports.items[i].model.target);
        }
    }
    arena_free(&arena);
    return found;
}

static IliNode *find_below(IliNode *scope, unsigned kinds, const Strings *names)
{
    for (size_t i = 1; i < names->count; i++)
        scope = ili_member(scope, i + 1 < names->count ? ILI_TOPIC : kinds, names->items[i]);
    return scope;
}

static IliNode *find(const Resolver *resolver, const IliNode *from, const Strings *names, unsigned kinds)
{
    const bool qualified = names->count > 1;
    IliNode *model = qualified ? find_model(resolver, names->items[0]) : NULL;
    IliNode *found = model ? find_below(model, kinds, names) : NULL;
    if (found)
        return found;
    return find_below(find_unqualified(resolver, from, qualified ? ILI_TOPIC : kinds, names->items[0]), kinds,
                      names);
}

IliNode *ili_find(const IliNode *from, IliNode *base_model, const Strings *names, unsigned kinds)
{
    /* Unlike EXTENDS, an expression may name the definition that it stands in. */
    const IliNode beside = {.container = from->container};
    return find(&(Resolver){.model = from->model, .base_model = base_model}, &beside, names, kinds);
}

static void resolve(Resolver *resolver, const IliNode *from, IliReference *reference, unsigned kinds,
                    const char *what)
{
    const Strings *names = &reference->names;
    if (!reference->token)
        return;
    reference->target = find(resolver, from, names, kinds);
    if (reference->target)
        return;
    Buffer message = {0};
    buffer_printf(&message, "there is no %s ", what);
    for (size_t i = 0; i < names->count; i++)
        buffer_printf(&message, "%s%s", i ? "." : "", names->items[i]);
    if (names->count > 1 && !find_model(resolver, names->items[0]))
        buffer_printf(&message, "; is %s missing from IMPORTS?", names->items[0]);
    fail(resolver, reference->token, buffer_text(&message).data);
    buffer_free(&message);
}

static IliNode *written_parent(const IliNode *node)
{
    return node->extends.target;
}

/* Everything that follows these chains relies on their being short. */
static void check_chain(Resolver *resolver, IliNode *node, IliNode *(*next)(const IliNode *))
{
    size_t length = 0;
    for (const IliNode *step = node; step && length <= ILI_MAX_DEPTH; step = next(step))
        length++;
    if (length <= ILI_MAX_DEPTH)
        return;
    node->extends.target = node->type.named.target = NULL;
    fail(resolver, node->token,
         arena_printf(resolver->arena, "%s is defined by itself, or through more than %d others", node->name,
                      ILI_MAX_DEPTH));
}

static void resolve_parent(Resolver *resolver, IliNode *node)
{
    const unsigned kinds = node->kind == ILI_CLASS ? ILI_CLASS | ILI_STRUCTURE : node->kind;
    resolve(resolver, node, &node->extends, kinds, "base");
    const bool is_part = node->kind & (ILI_ATTRIBUTE | ILI_ROLE);
    if (is_part || (node->flags & ILI_EXTENDED && !node->extends.token))
        node->extends.target = ili_member(node->container->extends.target, kinds, node->name);
    /* A view also inherits what "ALL OF" gave its base. */
    if (node->flags & ILI_EXTENDED && !node->extends.target && node->container->kind != ILI_VIEW)
        fail(resolver, node->token,
             arena_printf(resolver->arena, "%s is EXTENDED, but %s inherits nothing of that name", node->name,
                          node->container->name));
    check_chain(resolver, node, written_parent);
}

static void resolve_type(Resolver *resolver, IliNode *node)
{
    IliType *type = &node->type;
    if (node->kind & (ILI_VIEW_BASE | ILI_CONSTRAINTS))
        resolve(resolver, node, &type->named, ILI_VIEWABLE, "class or view");
    else if (node->kind == ILI_ATTRIBUTE && type->kind == ILI_TYPE_NAMED)
        resolve(resolver, node, &type->named, ILI_DOMAIN | ILI_STRUCTURE | ILI_CLASS, "domain or structure");
    else
        resolve(resolver, node, &type->named, ILI_DOMAIN, "domain");
    resolve(resolver, node, &type->unit, ILI_UNIT, "unit");
    resolve(resolver, node, &type->vertex, ILI_DOMAIN, "domain");
    for (size_t i = 0; i < type->choices.count; i++)
        resolve(resolver, node, &type->choices.items[i],
                node->kind == ILI_CONTEXT ? ILI_DOMAIN : ILI_VIEWABLE,
                node->kind == ILI_CONTEXT ? "domain" : "class");
    check_chain(resolver, node, ili_refined);
}

static void resolve_all(Resolver *resolver, const IliNode *from, IliReferences *references, unsigned kinds,
                        const char *what)
{
    for (size_t i = 0; i < references->count; i++)
        resolve(resolver, from, &references->items[i], kinds, what);
}

/* The names in OID AS, DEPENDS ON, DEFERRED GENERICS, RESTRICTION and FORMAT. */
static void resolve_clauses(Resolver *resolver, IliNode *node)
{
    /* A topic's heading may name what the topic itself defines or inherits. */
    const IliNode member = {.container = node};
    resolve(resolver, &member, &node->oid_domain, ILI_DOMAIN, "domain");
    resolve(resolver, &member, &node->basket_domain, ILI_DOMAIN, "domain");
    resolve_all(resolver, &member, &node->deferred_generics, ILI_DOMAIN, "domain");
    resolve_all(resolver, &member, &node->dependencies, ILI_TOPIC, "topic");
    resolve_all(resolver, node, &node->type.allowed, ILI_VIEWABLE, "class or structure");
    resolve(resolver, node, &node->type.format_base, ILI_STRUCTURE | ILI_CLASS, "structure");
    for (size_t i = 0; i < node->type.format.count; i++)
        resolve(resolver, node, &node->type.format.items[i].domain, ILI_DOMAIN, "domain");
}

/* The class or structure that a step of a path leads into, or NULL. */
static IliNode *inside(const Resolver *resolver, IliNode *node)
{
    for (size_t depth = 0; node && !(node->kind & ILI_VIEWABLE) && depth < ILI_MAX_DEPTH; depth++) {
        if (node->type.kind == ILI_TYPE_LINE)
            return ili_member(resolver->base_model, ILI_STRUCTURE, "SurfaceBoundary");
        if (node->type.choices.count)
            node = node->type.choices.items[0].target;
        else if (node->type.named.target)
            node = node->type.named.target;
        else
            node = node->extends.target;
    }
    return node;
}

/* A path that cannot be followed, through an association for instance, leaves the type unknown. */
static void resolve_path(Resolver *resolver, IliNode *node)
{
    const Strings *path = &node->type.path;
    if (path->count == 0)
        return;
    const IliNode *view = node->container;
    IliNode *step = node;
    size_t next = 0;
    if (node->kind == ILI_ATTRIBUTE) {
        step = ili_member(view, ILI_VIEW_BASE, path->items[0]);
        if (step)
            next = 1;
        else if (view->members.items[0]->kind == ILI_VIEW_BASE)
            step = view->members.items[0];
    }
    for (; next < path->count; next++)
        step =
            ili_member(inside(resolver, step), ILI_ATTRIBUTE | ILI_ROLE | ILI_VIEW_BASE, path->items[next]);
    node->type.named.target = node->kind == ILI_VIEW_BASE ? inside(resolver, step) : step;
    check_chain(resolver, node, ili_refined);
}

static void check_chains(Resolver *resolver, IliNode *node)
{
    check_chain(resolver, node, written_parent);
    check_chain(resolver, node, ili_parent);
    check_chain(resolver, node, ili_refined);
}

static void visit(Resolver *resolver, const IliNode *container, unsigned kinds,
                  void (*step)(Resolver *, IliNode *))
{
    for (size_t i = 0; i < container->members.count && !context_failed(resolver->context); i++) {
        IliNode *node = container->members.items[i];
        if (node->kind & kinds)
            step(resolver, node);
        if (node->kind & (ILI_TOPIC | ILI_VIEWABLE))
            visit(resolver, node, kinds, step);
    }
}

/* A translation differs from its original in nothing but names, so the definitions pair up in order. Roles
 * and constraints may be mixed with the rest in another way, so each kind is counted by itself. */
static void pair(Resolver *resolver, IliNode *translation, IliNode *original)
{
    translation->original = ili_original(original);
    ARRAY_PUSH(resolver->arena, translation->original->translations, translation);
    for (unsigned kind = ILI_TOPIC; kind <= ILI_VALUE; kind *= 2) {
        size_t next = 0;
        for (size_t i = 0; i < translation->members.count; i++) {
            IliNode *member = translation->members.items[i];
            if (member->kind != kind)
                continue;
            while (next < original->members.count && original->members.items[next]->kind != kind)
                next++;
            if (next < original->members.count)
                pair(resolver, member, original->members.items[next++]);
            else
                fail(resolver, member->token,
                     arena_printf(resolver->arena, "%s translates nothing: %s has no such definition",
                                  member->name, ili_full_name(resolver->arena, original)));
        }
    }
}

bool ili_resolve(IliNode *model, IliNode *base_model, Arena *arena, Context *context)
{
    Resolver resolver = {model, base_model, arena, context};
    const unsigned parts = ILI_ATTRIBUTE | ILI_ROLE;
    if (model->header->translates.target)
        pair(&resolver, model, model->header->translates.target);
    visit(&resolver, model, ILI_TOPIC, resolve_parent);
    visit(&resolver, model, ILI_VIEWABLE | ILI_DOMAIN, resolve_parent);
    visit(&resolver, model, parts, resolve_parent);
    visit(&resolver, model, ~0U, resolve_type);
    visit(&resolver, model, ~0U, resolve_clauses);
    visit(&resolver, model, ILI_VIEW_BASE | ILI_ATTRIBUTE, resolve_path);
    visit(&resolver, model, ~0U, check_chains);
    return !context_failed(context);
}
