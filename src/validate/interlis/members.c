/* Checks the id of each object in a basket, and keeps what the other checks need to know of it. */
#include "base/memory.h"
#include "model/interlis_ids.h"
#include "validate/interlis/checks.h"

static TransferChecks *begin_checks(Validator *validator)
{
    TransferChecks *checks = memory_zeroed(1, sizeof *checks);
    id_index_init(&checks->members, validator->context, sizeof(MemberRecord));
    id_index_init(&checks->counted, validator->context, sizeof(uint32_t));
    checks->references = spill_make(validator->context);
    checks->partners = spill_make(validator->context);
    return checks;
}

void free_transfer_checks(Validator *validator)
{
    TransferChecks *checks = validator->transfer;
    if (!checks)
        return;
    arena_free(&checks->arena);
    buffer_free(&checks->key);
    map_free(&checks->basket_ids);
    map_free(&checks->complete_topics);
    map_free(&checks->partial_topics);
    id_index_free(&checks->members);
    spill_free(&checks->references);
    id_index_free(&checks->counted);
    buffer_free(&checks->counts);
    spill_free(&checks->partners);
    memory_free(checks);
    validator->transfer = NULL;
}

void finish_transfer_checks(Validator *validator)
{
    if (!validator->transfer)
        return;
    follow_references(validator);
    check_partner_needs(validator);
}

/* The id as it is compared with others. */
static Text comparable(char room[ILI_UUID_LENGTH], const IliIdDomain *domain, Text id)
{
    return domain->form == ILI_ID_UUID ? ili_folded_id(room, id) : id;
}

/* Ids need to be unique only within one transfer. */
static Text basket_id_key(TransferChecks *checks, const DataFile *file, Text id)
{
    checks->key.length = 0;
    buffer_add_text(&checks->key, KEY_OF(file));
    buffer_add_text(&checks->key, id);
    return buffer_text(&checks->key);
}

static bool check_id_form(Validator *validator, FindingSite site, const char *what, const IliIdDomain *domain,
                          Text id)
{
    const char *demand = id.length ? ili_id_demand(&validator->transfer->arena, domain, id) : NULL;
    if (id.length == 0)
        validator_find(validator, site, CHECK_ID, "it has no %s", what);
    else if (demand)
        validator_find(validator, site, CHECK_ID, "the %s \"%.*s\" must be %s", what, TEXT_SHOWN(id), demand);
    return id.length > 0;
}

static void check_basket_id(Validator *validator, FindingSite site, const Basket *basket)
{
    TransferChecks *checks = validator->transfer;
    const IliIdDomain domain = checks->basket.topic ? checks->basket.topic->basket_ids : (IliIdDomain){0};
    if (!check_id_form(validator, site, "BID", &domain, basket->id))
        return;
    char room[ILI_UUID_LENGTH];
    const Text id = comparable(room, &domain, basket->id);
    MemberRecord member;
    /* An update continues the basket that has its BID. */
    if (!map_add(&checks->basket_ids, basket_id_key(checks, site.file, id)) && !basket->is_update)
        validator_find(validator, site, CHECK_ID, "an earlier basket has the same BID");
    else if (id_index_find(&member, &checks->members, id_path(&checks->arena, id)) &&
             member.file == site.file)
        validator_find(validator, site, CHECK_ID, "an earlier object has this BID as its TID");
}

/* The reader has already renamed an object whose TID is spelled just like an earlier one. */
static void record_member(Validator *validator, FindingSite site, const Object *object,
                          const IliIdDomain *domain)
{
    TransferChecks *checks = validator->transfer;
    const MemberRecord member = {object->type, site.file, checks->basket};
    char room[ILI_UUID_LENGTH];
    const Text id = comparable(room, domain, object->id);
    bool is_new = id_index_add(&checks->members, object->path, &member);
    if (is_new && id.data != object->id.data && !path_is_duplicate(object->path))
        is_new = id_index_add(&checks->members, id, &member);
    if (!is_new && !checks->is_update && domain->form == ILI_ID_UUID)
        validator_find(validator, site, CHECK_ID, "an earlier object has the same UUID in other letter case");
    if (map_get(&checks->basket_ids, basket_id_key(checks, site.file, id)))
        validator_find(validator, site, CHECK_ID, "a basket has this TID as its BID");
}

static void check_member_id(Validator *validator, FindingSite site, const Object *object)
{
    /* Without the model, an element with no TID may be a link. */
    static const IliClassRules unknown = {.id_need = ILI_ID_OPTIONAL};
    const IliClassRules *rules = object->type->interlis ? object->type->interlis : &unknown;
    if (!object->id.data && (rules->id_need != ILI_ID_REQUIRED || object->type->kind == CLASS_DATA_TYPE))
        return;
    if (rules->id_need == ILI_ID_FORBIDDEN)
        validator_find(validator, site, CHECK_ID, "it has a TID, and the association %s asks for no OID",
                       object->type->name);
    if (check_id_form(validator, site, "TID", &rules->ids, object->id))
        record_member(validator, site, object, &rules->ids);
}

void check_transferred(Validator *validator, const DataFile *file, const Object *object)
{
    if (!validator->transfer)
        validator->transfer = begin_checks(validator);
    arena_reset(&validator->transfer->arena);
    const FindingSite site = {file, object->line, object->path};
    if (object->collection) {
        check_basket(validator, site, object->basket);
        check_basket_id(validator, site, object->basket);
        return;
    }
    check_member_id(validator, site, object);
    if (!object->type->interlis)
        return;
    check_member_class(validator, site, object->type);
    if (object->type->interlis->association)
        check_link_object(validator, site, object);
    if (!path_is_duplicate(object->path))
        note_partner_needs(validator, site, object->type);
}
