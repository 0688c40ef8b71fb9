/* Writes the SHACL constraints for the rules that only INTERLIS has: see model/interlis_rules.h. */
#include "export/shapes.h"
#include "model/interlis_rules.h"

static const char *id_pattern(const IliIdDomain *domain)
{
    switch (domain->form) {
    case ILI_ID_UUID:
        return "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$";
    case ILI_ID_STANDARD:
        return "^[A-Za-z][A-Za-z0-9]{15}$";
    case ILI_ID_TEXT:
        return domain->may_start_with_digit ? "^[A-Za-z0-9_][A-Za-z0-9_.\\-]*$"
                                            : "^[A-Za-z_][A-Za-z0-9_.\\-]*$";
    default:
        return NULL;
    }
}

/* NULL where the datatype and the facets say all that a pattern can. */
static const char *form_pattern(const Property *property)
{
    const char *calendar = property->literal.datatype->pattern;
    switch (property->interlis->form) {
    case ILI_FORM_LINE:
        return "^[^\\t\\n\\r]*$";
    case ILI_FORM_NAME:
        return "^[A-Za-z][A-Za-z0-9_]*$";
    case ILI_FORM_URI:
        return "^[A-Za-z][A-Za-z0-9+.\\-]*:[^ \\t\\n\\r<>\"{}|\\\\^`]+$";
    case ILI_FORM_ID:
        return id_pattern(&property->interlis->ids);
    case ILI_FORM_FORMATTED:
        /* The years from 1582 to 2999. */
        return calendar && *calendar == 'y' ? "^(158[2-9]|159[0-9]|1[6-9][0-9]{2}|2[0-9]{3})-" : NULL;
    default:
        return NULL;
    }
}

/* A shape may have only one pattern, so this one gets a shape of its own. */
void shape_interlis_literal(ShapeWriter *writer, const Term *shape, const Property *property)
{
    const char *pattern = property->interlis ? form_pattern(property) : NULL;
    if (!pattern)
        return;
    const Term inner = shape_nest(writer, shape, IRI(sh, "node"));
    sink_literal(writer->sink, &inner, IRI(sh, "pattern"), text_of(pattern), NULL);
}

Selection shape_interlis_keys(ShapeWriter *writer, const Property *property)
{
    Selection selection = {0};
    const Class *table = property->target;
    if (!table || !property->interlis || property->interlis->form != ILI_FORM_LEAF)
        return selection;
    for (size_t i = 0; i < table->key_values.count; i++)
        if (table->key_values.items[i]->has_narrower)
            ARRAY_PUSH(&writer->arena, selection.removed, table->key_values.items[i]->code);
    return selection;
}

/* The classes whose objects or links refer to the object in the near role, and the properties by which. */
typedef struct Referrers {
    Classes classes;
    ARRAY(const Term *) properties;
} Referrers;

static const Property *role_slot(const Class *type, const IliRole *role, bool is_embedded)
{
    const Property *slot = properties_find(&type->slots, NULL, role->name);
    const bool is_role = slot && slot->interlis && slot->interlis->end.association;
    return is_role && (slot->inverse_name != NULL) == is_embedded ? slot : NULL;
}

static Referrers find_referrers(ShapeWriter *writer, IliEnd end)
{
    const IliAssociation *association = end.association;
    const bool is_embedded = association->form == ILI_LINK_EMBEDDED;
    const IliRole *far = &association->roles.items[end.role], *near = &association->roles.items[1 - end.role];
    Referrers referrers = {0};
    Map listed = {0};
    for (size_t i = 0; i < writer->model->classes.count; i++) {
        Class *type = writer->model->classes.items[i];
        const bool refers =
            is_embedded ? ili_class_is_among(type, &far->targets) : class_is_a(type, association->type);
        const Property *slot =
            refers && shape_has_instances(type) ? role_slot(type, near, is_embedded) : NULL;
        if (!slot)
            continue;
        ARRAY_PUSH(&writer->arena, referrers.classes, type);
        const Term *term = vocabulary_property(&writer->vocabulary, slot);
        if (map_add(&listed, KEY_OF(term)))
            ARRAY_PUSH(&writer->arena, referrers.properties, term);
    }
    map_free(&listed);
    return referrers;
}

