/* Rebuilds a Gradiente, whose structure differs between versions. An old one lists LS_Koor points. From each
 * point, a Punktfolge and a Tangente_Gerade lead to the Tangentenfolge that rounds the point before it. A new
 * one lists Grad_Koor values, which hold station, height and rounding together. The tables turn each
 * Tangentenfolge into a Grad_Koor. This file adds its station and height, and makes a Grad_Koor for each
 * point that has no Tangentenfolge. */
#include "base/memory.h"
#include "migrate/migration.h"

enum {
    CHAIN_GRADIENT = 0,            /* the Gradiente's index in `chain` */
    STEPS_TO_TANGENT_SEQUENCE = 3, /* in `chain`, from an LS_Koor */
    COORDINATE_VALUES = 3          /* station, height and rounding */
};

typedef struct GradientNode GradientNode;

struct GradientNode {
    Text path;
    const DataFile *file;
    uint32_t line;
    GradientNode *next; /* in the chain from an LS_Koor to its Ausrundung */
    bool states_next;
    Text numbers[2];
    ARRAY(GradientNode *) points;
};

static const char *const number_names[] = {"Station", "Hoehe"};

/* Either end of a relation may be the one that the data states. */
static const struct {
    const char *type;
    const char *forward;
    const char *backward;
} chain[] = {
    {"Gradiente", NULL, NULL},
    {"LS_Koor", "folgt_auf_LS_Koor", NULL},
    {"Punktfolge", "hat_Tangente_Gerade", "LS_Koor_Nachfolger"},
    {"Tangente_Gerade", "folgt_auf_Tangente_Gerade", "gehoert_zu_Punktfolge"},
    {"Tangentenfolge", "hat_Ausrundung", "Tangente_Gerade_Nachfolger"},
    {"Ausrundung", NULL, "gehoert_zu_Tangentenfolge"},
};

static GradientNode *node_at(Migrator *migrator, Text path)
{
    void **slot = map_slot(&migrator->gradients.nodes, path);
    if (!*slot) {
        GradientNode *node = ARENA_NEW(&migrator->set_arena, GradientNode);
        *slot = node;
        node->path = arena_text(&migrator->set_arena, path);
    }
    return *slot;
}

static void note_relation(Migrator *migrator, GradientNode *node, size_t link, const Value *value)
{
    const char *name = value->property->name;
    GradientNode *other = node_at(migrator, value->object ? value->object->path : value->text);
    if (string_is(name, chain[link].forward)) {
        node->next = other;
        node->states_next = true;
    } else if (string_is(name, chain[link].backward)) {
        other->next = node;
    } else if (link == CHAIN_GRADIENT && string_is(name, "hat_LS_Koor")) {
        if (node->points.count == 0)
            ARRAY_PUSH(&migrator->set_arena, migrator->gradients.gradients, node);
        ARRAY_PUSH(&migrator->set_arena, node->points, other);
    }
}

void gradients_note(Migrator *migrator, const Object *object)
{
    size_t link = 0;
    while (link < COUNT_OF(chain) && !string_is(object->type->name, chain[link].type))
        link++;
    if (link == COUNT_OF(chain))
        return;
    GradientNode *node = node_at(migrator, object->path);
    node->file = migrator->file;
    node->line = object->line;
    for (size_t i = 0; i < object->value_count; i++)
        if (object->values[i].kind == VALUE_REFERENCE || object->values[i].kind == VALUE_OBJECT)
            note_relation(migrator, node, link, &object->values[i]);
    for (size_t i = 0; i < COUNT_OF(number_names); i++) {
        const Value *number = object_value(object, number_names[i]);
        node->numbers[i] =
            number && number->kind == VALUE_TEXT ? arena_text(&migrator->set_arena, number->text) : NO_TEXT;
    }
}

static const GradientNode *tangent_sequence(const GradientNode *following_point)
{
    const GradientNode *node = following_point;
    for (size_t step = 0; step < STEPS_TO_TANGENT_SEQUENCE && node; step++)
        node = node->next;
    return node && node->file ? node : NULL;
}

static void add_value(Migrator *migrator, Object *object, Value *values, const Class *type, const char *name,
                      ValueKind kind, Text text)
{
    const Role *role = migration_role(migrator, type, name);
    if (role && text.data)
        values[object->value_count++] = (Value){kind,          object->line, role->property, role->segment,
                                                .position = 1, .count = 1,   .text = text};
}

static const Object *coordinate(Migrator *migrator, const GradientNode *gradient, const Value *value)
{
    const Class *type = value->property->target;
    const size_t index = value->position - 1;
    const GradientNode *point = gradient->points.items[index];
    const GradientNode *sequence = value->next ? tangent_sequence(gradient->points.items[index + 1]) : NULL;
    Value *values = arena_alloc(&migrator->arena, COORDINATE_VALUES * sizeof *values);
    Object *object = ARENA_NEW(&migrator->arena, Object);
    *object = (Object){sequence ? NULL : type,
                       sequence ? sequence->path : value_path(&migrator->arena, gradient->path, value),
                       point->line, .values = values};
    for (size_t i = 0; i < COUNT_OF(number_names); i++)
        add_value(migrator, object, values, type, number_names[i], VALUE_TEXT, point->numbers[i]);
    if (sequence && sequence->next && !sequence->states_next)
        add_value(migrator, object, values, type, "hat_Ausrundung", VALUE_REFERENCE, sequence->next->path);
    return object;
}

void gradients_deliver(Migrator *migrator)
{
    const Class *type = model_find_class(migrator->target, OKSTRA_SPACE, TEXT("Gradiente"));
    const Role *role = migration_role(migrator, type, "hat_Grad_Koor");
    for (size_t i = 0; role && role->property->target && i < migrator->gradients.gradients.count; i++) {
        arena_reset(&migrator->arena);
        const GradientNode *gradient = migrator->gradients.gradients.items[i];
        const uint32_t count = (uint32_t)gradient->points.count;
        Value *values = arena_alloc(&migrator->arena, count * sizeof *values);
        for (uint32_t j = 0; j < count; j++) {
            values[j] = (Value){VALUE_OBJECT,
                                gradient->line,
                                role->property,
                                role->segment,
                                .position = j + 1,
                                .count = count,
                                .next = j + 1 < count ? &values[j + 1] : NULL};
            values[j].object = coordinate(migrator, gradient, &values[j]);
        }
        const Object addition = {
            .path = gradient->path, .line = gradient->line, .values = values, .value_count = count};
        migrator->next.object(migrator->next.user, gradient->file, &addition);
    }
    map_free(&migrator->gradients.nodes);
    migrator->gradients = (Gradients){0};
}
