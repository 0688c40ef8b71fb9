/* The rules by which an object's values become its label, as engineers say it: "A 71", "4011007 Kreuz Süd".
 * Names alone decide, so the rules serve every OKSTRA version and encoding, with or without a schema. */
#include "base/memory.h"
#include "export/instance_labels.h"
#include "model/network.h"

typedef struct FieldName {
    const char *name;
    LabelField field;
} FieldName;

/* These count in any model. */
static const FieldName general_fields[] = {
    {"Name", FIELD_NAME},
    {"Bezeichnung", FIELD_DESIGNATION},
    {"argument_1", FIELD_FIRST_ARGUMENT},
    {"argument_3", FIELD_THIRD_ARGUMENT},
};

static const FieldName okstra_fields[] = {
    {"Knotenname", FIELD_OWN_NAME},
    {"Abschnitts_Astbezeichnung", FIELD_OWN_NAME},
    {"Bauwerksname", FIELD_OWN_NAME},
    {"Name_des_Teilbauwerks", FIELD_OWN_NAME},
    {"Name_in_Teilnetz", FIELD_OWN_NAME},
    {"Gewaessername", FIELD_OWN_NAME},
    {"Bezeichnung_des_Projektes", FIELD_OWN_NAME},
    {"Skizzenname", FIELD_OWN_NAME},
    {"Name_Lage", FIELD_OWN_NAME},
    {"Name_Wasserstrasse", FIELD_OWN_NAME},
    {"Name_des_Sachverhaltes", FIELD_OWN_NAME},
    {"deutscher_Name", FIELD_OWN_NAME},

    {"Nummer", FIELD_NUMBER},
    {"Abschnitts_Astnummer", FIELD_NUMBER},
    {"Abschnittsnummer", FIELD_NUMBER},
    {"Bauwerksnummer", FIELD_NUMBER},
    {"Teilbauwerksnummer", FIELD_NUMBER},
    {"Nummer_des_Laermschutzwalls", FIELD_NUMBER},
    {"Knotennummer", FIELD_NUMBER},
    {"Knotenpunkt_Nummer", FIELD_NUMBER},
    {"Nummer_in_Teilnetz", FIELD_NUMBER},
    {"Zaehlstellennummer", FIELD_NUMBER},
    {"Punktnummer", FIELD_NUMBER},
    {"Objektnummer", FIELD_NUMBER},
    {"Schildnummer", FIELD_NUMBER},
    {"Wegweisernummer", FIELD_NUMBER},
    {"Nummer_Aufstellvorrichtung", FIELD_NUMBER},
    {"Massnahmennummer", FIELD_NUMBER},
    {"Dokumentennummer", FIELD_NUMBER},
    {"Plannummer", FIELD_NUMBER},
    {"Amtliche_Nummer", FIELD_NUMBER},
    {"Blocknummer", FIELD_NUMBER},
    {"Komplexnummer", FIELD_NUMBER},
    {"Flurstueck_Zaehler", FIELD_NUMBER},

    {"Flurstueck_Nenner", FIELD_DENOMINATOR},
    {"Vorname", FIELD_FIRST_NAME},
    {"Text", FIELD_TEXT},
    {"Kennung", FIELD_CODE},
    {"Numerierungsbezirk", FIELD_DISTRICT},
    {"in_Netzknoten", FIELD_JUNCTION},
    {"Zusatz", FIELD_LETTER},
    {"Zusatzbuchstabe", FIELD_LETTER},
    {"hat_Strassenbezeichnung", FIELD_ROAD},
    {"Strassenklasse", FIELD_ROAD_CLASS},
    {"Strassennummer", FIELD_ROAD_NUMBER},
};

/* EXPRESS does not tell upper from lower case. */
static LabelField find_field(const FieldName *table, size_t count, Text name)
{
    for (size_t i = 0; i < count; i++)
        if (text_is_in_any_case(name, table[i].name))
            return table[i].field;
    return FIELD_NONE;
}

LabelField label_field_of(const Property *property)
{
    if (property->standard != STANDARD_NONE)
        return property->standard == STANDARD_NAME ? FIELD_GML_NAME : FIELD_NONE;
    const Text name = text_of(property->name);
    const LabelField field = find_field(general_fields, COUNT_OF(general_fields), name);
    if (field != FIELD_NONE || !property->space->okstra)
        return field;
    return find_field(okstra_fields, COUNT_OF(okstra_fields), name);
}

/* The fields of an object that another one holds. These are few, so their names are compared each time. */
static LabelFields held_fields(const Object *object)
{
    LabelFields fields = {0};
    for (size_t i = object->value_count; i > 0; i--)
        fields.values[label_field_of(object->values[i - 1].property)] = &object->values[i - 1];
    return fields;
}

/* Empty for a field that has no value, or one that is no text or code. */
static Text text_in(const LabelFields *fields, LabelField field)
{
    const Value *value = fields->values[field];
    return value && (value->kind == VALUE_TEXT || value->kind == VALUE_KEY) ? text_trim(value->text)
                                                                            : NO_TEXT;
}

