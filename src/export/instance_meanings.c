/* Links objects to the concepts of the Fachbedeutungsliste that their file follows. */
#include "export/instances.h"

/* With --target-schema the lists may have been given with either model. NULL if neither has any. */
static const Model *model_with_lists(const Exporter *exporter)
{
    const Model *written = exporter->vocabulary.model;
    if (written && written->meaning_lists.count)
        return written;
    const Model *source = exporter->source_model;
    return source && source->meaning_lists.count ? source : NULL;
}

static void warn_of_choice(Exporter *exporter, Place place)
{
    const MeaningChoice choice = exporter->meanings;
    const char *named = exporter->file->meaning_list;
    if (choice.fit == FIT_OTHER_VERSION)
        report_warning(
            exporter->context, place,
            "the header names \"%s\", and the nearest list that was given is %s; its concepts are used",
            named, choice.list->name);
    else if (choice.fit == FIT_UNCERTAIN)
        report_warning(
            exporter->context, place,
            "the header names \"%s\", and the name of the list %s does not show that it is this one; its "
            "concepts are used, and a name like fb-Bayern-20.csv would settle it",
            named, choice.list->name);
    else if (choice.fit == FIT_NONE)
        report_warning(
            exporter->context, place,
            "the header names \"%s\", which is none of the lists that were given; the codes are kept, "
            "with no concepts",
            named);
}

/* The states use the same codes for different things. */
static void warn_of_rival(Exporter *exporter, Place place, const Meaning *meaning)
{
    const Meaning *rival = model_find_rival_meaning(model_with_lists(exporter), exporter->meanings, meaning);
    if (rival && exporter_first_time(exporter, meaning->list, text_of(rival->list->name)))
        report_warning(exporter->context, place,
                       "the lists %s and %s give \"%s\" different names, and the first is used; give only "
                       "your state's list with -s",
                       meaning->list->name, rival->list->name, meaning->key);
}

static void export_meaning(Exporter *exporter, const Term *subject, const Value *value, MeaningUse use)
{
    const Model *model = model_with_lists(exporter);
    const Place place = exporter_place(exporter, value->line);
    if (exporter->meanings_file != exporter->file) {
        exporter->meanings_file = exporter->file;
        exporter->meanings = model_choose_meanings(model, exporter->file->meaning_list);
        warn_of_choice(exporter, place);
    }
    const MeaningChoice choice = exporter->meanings;
    const Meaning *meaning = model_find_meaning(model, choice, value->text);
    if (meaning) {
        const Term concept = vocabulary_meaning(&exporter->arena, meaning->list, meaning);
        sink_triple(exporter->sink, subject, IRI(dcterms, "subject"), &concept);
        warn_of_rival(exporter, place, meaning);
    } else if (use == MEANING_ALWAYS && choice.list) {
        report_warning(exporter->context, place,
                       "the Fachbedeutungsliste %s has no \"%.*s\"; the code is kept, with no concept",
                       choice.list->name, TEXT_SHOWN(value->text));
    } else if (use == MEANING_ALWAYS && choice.fit == FIT_NOT_NAMED) {
        report_warning(
            exporter->context, place,
            "no Fachbedeutungsliste that was given has \"%.*s\"; the code is kept, with no concept",
            TEXT_SHOWN(value->text));
    }
}

void export_meanings(Exporter *exporter, const Term *subject, const Object *object)
{
    const Model *model = model_with_lists(exporter);
    for (size_t i = 0; model && i < object->value_count; i++) {
        const Value *value = &object->values[i];
        const MeaningUse use = value->kind == VALUE_TEXT ? meaning_use_of(value->property) : MEANING_NEVER;
        if (use != MEANING_NEVER)
            export_meaning(exporter, subject, value, use);
    }
}
