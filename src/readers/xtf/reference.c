/* Decides which object a reference leads to. Mostly that is the one with its id. But a UUID may be spelled in
 * the other letter case, and an object of another transfer may have a namesake in this one. */
#include "model/interlis_notes.h"
#include "readers/xtf/preview.h"
#include "readers/xtf/reader.h"

/* A reference, and what is known of the object that has its id. */
typedef struct Reference {
    XtfReader *reader;
    const Object *owner;
    Value *value;
    Text id;
    Text basket; /* the BID that it names; may be absent */
    bool is_known;
    IdRecord record;
} Reference;

static bool has_uuids(const Class *type)
{
    return type->interlis && type->interlis->ids.form == ILI_ID_UUID;
}

bool xtf_may_lead_to_uuids(const Model *model, const Property *property)
{
    for (size_t i = 0; property->interlis && property->kind == PROPERTY_RELATION && i < model->classes.count;
         i++)
        if (has_uuids(model->classes.items[i]) && ili_may_lead_to(property, model->classes.items[i]))
            return true;
    return false;
}

bool xtf_may_look_ahead(const Model *model)
{
    for (size_t i = 0; model && i < model->classes.count; i++) {
        const Class *type = model->classes.items[i];
        for (size_t j = 0; j < type->properties.count; j++) {
            const IliValueRules *rules = type->properties.items[j]->interlis;
            if (rules && rules->external)
                return true;
        }
        if (has_uuids(type))
            return true;
    }
    return false;
}

static void look_up(Reference *reference)
{
    DataSet *set = reference->reader->set;
    reference->value->text = id_path(&set->arena, reference->id);
    reference->is_known = id_index_find(&reference->record, &set->ids, reference->value->text);
}

/* An object keeps the spelling of its own TID, so the reference must take that one. */
static void respell_uuid(Reference *reference)
{
    DataSet *set = reference->reader->set;
    PreviewedId found;
    const PreviewScope scope = ili_is_capital_uuid(reference->id) ? PREVIEW_ALL : PREVIEW_CAPITAL_UUIDS;
    if (reference->id.length != ILI_UUID_LENGTH || !xtf_preview_find(&found, set, reference->id, scope))
        return;
    reference->id = arena_text(&set->arena, (Text){found.spelling, ILI_UUID_LENGTH});
    look_up(reference);
}

static bool is_called(const Class *type, const char *name)
{
    const Strings *notes = &type->description.encoding;
    for (size_t i = 0; i < notes->count; i++) {
        const Text note = text_of(notes->items[i]);
        if (text_starts_with(note, NOTE_TAG "=") && text_is(text_after_last(note, "."), name))
            return true;
    }
    return false;
}

/* Of an object that is still to come only the last part of its class's name is known. A name that the model
 * lacks may be that of an extension. */
static bool name_may_fit(XtfReader *reader, const Property *property, const char *name)
{
    const void *const key[] = {property, name};
    void **slot = map_slot(&reader->fitting_names, KEY_OF(key));
    if (*slot)
        return *(bool *)*slot;
    const Classes *classes = &reader->set->settings.model->classes;
    bool is_declared = false, fits = false;
    for (size_t i = 0; i < classes->count && !fits; i++) {
        if (is_called(classes->items[i], name)) {
            is_declared = true;
            fits = ili_may_lead_to(property, classes->items[i]);
        }
    }
    bool *answer = ARENA_NEW(&reader->arena, bool);
    *answer = fits || !is_declared;
    *slot = answer;
    return *answer;
}

/* The object in this data set that has the reference's id. */
typedef struct Namesake {
    const char *class_name;
    uint64_t basket;
    bool fits;
} Namesake;

static bool find_namesake(Namesake *namesake, const Reference *reference)
{
    const Property *property = reference->value->property;
    if (reference->is_known) {
        const Class *type = reference->record.type;
        if (reference->record.kind != TARGET_OBJECT || !type)
            return false;
        *namesake = (Namesake){type->name, reference->record.offset,
                               !property->interlis || type->undeclared || ili_may_lead_to(property, type)};
        return true;
    }
    PreviewedId found;
    if (!xtf_preview_find(&found, reference->reader->set, reference->id, PREVIEW_ALL))
        return false;
    *namesake =
        (Namesake){found.class_name, found.basket,
                   !property->interlis || name_may_fit(reference->reader, property, found.class_name)};
    return true;
}

/* Gives the reference a path that no object has, if the object with its id cannot be what it means. */
static bool avoid_namesake(const Reference *reference)
{
    XtfReader *reader = reference->reader;
    Arena *arena = &reader->set->arena;
    Value *value = reference->value;
    const bool names_basket = reference->basket.length > 0;
    Namesake namesake;
    if (!find_namesake(&namesake, reference) ||
        (namesake.fits && (!names_basket || namesake.basket == ili_basket_key(reference->basket))))
        return false;
    const Text basket = names_basket ? id_path(arena, reference->basket) : TEXT("");
    value->text =
        text_of(arena_printf(arena, "%s%.*s/%.*s", names_basket ? "~basket/" : "~external",
                             (int)basket.length, basket.data, (int)value->text.length, value->text.data));
    report_warning(reader->set->context, (Place){reader->file->name, value->line},
                   "%s refers to \"%.*s\", but the %s with that id %s; the reference goes to \"%.*s\"",
                   value->property->name, TEXT_SHOWN(reference->id), namesake.class_name,
                   namesake.fits ? "is in another basket than the BID names"
                                 : "is of a class that does not fit",
                   TEXT_SHOWN(value->text));
    if (!namesake.fits)
        xtf_fault(reader, FAULT_TARGET, value->line, reference->owner->path,
                  "%s refers to \"%.*s\", and may not lead to its class %s", value->property->name,
                  TEXT_SHOWN(reference->id), namesake.class_name);
    return true;
}

void xtf_refer(XtfReader *reader, const Object *owner, Value *value, const XtfField *field,
               const Element *element, Text id)
{
    Reference reference = {reader, owner, value, id, element_attribute(element, XTF_BID), false, {0}};
    value->kind = VALUE_REFERENCE;
    look_up(&reference);
    if (!reference.is_known && field->may_lead_to_uuids)
        respell_uuid(&reference);
    const bool leaves_basket =
        reference.basket.length && ili_basket_key(reference.basket) != reader->basket.key;
    if (leaves_basket && value->property->interlis && !field->external)
        xtf_fault(reader, FAULT_REFERENCE, value->line, owner->path,
                  "%s names the basket \"%.*s\", and is not EXTERNAL", value->property->name,
                  TEXT_SHOWN(reference.basket));
    /* A UUID is the same object wherever it stands. */
    const bool may_be_elsewhere = field->external || leaves_basket;
    if (may_be_elsewhere && !ili_is_uuid(id) && avoid_namesake(&reference))
        return;
    /* A target that may lie outside this transfer gets no link unless it is known, so it is never missing. */
    if (reference.is_known || !(may_be_elsewhere || reader->basket.facts.is_partial))
        data_set_link(reader->set, reader->file, owner->path, value,
                      reference.is_known ? &reference.record : NULL);
}
