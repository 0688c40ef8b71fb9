/* Decides how strict a check may be, given how much the model's sources say about a class or a property. */
#include "model/rules.h"

bool rule_has_exact_slots(const Class *type)
{
    for (size_t i = 0; i < type->slots.count; i++)
        if (type->slots.items[i]->exact)
            return true;
    return false;
}

uint32_t rule_minimum(const Class *type, bool exact, const Property *slot)
{
    /* Only a profile can require these: a member of a union; a property that UML has and the XSD does not
     * encode, so that no data can have it; and UML's featureID, which is the object's id. */
    if (type->kind == CLASS_UNION || (!slot->exact && (exact || string_is(slot->name, "featureID"))))
        return slot->rule ? slot->rule->minimum : 0;
    return slot->minimum;
}

bool rule_is_closed(const Class *type)
{
    for (size_t i = 0; i < type->ancestors.count; i++)
        if (type->ancestors.items[i]->open)
            return false;
    return !type->open && !type->undeclared && type->kind != CLASS_UNKNOWN;
}

bool rule_is_unplaced(const Class *type)
{
    return type->kind == CLASS_FEATURE && !type->knows_hierarchy && type->parents.count == 0;
}

bool rule_takes_unplaced(const Class *target)
{
    return target->space->okstra && (target->kind == CLASS_FEATURE || target->kind == CLASS_UNKNOWN) &&
           target->children.count;
}

bool rule_limits_target(const Class *target)
{
    return target && !target->undeclared &&
           (target->children.count || profile_excludes(target) ||
            (target->kind != CLASS_UNKNOWN && !target->abstract));
}

bool rule_fits_target(const Class *type, const Class *target)
{
    return !rule_limits_target(target) || type->undeclared || class_is_a(type, target) ||
           (rule_is_unplaced(type) && rule_takes_unplaced(target));
}

bool rule_guesses_target(const Class *type, const Class *target)
{
    return rule_is_unplaced(type) && type->space->okstra && !(target && class_is_a(type, target)) &&
           rule_fits_target(type, target);
}

bool rule_lists_all_keys(const Class *table)
{
    if (!table || table->open || table->key_values.count + table->children.count == 0)
        return false;
    for (size_t i = 0; i < table->children.count; i++)
        if (!rule_lists_all_keys(table->children.items[i]))
            return false;
    return true;
}
