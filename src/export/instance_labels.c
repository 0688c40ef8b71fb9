/* Writes the labels of objects. A label that needs the short name of a later object waits in a spill until
 * the data set ends. */
#include "export/instance_labels.h"

#include "base/memory.h"
#include "export/instances.h"
#include "object/id_index.h"

enum {
    SHORT_NAME_ROOM = 23
};

typedef struct ShortName {
    uint8_t length;
    char text[SHORT_NAME_ROOM];
} ShortName;

/* Names are compared once for each class and property, and not for each object; see memo_place. */
struct Labeller {
    struct {
        const Property *property;
        LabelField field;
    } fields[1 << MEMO_BITS];
    struct {
        const Class *type;
        LabelRule *rule;
    } rules[1 << MEMO_BITS];
    IdIndex short_names;
    Spill waiting; /* four texts for each label: the object's path, the lender's, the rest and the fallback */
    Buffer text;
    Buffer joined;
};

static Labeller *labeller_of(Exporter *exporter)
{
    if (!exporter->labeller) {
        exporter->labeller = memory_zeroed(1, sizeof(Labeller));
        id_index_init(&exporter->labeller->short_names, exporter->context, sizeof(ShortName));
        exporter->labeller->waiting = spill_make(exporter->context);
    }
    return exporter->labeller;
}

void labeller_free(Labeller *labeller)
{
    if (!labeller)
        return;
    id_index_free(&labeller->short_names);
    spill_free(&labeller->waiting);
    buffer_free(&labeller->text);
    buffer_free(&labeller->joined);
    memory_free(labeller);
}

static LabelField field_of(Labeller *labeller, const Property *property)
{
    const size_t place = memo_place(property);
    if (labeller->fields[place].property != property) {
        labeller->fields[place].property = property;
        labeller->fields[place].field = label_field_of(property);
    }
    return labeller->fields[place].field;
}

static LabelRule *rule_of(Labeller *labeller, const Class *type)
{
    const size_t place = memo_place(type);
    if (labeller->rules[place].type != type || !labeller->rules[place].rule) {
        labeller->rules[place].type = type;
        labeller->rules[place].rule = label_rule_of(type);
    }
    return labeller->rules[place].rule;
}

/* False if no value has a field, as with most objects. `fields` is then not set. */
static bool gather_fields(LabelFields *fields, Labeller *labeller, const Object *object)
{
    bool found = false;
    for (size_t i = object->value_count; i > 0; i--) {
        const Value *value = &object->values[i - 1];
        const LabelField field = field_of(labeller, value->property);
        if (field == FIELD_NONE || value->kind == VALUE_NIL)
            continue;
        if (!found)
            *fields = (LabelFields){0};
        found = true;
        fields->values[field] = value;
    }
    return found;
}

static void lend(Labeller *labeller, const Object *object, Text short_name)
{
    if (short_name.length > SHORT_NAME_ROOM)
        return;
    ShortName record = {.length = (uint8_t)short_name.length};
    memcpy(record.text, short_name.data, short_name.length);
    id_index_add(&labeller->short_names, object->path, &record);
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        if (value->kind == VALUE_OBJECT &&
            text_is_in_any_case(text_of(value->property->name), "hat_Nullpunkt"))
            id_index_add(&labeller->short_names, value->object->path, &record);
    }
}

/* The lender's short name with the rest after it. Absent if the lender has not come. */
static Text borrow(Labeller *labeller, Text lender, Text rest)
{
    ShortName record;
    if (!id_index_find(&record, &labeller->short_names, lender))
        return NO_TEXT;
    labeller->joined.length = 0;
    buffer_add(&labeller->joined, record.text, record.length);
    buffer_add_text(&labeller->joined, rest);
    return buffer_text(&labeller->joined);
}

static void write_label(Exporter *exporter, const Term *subject, Text text, const char *language)
{
    if (text.length)
        sink_triple(exporter->sink, subject, IRI(rdfs, "label"),
                    &(Term){.kind = TERM_LITERAL, .text = text, .language = language});
}

static void write_draft(Exporter *exporter, const Term *subject, const LabelDraft *draft)
{
    Labeller *labeller = exporter->labeller;
    const Text own = buffer_text(draft->text);
    const Text label = draft->lender.data ? borrow(labeller, draft->lender, own) : own;
    if (label.data) {
        write_label(exporter, subject, label, draft->language);
        return;
    }
    spill_add_text(&labeller->waiting, draft->path);
    spill_add_text(&labeller->waiting, draft->lender);
    spill_add_text(&labeller->waiting, own);
    spill_add_text(&labeller->waiting, draft->fallback.data ? draft->fallback : TEXT(""));
}

void export_label(Exporter *exporter, const Term *subject, const Object *object)
{
    if (exporter->options->no_labels)
        return;
    Labeller *labeller = labeller_of(exporter);
    LabelFields fields;
    if (!gather_fields(&fields, labeller, object))
        return;
    LabelDraft draft = {.path = object->path, .text = &labeller->text, .arena = &exporter->arena};
    labeller->text.length = 0;
    rule_of(labeller, object->type)(&draft, &fields);
    if (draft.short_name.length)
        lend(labeller, object, draft.short_name);
    /* A gml:name is a label already, and the label of a key entry is its text. */
    if (!fields.values[FIELD_GML_NAME] && !object->code.data)
        write_draft(exporter, subject, &draft);
}

void export_waiting_labels(Exporter *exporter)
{
    Labeller *labeller = exporter->labeller;
    uint64_t offset = 0;
    while (labeller && offset < spill_size(&labeller->waiting) && !context_failed(exporter->context)) {
        arena_reset(&exporter->arena);
        const Text path = spill_read_text(&labeller->waiting, &offset, &exporter->arena);
        const Text lender = spill_read_text(&labeller->waiting, &offset, &exporter->arena);
        const Text rest = spill_read_text(&labeller->waiting, &offset, &exporter->arena);
        const Text fallback = spill_read_text(&labeller->waiting, &offset, &exporter->arena);
        const Text label = borrow(labeller, lender, rest);
        const Term subject = exporter_node(exporter, path);
        write_label(exporter, &subject, label.data ? label : fallback, NULL);
    }
}