static LabelField name_field(const LabelFields *fields)
{
    if (text_in(fields, FIELD_OWN_NAME).length)
        return FIELD_OWN_NAME;
    return text_in(fields, FIELD_NAME).length ? FIELD_NAME : FIELD_DESIGNATION;
}

static void add_word(LabelDraft *draft, Text word)
{
    if (word.length && draft->text->length)
        buffer_add_char(draft->text, ' ');
    buffer_add_text(draft->text, word);
}

/* The name replaces the number before it if it already starts with it, as in "12 Mühlbach". */
static void add_name(LabelDraft *draft, const LabelFields *fields)
{
    const LabelField field = name_field(fields);
    const Text name = text_in(fields, field);
    const size_t length = draft->text->length;
    if (name.length == 0)
        return;
    const bool repeats = length && !draft->lender.data &&
                         text_starts_with(name, buffer_text(draft->text).data) &&
                         (name.length == length || name.data[length] == ' ');
    if (repeats)
        draft->text->length = 0;
    if (draft->text->length == 0)
        draft->language = fields->values[field]->language;
    add_word(draft, name);
}

/* A nested value that has no id, such as a pair of name and value, is a part of its owner and gets no label.
 */
static bool has_identity(const LabelDraft *draft)
{
    return !memchr(draft->path.data, '/', draft->path.length);
}

static void by_name(LabelDraft *draft, const LabelFields *fields)
{
    if (has_identity(draft))
        add_name(draft, fields);
}

static void by_number_and_name(LabelDraft *draft, const LabelFields *fields)
{
    if (!has_identity(draft))
        return;
    add_word(draft, text_in(fields, FIELD_NUMBER));
    add_name(draft, fields);
}

static Text without_leading_zeros(Text number)
{
    while (number.length && number.data[0] == '0')
        number = text_from(number, 1);
    return number;
}

/* Adds " 71a", and returns false for a road with no number. */
static bool add_road_number(LabelDraft *draft, const LabelFields *designation)
{
    const Text number = without_leading_zeros(text_in(designation, FIELD_ROAD_NUMBER));
    if (number.length == 0)
        return false;
    buffer_add_char(draft->text, ' ');
    buffer_add_text(draft->text, number);
    buffer_add_text(draft->text, text_in(designation, FIELD_LETTER));
    return true;
}

static void road(LabelDraft *draft, const LabelFields *fields)
{
    const Value *held = fields->values[FIELD_ROAD];
    draft->fallback = text_in(fields, name_field(fields));
    if (held && held->kind == VALUE_REFERENCE) {
        draft->lender = held->text;
        return;
    }
    const LabelFields designation = held && held->object ? held_fields(held->object) : (LabelFields){0};
    const Value *road_class = designation.values[FIELD_ROAD_CLASS];
    buffer_add_text(draft->text, text_in(&designation, FIELD_ROAD_CLASS));
    const bool has_class = draft->text->length > 0;
    if (!held || !add_road_number(draft, &designation)) {
        draft->text->length = 0;
        add_name(draft, fields);
    } else if (!has_class) {
        /* In OKSTRA 1 the class may refer to an entry of its key table. With --target-schema such a value is
         * held back, and comes later as an addition to the Strassenbezeichnung. */
        draft->lender =
            road_class && road_class->kind == VALUE_REFERENCE ? road_class->text : held->object->path;
        if (draft->fallback.length == 0)
            draft->fallback = arena_text(draft->arena, text_trim(buffer_text(draft->text)));
    }
}

/* In CTE a Strassenbezeichnung may be a record of its own, to which the road refers. */
static void road_designation(LabelDraft *draft, const LabelFields *fields)
{
    buffer_add_text(draft->text, text_in(fields, FIELD_ROAD_CLASS));
    if (has_identity(draft) && add_road_number(draft, fields))
        draft->short_name = arena_text(draft->arena, text_trim(buffer_text(draft->text)));
    draft->text->length = 0;
}

static void road_class_entry(LabelDraft *draft, const LabelFields *fields)
{
    draft->short_name = text_in(fields, FIELD_CODE);
}

static void addition(LabelDraft *draft, const LabelFields *fields)
{
    draft->short_name = text_in(fields, FIELD_ROAD_CLASS);
}

static Text junction_number(Arena *arena, const LabelFields *fields)
{
    return text_of(network_junction_name(arena, NO_TEXT, text_in(fields, FIELD_DISTRICT),
                                         text_in(fields, FIELD_NUMBER)));
}

static void junction(LabelDraft *draft, const LabelFields *fields)
{
    draft->short_name = junction_number(draft->arena, fields);
    add_word(draft, draft->short_name.data ? draft->short_name : text_in(fields, FIELD_NUMBER));
    add_name(draft, fields);
}

/* The number of a Netzknoten that is nested in the value, or that it names without referring to an id. */
static Text held_junction_number(Arena *arena, const Value *value)
{
    if (value->object) {
        const LabelFields fields = held_fields(value->object);
        return junction_number(arena, &fields);
    }
    return text_of(network_junction_name(arena, text_trim(value->text), NO_TEXT, NO_TEXT));
}

