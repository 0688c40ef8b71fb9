/* Declares what the files of the SHACL writer share. The shapes need no ontology and no inference, because
 * they list each subclass and each key value themselves. */
#ifndef EXPORT_SHAPES_H
#define EXPORT_SHAPES_H

#include "export/vocabulary.h"
#include "model/constraint.h"
#include "model/rules.h"

/* The shapes that several properties refer to. */
typedef enum SharedKind {
    SHARED_REFERENCE,
    SHARED_KEY
} SharedKind;

typedef struct SharedShape {
    SharedKind kind;
    const Class *type;
} SharedShape;

typedef struct ShapeWriter {
    Sink *sink;
    const Model *model;
    const Options *options;
    Vocabulary vocabulary;
    Arena arena; /* lasts for one class */
    Arena lasting;
    Map requested;
    ARRAY(SharedShape) shared;
    Classes unplaced;
    Term ignored; /* the list of the properties that every object may have */
} ShapeWriter;

extern const Prefix prefix_shape;

/* A shape that belongs to a class: its IRI with a suffix. */
Term shape_name(ShapeWriter *writer, const Class *type, const char *suffix);
/* Writes `subject predicate [`, and returns the new shape. */
Term shape_nest(ShapeWriter *writer, const Term *subject, const Term *predicate);
/* Adds a new shape to a list, and returns it. */
Term shape_item(ShapeWriter *writer, ListWriter *list);
/* Writes `shape sh:property [ sh:path path`, and returns the new shape. */
Term shape_property(ShapeWriter *writer, const Term *shape, const Term *path);
/* Leaves out the bounds that say nothing. */
void shape_counts(ShapeWriter *writer, const Term *shape, uint32_t minimum, uint32_t maximum);

/* shapes_interlis.c. These do nothing for classes and properties of other schema languages. */

/* The forms of TEXT, NAME, URI, OIDs and years. */
void shape_interlis_literal(ShapeWriter *writer, const Term *shape, const Property *property);
/* Strikes out the values of an enumeration that are no leaves. */
Selection shape_interlis_keys(ShapeWriter *writer, const Property *property);
/* The cardinalities of the roles that the class does not embed. */
void shape_interlis_roles(ShapeWriter *writer, const Term *shape, const Class *type);

/* shapes_literals.c */

void shape_literal(ShapeWriter *writer, const Term *shape, const LiteralType *literal);
/* That an IRI starts with a namespace, and goes on as the regular expression `rest` says. */
void shape_namespace_pattern(ShapeWriter *writer, const Term *shape, Text namespace_iri, const char *rest);
/* What a profile allows of a literal's texts. */
void shape_selected_texts(ShapeWriter *writer, const Term *shape, const Selection *selection);

/* shapes_values.c */

/* What the model says of each value of a property. */
void shape_values(ShapeWriter *writer, const Term *shape, const Property *property);
/* Adds `[ sh:class ... ]` to a list. */
void shape_class_choice(ShapeWriter *writer, ListWriter *choices, const Class *type);
/* What a profile says of the values. */
void shape_rule(ShapeWriter *writer, const Term *shape, const Property *property, const PropertyRule *rule);
/* Writes the shapes that the others have referred to. */
void shape_write_shared(ShapeWriter *writer);

/* shapes_portable.c */

/* All that the class's shape says of a slot whose name is portable. */
void shape_portable_slot(ShapeWriter *writer, const Term *shape, const Class *type, const Property *slot,
                         uint32_t minimum);
/* These let a closed shape accept what portable data has besides the slots. They do nothing for other data.
 */
void shape_allow_key_link(ShapeWriter *writer, const Term *shape, const Property *slot);
void shape_allow_later_parts(ShapeWriter *writer, const Term *shape, const Class *type);

/* shapes_constraints.c */

void shape_write_constraints(ShapeWriter *writer);

/* shapes_conditions.c */

/* Whether shape_condition can write the constraint, in SHACL Core. */
bool shape_can_say(const ShapeWriter *writer, const Constraint *constraint);
void shape_condition(ShapeWriter *writer, const Term *shape, const Constraint *constraint);

static inline bool shape_has_instances(const Class *type)
{
    return !(type->abstract && type->kind != CLASS_UNKNOWN) && !profile_excludes(type);
}

#endif
