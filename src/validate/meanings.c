/* Checks codes against the Fachbedeutungsliste that their file follows, and that list against the profile. */
#include "model/meanings.h"
#include "validate/validator.h"

/* The list that the file must follow: the one in its header, or else the profile's only one. May be NULL. */
static const char *list_of(const Validator *validator, const DataFile *file)
{
    const Profile *profile = validator->model->profile;
    if (!file->meaning_list && profile && profile->code_lists.count == 1)
        return profile->code_lists.items[0];
    return file->meaning_list;
}

static void check_against_profile(Validator *validator, FindingSite site)
{
    const Profile *profile = validator->model->profile;
    const char *named = site.file->meaning_list;
    if (!profile || profile->code_lists.count == 0)
        return;
    if (!named && profile->code_lists.count > 1)
        validator_omit(validator, "Fachbedeutungslisten",
                       "which of the profile's Fachbedeutungslisten %s follows", site.file->name);
    bool allowed = !named;
    for (size_t i = 0; i < profile->code_lists.count && !allowed; i++)
        allowed = meaning_names_agree(named, profile->code_lists.items[i]);
    if (!allowed)
        validator_find(validator, site, CHECK_PROFILE, "the header names \"%s\", which is not in the profile",
                       named);
}

void check_meaning(Validator *validator, FindingSite site, const Value *value)
{
    const Model *model = validator->model;
    if (meaning_use_of(value->property) != MEANING_ALWAYS)
        return;
    const char *named = list_of(validator, site.file);
    if (validator->meanings_file != site.file) {
        validator->meanings_file = site.file;
        validator->meanings = model_choose_meanings(model, named);
        check_against_profile(validator, site);
    }
    const MeaningChoice choice = validator->meanings;
    if (named && choice.fit != FIT_EXACT)
        validator_omit(validator, "Fachbedeutungslisten", "the codes of \"%s\", which was not given with -s",
                       named);
    else if (model->meaning_lists.count && !model_find_meaning(model, choice, value->text))
        validator_find(validator, site, CHECK_KEY, "%s: \"%.*s\" is not in %s", value->property->name,
                       TEXT_SHOWN(value->text),
                       choice.list ? choice.list->name : "any Fachbedeutungsliste that was given");
}
