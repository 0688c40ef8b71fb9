/* Tells which values and classes the rules of a profile allow. */
#include "model/profile.h"

bool selection_allows(const Selection *selection, Text name)
{
    return !strings_contain_text(&selection->removed, name) &&
           (!selection->only_listed || strings_contain_text(&selection->listed, name));
}

static bool names_class(const Strings *names, const Class *type)
{
    for (size_t i = 0; i < type->ancestors.count; i++)
        if (strings_contain_text(names, text_of(type->ancestors.items[i]->name)))
            return true;
    return strings_contain_text(names, text_of(type->name));
}

bool selection_allows_class(const Selection *selection, const Class *type)
{
    return !names_class(&selection->removed, type) &&
           (!selection->only_listed || names_class(&selection->listed, type));
}

const PropertyRule *profile_nested_rule(const PropertyRule *outer, const char *name)
{
    for (size_t i = 0; outer && i < outer->nested.count; i++)
        if (string_is(outer->nested.items[i]->name, name))
            return outer->nested.items[i];
    return NULL;
}
