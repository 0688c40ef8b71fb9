/* Answers questions about the constraints of a class. */
#include "model/constraint.h"

bool class_needs_basket(const Class *type)
{
    for (size_t i = 0; i <= type->ancestors.count; i++) {
        const Class *owner = i ? type->ancestors.items[i - 1] : type;
        for (size_t j = 0; j < owner->parsed_constraints.count; j++)
            if (owner->parsed_constraints.items[j]->per_basket)
                return true;
    }
    return false;
}
