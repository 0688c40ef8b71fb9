/* The compiler turns the constraints of expression.h into those of model/constraint.h. It runs after the
 * classes are merged, since its clauses point to classes and properties of the final model.
 *
 * A constraint that cannot be compiled gets a reason. From then on all functions give undefined values, so
 * their callers need not check. */
#ifndef SCHEMA_INTERLIS_COMPILE_H
#define SCHEMA_INTERLIS_COMPILE_H

#include "schema/interlis/expression.h"

/* An expression's clause, and what is needed to go on from it. */
typedef struct IliValue {
    const Clause *clause;
    IliNode *viewable; /* of an object or structure; NULL if no single one covers it */
    IliNode *part;     /* the attribute or role that it is a value of; may be NULL */
    const IliToken *token;

    /* Of an object of a view, which is made of other objects. */
    const struct IliValue *bases; /* in the order of the view's members */
    const struct IliValue *parent;
    const IliNode *defining; /* the attribute whose definition is being compiled, and so is out of sight */

    bool is_absent; /* it comes from another base of a UNION than the one at hand */

    /* Of a link that is embedded in one of its objects, and so has no object of its own. */
    const Clause *holder;
    IliNode *holder_role;

    /* Within a structure that has become one geometry. */
    bool is_parts;

    /* Of a number. */
    const IliNode *unit;
    bool needs_unit; /* it is only right beside a number of that unit */
} IliValue;

typedef struct IliCompiler {
    Model *model;
    Arena *arena; /* of the tree */
    Context *context;
    IliNode *base_model;
    IliNodes viewables; /* of all models, without translations */
    Map children;       /* the IliNodes that extend each viewable */

    /* For one constraint. */
    IliNode *place; /* the definition that it is written in */
    IliNode *subject;
    const IliConstraint *constraint;
    const char *reason;
    size_t clause_count;
    unsigned depth;
    const IliValue *object; /* that the condition is about */
    bool has_looked_at_object;
    bool met_optional_embedding; /* an association that a transfer may embed or not */
    bool takes_embedded;         /* which of those two forms is being compiled */
    /* A constraint on a UNION is compiled once for each base, which is called a branch. */
    bool may_take_branch; /* the next view is the subject, or the first base of it */
    size_t branch;
    size_t branch_count;
} IliCompiler;

/* compile_expressions.c */

/* The constraint is right, but we cannot evaluate it. */
IliValue ili_unsupported(IliCompiler *compiler, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* The constraint is wrong, which also gets a warning. */
IliValue ili_mistake(IliCompiler *compiler, const IliToken *token, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
IliValue ili_nothing(void);
/* Before what can nest; lower `depth` again after it. False if there is a reason already, or now. */
bool ili_descend(IliCompiler *compiler);
/* With its article, as in "a number". */
const char *ili_type_name(ClauseType type);
Clause *ili_clause(IliCompiler *compiler, ClauseKind kind, ClauseType type);
const Clause *ili_constant(IliCompiler *compiler, ClauseType type, const char *text);
/* `second` may be NULL. */
Clause *ili_operation(IliCompiler *compiler, Operation operation, ClauseType type, const Clause *first,
                      const Clause *second);
/* The clause of a value that must have this type. */
const Clause *ili_demand(IliCompiler *compiler, IliValue value, ClauseType type);
IliValue ili_compile(IliCompiler *compiler, const IliValue *self, const IliExpression *expression);
/* What a name stands for where the constraint is written. NULL, as a mistake, if there is nothing. */
IliNode *ili_named(IliCompiler *compiler, const IliReference *reference, unsigned kinds, const char *what);

/* compile_comparisons.c */

/* What stands for a value when it is compared for equality. A structure counts as one of `structure`. */
const Clause *ili_key(IliCompiler *compiler, IliValue value, IliNode *structure);
/* Gives a constant the type of the value that it is compared with. */
IliValue ili_adapt(IliCompiler *compiler, IliValue constant, IliValue other);
/* Reports a mistake unless the two can be equal. */
void ili_check_comparable(IliCompiler *compiler, IliValue left, IliValue right);
const Clause *ili_rank(IliCompiler *compiler, const Clause *code, const Class *table);
const Clause *ili_compare(IliCompiler *compiler, Operation relation, IliValue left, IliValue right);
bool ili_is_ordered(IliValue code);

/* compile_paths.c */

/* The class in the final model. */
const Class *ili_compiled_class(IliCompiler *compiler, const IliNode *node);
/* The property of a viewable's class for an attribute or role; NULL if it has none. */
const Property *ili_compiled_property(IliCompiler *compiler, const IliNode *viewable, const IliNode *part);
/* Whether a definition has that name, in any language. */
bool ili_is_called(const IliNode *node, const char *name);
/* A member of one of these kinds with that name in any language, inherited or not. NULL if there is none. */
IliNode *ili_called_member(const IliNode *viewable, unsigned kinds, const char *name);
/* The value of an attribute that is given by ":=". */
IliValue ili_compile_definition(IliCompiler *compiler, IliValue self, IliNode *attribute);
/* A step with no route yet, to the values of an attribute or role. */
Clause *ili_new_step(IliCompiler *compiler, IliValue *result, const Clause *from, IliNode *part);
void ili_add_route(IliCompiler *compiler, Clause *step, Hop first, Hop second);
IliValue ili_follow_part(IliCompiler *compiler, IliValue from, IliNode *part);
/* Follows one element of a path, without its index. False if there is nothing of that name. */
bool ili_try_element(IliValue *result, IliCompiler *compiler, IliValue from, const IliPathElement *element,
                     bool is_last);
IliValue ili_follow(IliCompiler *compiler, IliValue from, const IliPathElement *elements, size_t count);

/* compile_roles.c */

/* Goes from an object along an association. False if there is no such role. */
bool ili_follow_access(IliValue *result, IliCompiler *compiler, IliValue from, const IliPathElement *element);
/* Goes from an embedded link to one of its roles or attributes. */
IliValue ili_follow_embedded(IliCompiler *compiler, IliValue link, IliNode *part);
/* Adds the links of an association to an extent. */
IliValue ili_add_links(IliCompiler *compiler, Extent *extent, IliNode *association);

/* compile_views.c */

/* Adds a member for each object of a class. */
IliValue ili_add_member(IliCompiler *compiler, Extent *extent, IliNode *viewable);
/* Adds a member for each value of a step, or of a set. */
IliValue ili_add_elements(IliCompiler *compiler, Extent *extent, IliValue step);
void ili_add_condition(IliCompiler *compiler, Extent *extent, const Clause *condition);
/* Adds the objects of a class, association or view that pass `selection`, which may be NULL. */
IliValue ili_add_objects(IliCompiler *compiler, Extent *extent, IliNode *viewable,
                         const IliExpression *selection);
/* The same objects as a set. */
IliValue ili_all_objects(IliCompiler *compiler, IliNode *viewable, const IliExpression *selection);
/* Those objects or structures of a set of which the condition is true. */
IliValue ili_filter(IliCompiler *compiler, IliValue set, const IliExpression *condition);
/* False if the view has nothing of that name. */
bool ili_follow_view(IliValue *result, IliCompiler *compiler, IliValue from, const IliPathElement *element,
                     bool is_last);

/* compile_kinds.c */

/* Fills in the constraint at hand. That of a domain is about the values of `attribute`, which is else NULL.
 */
void ili_compile_body(IliCompiler *compiler, Constraint *constraint, IliNode *attribute);

/* compile_calls.c */

IliValue ili_compile_call(IliCompiler *compiler, const IliValue *self, const IliExpression *expression);

#endif
