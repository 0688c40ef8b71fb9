/* The labeller makes an object's rdfs:label from its values. instance_label_rules.c says what the label is,
 * and instance_labels.c applies the rules to the stream of objects. */
#ifndef EXPORT_INSTANCE_LABELS_H
#define EXPORT_INSTANCE_LABELS_H

#include "object/object.h"

/* What a property's value is to a label. */
typedef enum LabelField {
    FIELD_NONE,
    FIELD_GML_NAME,
    FIELD_OWN_NAME, /* one that only this kind of object has, such as Knotenname */
    FIELD_NAME,
    FIELD_DESIGNATION,
    FIELD_NUMBER,
    FIELD_DENOMINATOR,
    FIELD_FIRST_NAME,
    FIELD_TEXT,
    FIELD_CODE,
    FIELD_DISTRICT,
    FIELD_JUNCTION,
    FIELD_LETTER,
    FIELD_ROAD, /* a Strassenbezeichnung */
    FIELD_ROAD_CLASS,
    FIELD_ROAD_NUMBER,
    FIELD_FIRST_ARGUMENT, /* of a record that no schema names */
    FIELD_THIRD_ARGUMENT,
    FIELD_COUNT
} LabelField;

/* An object's first value for each field, or NULL. */
typedef struct LabelFields {
    const Value *values[FIELD_COUNT];
} LabelFields;

/* What a rule makes of an object. */
typedef struct LabelDraft {
    Text path;    /* of the object */
    Buffer *text; /* stays empty for an object that gets no label */
    Arena *arena;
    const char *language;
    /* The path of an object whose short name goes in front of the text, such as a Nullpunkt's Netzknoten. It
     * may come later in the data. Absent if the text is the whole label. */
    Text lender;
    Text fallback;   /* the label if the lender never comes; may be absent */
    Text short_name; /* what this object lends to others; may be absent */
} LabelDraft;

typedef void LabelRule(LabelDraft *draft, const LabelFields *fields);

/* These two compare names, so their results are worth keeping. The class may be NULL. */
LabelField label_field_of(const Property *property);
LabelRule *label_rule_of(const Class *type);

#endif
