/* The portable vocabulary, ok:, has names that depend on no OKSTRA version and no schema. A term's portable
 * name follows from what its IRI says and from the compiled-in tables alone, so the exporter and the queries
 * get the same answer, also for data that was converted long ago. See docs/portable.md. */
#ifndef MODEL_PORTABLE_H
#define MODEL_PORTABLE_H

#include "model/renames.h"

#define PORTABLE_PREFIX "ok"
#define PORTABLE_NAMESPACE "http://okstraowl.org/def/okstraowl#"
/* ok:Baumgattung gives a code, and ok:Baumgattung___key the key value as a node. No option changes this. */
#define PORTABLE_KEY_SUFFIX "___key"

/* What the IRI of an OKSTRA term says. The texts are parts of the IRI, and so keep its percent escapes. */
typedef struct OkstraTerm {
    bool is_portable; /* it is in ok: already */
    /* Empty for ok: and for "unversioned". Such a term follows all renames, and has the newest units and
     * codes. */
    Version version;
    Text name;  /* of the class or property, or of a key value's table */
    Text owner; /* the class in a property's IRI; absent where it has none, as with --properties global */
    Text code;  /* of a key value; else absent */
    bool is_key_link; /* a portable property with PORTABLE_KEY_SUFFIX, which is no part of `name` */
} OkstraTerm;

/* Splits the IRI of a class or a key value. False if it is in no namespace of OKSTRA. */
bool portable_split_node(OkstraTerm *term, Text iri);
/* Likewise for a property. `separator` is that of the options, or NULL; "___" is always understood, and one
 * such as "_", which names have too, never is. */
bool portable_split_property(OkstraTerm *term, Text iri, const char *separator);

/* The texts that the following functions give are those that they got, or live in `renames` or the arena. */

/* The portable name of a class or a key table. */
Text portable_class(const Renames *renames, Text name, Version version);

/* What a property is in the portable vocabulary. */
typedef struct PortableProperty {
    Text name; /* of all its values */
    /* Some values have a second name too, or this is absent. With a `condition`, they are those of the
     * objects that have that key value. Without one, they are those that are their object's only value. */
    Text second_name;
    Text condition_property; /* a portable name, or absent */
    Text condition_code;
    /* Both are set if the unit has changed since the term's version. A number that names no unit is in the
     * first, and becomes one in the second by measure_convert. */
    const char *own_unit;
    const char *unit;
    /* The key table of its codes, if that was renumbered; for portable_code where no IRI names the table. */
    const char *renumbered_table;
} PortableProperty;

/* For a term without an owner, only what holds for all classes applies. A caller that knows the subject's
 * class may set it as the owner. */
PortableProperty portable_property(const Renames *renames, const OkstraTerm *term);

/* The portable code of a key value, whose table has its old name or is absent. An old code for whose meaning
 * no new one is known gets its version, as in "0@1.009", so that it is never taken for the new one. */
Text portable_code(Arena *arena, Text table, Text code, Version version);

/* Adds the names, other than `name` itself, that a class or property may have in older data if its portable
 * name is `name`. Whether a term with one of them really has it, the functions above tell. */
void portable_former_names(Strings *names, Arena *arena, const Renames *renames, Text name);

#endif