static void junction_point(LabelDraft *draft, const LabelFields *fields)
{
    const Value *held = fields->values[FIELD_JUNCTION];
    const Text letter = text_in(fields, FIELD_LETTER);
    if (letter.length && (!held || held->kind == VALUE_REFERENCE)) {
        /* A Netzknoten lends its number under the paths of the Nullpunkte that are nested in it, too. */
        draft->lender = held ? held->text : draft->path;
        draft->fallback = text_in(fields, name_field(fields));
    } else if (letter.length && held->kind != VALUE_FOREIGN && held->kind != VALUE_IRI) {
        buffer_add_text(draft->text, held_junction_number(draft->arena, held));
    }
    if (draft->lender.data || draft->text->length)
        buffer_add_text(draft->text, letter);
    add_name(draft, fields);
}

static void numbered(LabelDraft *draft, Text kind, const LabelFields *fields)
{
    const Text number = text_in(fields, FIELD_NUMBER);
    if (number.length) {
        add_word(draft, kind);
        add_word(draft, number);
    }
    add_name(draft, fields);
}

static void section(LabelDraft *draft, const LabelFields *fields)
{
    numbered(draft, TEXT("Abschnitt"), fields);
}

static void branch(LabelDraft *draft, const LabelFields *fields)
{
    numbered(draft, TEXT("Ast"), fields);
}

static void parcel(LabelDraft *draft, const LabelFields *fields)
{
    const Text denominator = without_leading_zeros(text_in(fields, FIELD_DENOMINATOR));
    add_word(draft, text_in(fields, FIELD_NUMBER));
    if (draft->text->length && denominator.length) {
        buffer_add_char(draft->text, '/');
        buffer_add_text(draft->text, denominator);
    }
}

static void house_number(LabelDraft *draft, const LabelFields *fields)
{
    add_word(draft, text_in(fields, FIELD_NUMBER));
    buffer_add_text(draft->text, text_in(fields, FIELD_LETTER));
}

static void person(LabelDraft *draft, const LabelFields *fields)
{
    add_word(draft, text_in(fields, FIELD_FIRST_NAME));
    add_word(draft, text_in(fields, FIELD_NAME));
}

/* OKSTRA marks the line breaks of an inscription with "<br>". A label is one line. */
static void inscription(LabelDraft *draft, const LabelFields *fields)
{
    static const char line_break[] = "<br>";
    Text rest = text_in(fields, FIELD_TEXT);
    while (text_contains(rest, line_break)) {
        const size_t length = text_find(rest, line_break);
        add_word(draft, text_trim((Text){rest.data, length}));
        rest = text_from(rest, length + strlen(line_break));
    }
    add_word(draft, text_trim(rest));
}

/* 128 bits in IFC's own base 64. */
static bool is_global_id(Text text)
{
    enum {
        GLOBAL_ID_LENGTH = 22
    };
    if (text.length != GLOBAL_ID_LENGTH || text.data[0] < '0' || text.data[0] > '3')
        return false;
    for (size_t i = 1; i < text.length; i++)
        if (!char_is_letter(text.data[i]) && !char_is_digit(text.data[i]) && text.data[i] != '_' &&
            text.data[i] != '$')
            return false;
    return true;
}

/* In all versions of IFC, what starts with a GlobalId has its Name in third place. So that needs no schema.
 */
static void ifc_record(LabelDraft *draft, const LabelFields *fields)
{
    if (is_global_id(text_in(fields, FIELD_FIRST_ARGUMENT)))
        add_word(draft, text_in(fields, FIELD_THIRD_ARGUMENT));
    else
        by_name(draft, fields);
}

static void nothing(LabelDraft *draft, const LabelFields *fields)
{
    (void)draft;
    (void)fields;
}

LabelRule *label_rule_of(const Class *type)
{
    static const struct {
        const char *name;
        LabelRule *rule;
    } rules[] = {
        {"Strasse", road},
        {"Strassenbezeichnung", road_designation},
        {"Strassenklasse", road_class_entry},
        {"Netzknoten", junction},
        {"Nullpunkt", junction_point},
        {"Abschnitt", section},
        {"Ast", branch},
        {"Flurstueck", parcel},
        {"Hausnummer", house_number},
        {"Person", person},
        {"Beschriftung", inscription},
        /* Their numbers are those of other things. */
        {"AKVS_Projekt", by_name},
        {"Leistungsbeschreibung", by_name},
        {"Wegweiserinhalt", by_name},
        {"OKSTRAMetaDaten", nothing},
    };
    if (!type)
        return addition;
    /* An alignment of LandXML has no id, and is an object all the same. */
    if (!type->space->okstra && string_is(type->name, "Alignment"))
        return add_name;
    for (size_t i = 0; type->space->okstra && i < COUNT_OF(rules); i++)
        if (text_is_in_any_case(text_of(type->name), rules[i].name))
            return rules[i].rule;
    return text_starts_with(text_of(type->name), "IFC") ? ifc_record : by_number_and_name;
}