static void write_inverse_path(ShapeWriter *writer, const Term *shape, const Referrers *referrers)
{
    const Term path = shape_nest(writer, shape, IRI(sh, "path"));
    if (referrers->properties.count == 1) {
        sink_triple(writer->sink, &path, IRI(sh, "inversePath"), referrers->properties.items[0]);
        return;
    }
    ListWriter list = list_begin(writer->sink, &writer->arena, &path, IRI(sh, "alternativePath"));
    for (size_t i = 0; i < referrers->properties.count; i++) {
        const Term choice = shape_item(writer, &list);
        sink_triple(writer->sink, &choice, IRI(sh, "inversePath"), referrers->properties.items[i]);
    }
    list_end(&list);
}

/* The counts are qualified by class, because other classes may use the same property. */
static void write_role_count(ShapeWriter *writer, const Term *shape, IliEnd end, uint32_t minimum,
                             uint32_t maximum)
{
    const Referrers referrers = find_referrers(writer, end);
    if (referrers.classes.count == 0)
        return;
    const Term property = shape_nest(writer, shape, IRI(sh, "property"));
    write_inverse_path(writer, &property, &referrers);
    sink_label(writer->sink, &property, IRI(sh, "message"),
               arena_printf(&writer->arena,
                            "The number of %s in the association %s is outside its cardinality%s",
                            end.association->roles.items[end.role].name, end.association->type->name,
                            minimum ? "; an update or an incomplete basket may have too few" : ""),
               "en");
    if (minimum)
        sink_number(writer->sink, &property, IRI(sh, "qualifiedMinCount"), minimum, IRI(xsd, "integer"));
    if (maximum != UNBOUNDED)
        sink_number(writer->sink, &property, IRI(sh, "qualifiedMaxCount"), maximum, IRI(xsd, "integer"));
    const Term referrer = shape_nest(writer, &property, IRI(sh, "qualifiedValueShape"));
    ListWriter choices = list_begin(writer->sink, &writer->arena, &referrer, IRI(sh, "or"));
    for (size_t i = 0; i < referrers.classes.count; i++)
        shape_class_choice(writer, &choices, referrers.classes.items[i]);
    list_end(&choices);
}

static void write_role(ShapeWriter *writer, const Term *shape, const Class *type, IliEnd end)
{
    const IliAssociation *association = end.association;
    const IliClassRules *link = association->type->interlis;
    const IliRole *role = &association->roles.items[end.role];
    const bool is_embedded = association->form == ILI_LINK_EMBEDDED;
    /* An embedded role is a property of the class, and has its counts already. */
    if (is_embedded ? end.role == association->embedded_role : association->form != ILI_LINK_OBJECT)
        return;
    /* A shape cannot see an object's basket. So it demands no link from another topic, and leaves out what an
     * extension in another topic says of embedded links, which look like those of its base. */
    const bool is_at_home = ili_topic_is_a(type->interlis->topic, link->topic);
    if (!is_at_home && is_embedded && association->base)
        return;
    const uint32_t minimum = is_at_home ? role->minimum : 0;
    /* A path counts links and not partners, and links with ids may join the same objects. */
    const uint32_t maximum = is_embedded || link->id_need != ILI_ID_REQUIRED ? role->maximum : UNBOUNDED;
    if (minimum || maximum != UNBOUNDED)
        write_role_count(writer, shape, end, minimum, maximum);
}

void shape_interlis_roles(ShapeWriter *writer, const Term *shape, const Class *type)
{
    for (size_t i = 0; type->interlis && i <= type->ancestors.count; i++) {
        const IliClassRules *rules = i ? type->ancestors.items[i - 1]->interlis : type->interlis;
        for (size_t j = 0; rules && j < rules->counted_roles.count; j++)
            write_role(writer, shape, type, rules->counted_roles.items[j]);
    }
}
