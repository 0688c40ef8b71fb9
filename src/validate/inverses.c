/* Checks that relations are stated from both ends. Under relRep "beidseitig", A refers to B exactly if B
 * refers to A by the inverse relation (T0006, 4.5). The header that says so arrives last, with the root
 * object, so all relations are kept in a temporary file until then. */
#include "validate/validator.h"

/* Followed in the spill by the paths of the owner and the target, which is empty outside the data. */
typedef struct RelationEnd {
    const DataFile *file;
    const Property *property;
    const Class *type; /* of the target */
    uint64_t line;
} RelationEnd;

typedef struct StatedRelation {
    RelationEnd end;
    Text owner;
    Text target;
} StatedRelation;

/* An object without an id cannot be referred to. Its path is made up, and contains "/" or "~". */
static bool has_id(Text path)
{
    return path.length && !memchr(path.data, '/', path.length) && !memchr(path.data, '~', path.length);
}

void note_relation(Validator *validator, FindingSite site, const Property *property, Text target,
                   const Class *type)
{
    if (property->kind != PROPERTY_RELATION || !has_id(site.object) || (target.data && !has_id(target)))
        return;
    const RelationEnd end = {site.file, property, type, site.line};
    spill_add(&validator->ends, &end, sizeof end);
    spill_add_text(&validator->ends, site.object);
    spill_add_text(&validator->ends, target.data ? target : TEXT(""));
}

static bool next_relation(StatedRelation *relation, uint64_t *offset, Validator *validator, Arena *arena)
{
    if (*offset >= spill_size(&validator->ends) || context_failed(validator->context) ||
        !spill_read(&relation->end, &validator->ends, *offset, sizeof(RelationEnd)))
        return false;
    arena_reset(arena);
    *offset += sizeof(RelationEnd);
    relation->owner = spill_read_text(&validator->ends, offset, arena);
    relation->target = spill_read_text(&validator->ends, offset, arena);
    return true;
}

static Text key_of(Buffer *key, Text owner, const char *property, Text target)
{
    key->length = 0;
    buffer_add_text(key, owner);
    buffer_printf(key, "/%s/", property);
    buffer_add_text(key, target);
    return buffer_text(key);
}

/* The other end, if the target's class can state it. */
static const Property *inverse_of(const RelationEnd *end)
{
    const Property *property = end->property;
    if (!end->type || !property->inverse_name || !rule_fits_target(end->type, property->target))
        return NULL;
    const Property *inverse = properties_find(&end->type->slots, NULL, property->inverse_name);
    if (!inverse || inverse->kind != PROPERTY_RELATION || inverse->maximum == 0)
        return NULL;
    return inverse->exact || !rule_has_exact_slots(end->type) ? inverse : NULL;
}

/* A target that refers out of the data, or by a symbolic name, may mean the owner. */
static bool is_answered(Validator *validator, IdIndex *index, const StatedRelation *relation,
                        const char *inverse)
{
    Buffer *key = &validator->scratch;
    return id_index_find(NULL, index, key_of(key, relation->target, inverse, relation->owner)) ||
           id_index_find(NULL, index, key_of(key, relation->target, inverse, TEXT("")));
}

void check_inverses(Validator *validator)
{
    if (validator->two_sided.count == 0)
        return;
    Arena arena = {0};
    IdIndex index;
    StatedRelation relation;
    bool compared = false;
    id_index_init(&index, validator->context, 0);
    for (uint64_t offset = 0; next_relation(&relation, &offset, validator, &arena);)
        id_index_add(
            &index, key_of(&validator->scratch, relation.owner, relation.end.property->name, relation.target),
            NULL);
    for (uint64_t offset = 0; next_relation(&relation, &offset, validator, &arena);) {
        const RelationEnd *end = &relation.end;
        const Property *inverse = map_get(&validator->two_sided, KEY_OF(end->file)) ? inverse_of(end) : NULL;
        if (end->property->inverse_name)
            compared = true;
        if (inverse && !is_answered(validator, &index, &relation, inverse->name))
            validator_find(validator, (FindingSite){end->file, (uint32_t)end->line, relation.owner},
                           CHECK_INVERSE, "%s refers to \"%.*s\", whose %s does not refer back",
                           end->property->name, TEXT_SHOWN(relation.target), inverse->name);
    }
    if (!compared && spill_size(&validator->ends) && validator->model)
        validator_omit(
            validator, "inverse ends",
            "the data says \"beidseitig\", but the schema names no inverse for any of its relations, "
            "so their ends were not compared");
    id_index_free(&index);
    arena_free(&arena);
}
