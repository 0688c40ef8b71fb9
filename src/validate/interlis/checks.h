/* Declares the checks that only INTERLIS transfers get: of baskets, ids, the forms of values, references and
 * links. What they need of earlier objects waits in temporary files until the data set ends. */
#ifndef VALIDATE_INTERLIS_CHECKS_H
#define VALIDATE_INTERLIS_CHECKS_H

#include "model/interlis_rules.h"
#include "validate/validator.h"

/* A basket of the data set. It has no padding, because it is a part of records in temporary files. */
typedef struct BasketRecord {
    uint64_t key;          /* ili_basket_key of its BID */
    const IliTopic *topic; /* NULL if the model lacks it */
} BasketRecord;

/* An object with an id. */
typedef struct MemberRecord {
    const Class *type;
    const DataFile *file;
    BasketRecord basket;
} MemberRecord;

typedef struct TransferChecks {
    Arena arena; /* lasts for one object */
    Buffer key;

    BasketRecord basket; /* the one at hand */
    bool version_24;
    bool is_update;
    bool is_partial;
    Map basket_ids;      /* a set of file and BID */
    Map complete_topics; /* a set of the names of topics that have a basket with all its objects */
    Map partial_topics;  /* likewise, for the other baskets */

    IdIndex members;  /* a MemberRecord for each path */
    Spill references; /* those that are still to be followed */
    bool has_noted_missing_bid;

    IdIndex counted; /* for whatever is counted, the place of its count */
    Buffer counts;   /* of uint32_t */
    Spill partners;  /* the objects that need partners */
} TransferChecks;

static inline bool has_interlis_rules(const Validator *validator, const Property *property)
{
    return property->interlis && validator->transfer;
}

/* members.c */

/* For a basket, and for each object at its top. */
void check_transferred(Validator *validator, const DataFile *file, const Object *object);
/* Runs what had to wait for the end of the data set. */
void finish_transfer_checks(Validator *validator);
void free_transfer_checks(Validator *validator);

/* baskets.c */

void check_basket(Validator *validator, FindingSite site, const Basket *basket);
/* Whether the basket at hand may hold an object of this class at its top. */
void check_member_class(Validator *validator, FindingSite site, const Class *type);
/* Whether it may hold a structure of this class as a value of the property. */
void check_structure_class(Validator *validator, FindingSite site, const Property *property,
                           const Class *type);

/* texts.c */

/* How many of its characters only mark the one before them, and so do not count for its length. */
size_t count_combining_marks(Text text);
/* False after a finding. A text that does not even fit its datatype is left to check_literal. */
bool check_value_form(Validator *validator, FindingSite site, const Value *value);
void check_enumeration_value(Validator *validator, FindingSite site, const Property *property, Text code);

/* formats.c */

/* False after a finding. */
bool check_formatted(Validator *validator, FindingSite site, const Property *property, Text text);

/* references.c */

/* For each value of a property that has INTERLIS rules. False after a finding on its kind. */
bool check_related_value(Validator *validator, FindingSite site, const Object *owner, const Value *value);
void follow_references(Validator *validator);

/* links.c */

/* One link of an association. An embedded one has two roles. */
typedef struct CheckedLink {
    FindingSite site;
    const IliAssociation *association;
    const Text *objects;       /* a path for each role */
    const uint32_t *positions; /* for each role its order_pos, or 0 */
} CheckedLink;

/* The order_pos of a reference, or 0. */
uint32_t position_of(const Value *value);
/* For an object of an association's class. */
void check_link_object(Validator *validator, FindingSite site, const Object *object);
/* `types` has the class of each object, or NULL where that is not known. */
void count_embedded_link(Validator *validator, const CheckedLink *link, const Class *const types[2],
                         const IliTopic *topic);
/* Notes an object whose class needs a least number of links. */
void note_partner_needs(Validator *validator, FindingSite site, const Class *type);
void check_partner_needs(Validator *validator);

#endif
