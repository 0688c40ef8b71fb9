/* Reads the notes on a geometry attribute into the CRS and the rule that hold for it in the basket at hand.
 */
#include "base/memory.h"
#include "base/number.h"
#include "model/interlis_notes.h"
#include "readers/xtf/shape.h"

/* Takes the first word off a list with spaces between its words. */
static Text take_word(Text *list)
{
    const Text word = {list->data, text_find(*list, " ")};
    if (list->length)
        *list = text_trim(text_from(*list, word.length));
    return word;
}

static Text note_of(const Description *notes, const char *key)
{
    return text_of(ili_note(notes, key, NO_TEXT));
}

/* The note that holds in the current basket. A note with a condition has the key, a space and the condition.
 * One of the basket's DOMAINS assignments comes first, then its model, then the plain note. */
static Text note_for_basket(const XtfReader *reader, const Description *notes, const char *key)
{
    const char *conditional = arena_printf(&reader->set->arena, "%s ", key);
    const char *value = NULL;
    for (Text rest = reader->basket.facts.domains; rest.length && !value;)
        value = ili_note(notes, conditional, take_word(&rest));
    if (!value)
        value = ili_note(notes, conditional, reader->basket.model);
    return value ? text_of(value) : note_of(notes, key);
}

static void read_kind(GeometryRule *rule, const Description *notes)
{
    static const struct {
        const char *ending;
        GeometryType type;
    } kinds[] = {{"COORD", GEOMETRY_POINT},
                 {"POLYLINE", GEOMETRY_LINE_STRING},
                 {"SURFACE", GEOMETRY_POLYGON},
                 {"AREA", GEOMETRY_POLYGON}};
    const Text keyword = note_of(notes, NOTE_GEOMETRY);
    rule->keyword = keyword.data;
    for (size_t i = 0; i < COUNT_OF(kinds) && keyword.data; i++)
        if (text_ends_with(keyword, kinds[i].ending))
            rule->type = kinds[i].type;
    rule->packing = text_starts_with(keyword, "MULTI") ? PACKING_MULTI : PACKING_SINGLE;
    Text parts = note_of(notes, NOTE_PARTS);
    if (!parts.data)
        return;
    rule->packing = PACKING_WRAPPED;
    number_parse_unsigned(&rule->fewest_parts, take_word(&parts));
    if (!number_parse_unsigned(&rule->most_parts, parts))
        rule->most_parts = UNBOUNDED;
}

static void read_line_forms(GeometryRule *rule, Text forms)
{
    rule->allows_straights = rule->allows_arcs = rule->allows_own_forms = !forms.data;
    while (forms.length) {
        const Text form = take_word(&forms);
        if (text_is(form, "STRAIGHTS"))
            rule->allows_straights = true;
        else if (text_is(form, "ARCS"))
            rule->allows_arcs = true;
        else
            rule->allows_own_forms = true;
    }
}

static void read_axes(GeometryRule *rule, Text bounds)
{
    for (size_t i = 0; i < COUNT_OF(rule->axes); i++) {
        AxisRule *axis = &rule->axes[i];
        *axis = (AxisRule){-HUGE_VAL, HUGE_VAL, 0};
        const Text minimum = take_word(&bounds), maximum = take_word(&bounds);
        if (!number_parse(&axis->minimum, minimum) || !number_parse(&axis->maximum, maximum))
            continue;
        const double unit = fmin(xtf_last_place(minimum), xtf_last_place(maximum));
        axis->scale = unit > 0 ? round(1 / unit) : 0;
    }
}

/* Without a tolerance of its own, an overlap may be as high as an arc's track is wide on each side. */
static void read_leeway(GeometryRule *rule, Text overlap)
{
    rule->is_simple = overlap.data != NULL;
    rule->leeway.track = rule->axes[0].scale > 0 ? M_SQRT1_2 / rule->axes[0].scale : 0;
    if (!number_parse(&rule->leeway.overlap, overlap) || rule->leeway.overlap <= 0)
        rule->leeway.overlap = rule->leeway.track;
}

void xtf_settle_geometry(XtfReader *reader, XtfField *field)
{
    if (field->basket == reader->basket.number)
        return;
    field->basket = reader->basket.number;
    const Property *property = field->role->property;
    const Description *notes = &property->description;
    const Text name = note_for_basket(reader, notes, NOTE_CRS);
    field->crs = name.data ? crs_find(reader->set->settings.registry, name) : NULL;
    GeometryRule *rule = &field->rule;
    *rule = (GeometryRule){.attribute = property->name,
                           .area = note_of(notes, NOTE_AREA).data,
                           .may_meet_itself = !reader->version_24};
    read_kind(rule, notes);
    read_line_forms(rule, note_of(notes, NOTE_LINE_FORMS));
    number_parse_unsigned(&rule->axis_count, note_of(notes, NOTE_AXES));
    read_axes(rule, note_for_basket(reader, notes, NOTE_BOUNDS));
    read_leeway(rule, note_of(notes, NOTE_OVERLAP));
}
