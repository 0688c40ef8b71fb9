/* Matching the names in the data with the model. What the model lacks is made up and marked `undeclared`, so
 * that every object has a class and every value a property. */
#ifndef OBJECT_BINDING_H
#define OBJECT_BINDING_H

#include "object/object.h"

/* A property as one class uses it. */
typedef struct Role {
    const Property *property;
    Text segment;
    /* For numbering: the value array of the object being read, and this role's last value in it. */
    const Value *values;
    Value *last;
} Role;

typedef struct Binding {
    const Model *model; /* may be NULL */
    Model *extras;      /* holds the undeclared classes and properties */
    Map roles;
    Property standard[STANDARD_COUNT];
} Binding;

void binding_init(Binding *binding, const Model *model);
void binding_free(Binding *binding);

/* The model's class of that name, or NULL if the model lacks it. */
const Class *binding_declared_class(const Binding *binding, const char *uri, Text name);
/* The same, but makes up an undeclared class instead of returning NULL. */
const Class *binding_class(Binding *binding, const char *uri, const char *prefix, Text name);
/* The role for a property of that name. An empty `uri` means the namespace of the class. */
Role *binding_role(Binding *binding, const Class *type, const char *uri, const char *prefix,
                   const char *name);
Role *binding_standard_role(Binding *binding, StandardProperty standard);

/* Gives the value its property and position. All values of an object lie in one array, `values`, and are
 * added before those of any other object; binding_count_values comes after the last. */
void binding_add_value(Role *role, const Value *values, Value *value);
void binding_count_values(Value *values, size_t count);

#endif
