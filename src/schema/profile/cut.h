/* These are the changes that the profile's reader makes to the model. */
#ifndef SCHEMA_PROFILE_CUT_H
#define SCHEMA_PROFILE_CUT_H

#include "model/profile.h"

/* These two find the rule that is there, or add one. */

ClassRule *profile_class_rule(Model *model, Class *type);
PropertyRule *profile_property_rule(Model *model, Property *property);
/* Takes out of the model what only excluded classes need. */
void profile_cut(Model *model);

#endif
