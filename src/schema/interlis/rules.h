/* Declares what the files share that give the final model its INTERLIS rules. They run after the merge, which
 * does not copy the rules, while the tree and the classes that were built from it are still there. */
#ifndef SCHEMA_INTERLIS_RULES_H
#define SCHEMA_INTERLIS_RULES_H

#include "model/interlis_rules.h"
#include "schema/interlis/build.h"

typedef struct IliRuleBuilder {
    Model *model; /* the final one */
    Arena *arena; /* for what the model does not keep */
    Map topics;   /* the IliTopic of each node */
} IliRuleBuilder;

/* build_rules.c */

void ili_add_rules(Model *model, Arena *arena, const IliNodes *models, const IliNode *base_model);
/* These take NULL, and return NULL for a definition from which nothing was built. */
Class *ili_final_class(const IliRuleBuilder *builder, IliNode *node);
IliAssociation *ili_final_association(const IliRuleBuilder *builder, IliNode *node);
/* None if any class will do. */
Classes ili_final_classes(const IliRuleBuilder *builder, const IliReferences *references);

/* build_value_rules.c */

/* Takes NULL. */
IliIdDomain ili_id_domain(IliRuleBuilder *builder, IliNode *node);
/* For all properties that were built from an attribute or role. */
void ili_add_value_rules(IliRuleBuilder *builder, IliNode *node);

#endif
