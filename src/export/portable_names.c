/* Gathers the OKSTRA properties of a model by their portable names. */
#include "export/portable_names.h"

#include "base/memory.h"
#include "model/later_parts.h"
#include "model/namesake_units.h"
#include "model/unit.h"

/* The names that have literals in one class or version and nodes in another, from a comparison of the XSDs of
 * 1.008 to 2.018 and okstraOWL. They are of one kind whatever the schema, so that the ontologies and bridges
 * of several versions are OWL 2 DL together. */
static const char names_of_both_kinds[] =
    "Abluftkamin Abrechnungssumme Adresse_Subjekt Anordnungsdatum Art Aufgestellt Aufstelldatum "
    "Auftragssumme Ausgabe_Bau_Erh_Kosten Ausgabejahr_der_Richtlinie Ausgaben Baubeginn Baujahr "
    "Baulasttraeger_Befestigung Beginn Bereich Betrag Betriebsgebaeude Bindemittel Bodenwert "
    "Calciumhydroxidgehalt Datum Datum_der_Benotung Datum_der_Berechnung Datum_der_Einstufung "
    "Datum_der_Faellung Datum_des_Vertrages Dienststelle Einbahnverkehr Einbaudatum Einheitspreis "
    "Entnahmedatum Erfassungsdatum Erfassungsqualitaet Erweichungspunkt_RuK Erwerbsart "
    "Erwerbsart_spezifisch Faktor Flaeche Genehmigt Geprueft Gesehen Gruendung "
    "hat_Erfassungsqualitaet Hersteller Hierarchiestufe Info Injektionsverfahren "
    "interner_Index_HOAI_Vertrag Kommentar Koordinatenreferenzsystem Korngroessenanteil Kosten "
    "Kronenschaeden Land letzte_Baumschau Location_Code Menge Ortsangabe "
    "partielle_UI_sonstiger_Partner Pflanzjahr PSV rechtsgueltig_ab Schaetzkosten Schicht "
    "Schriftfarbe Sitz_in_Land Spannverfahren Stadium Stammfussschaden Stammschaeden Startdatum "
    "Strasse Systemdatum Tagesgruppe Typ UI_Pflicht_Verkehrsflaeche Unfallzeit Verkehrsfreigabedatum "
    "Vertragsdatum von_Netzknoten Voraussichtliche_Dauer_des_Einsatzes Wirksamkeitsdatum "
    "Wirksamkeitsdatum_Dokument Wurzelschaeden Zugangsbeschraenkung Zusatz Zustaendigkeit "
    "Zweibahnverkehr ";

static Text name_of(const PortableNames *names, const Property *property)
{
    return portable_property_of(&names->renames, property, names->version).name;
}

static void note_property(PortableNames *names, const Property *property)
{
    const char *unit = portable_literal(property, names->version).unit;
    const Property *inverse = property->declaration->inverse;
    void **slot = map_slot(&names->by_name, name_of(names, property));
    PortableName *name = *slot;
    if (!name) {
        name = ARENA_NEW(&names->arena, PortableName);
        *name = (PortableName){.unit = unit, .inverse = inverse};
        *slot = name;
    }
    /* Classes that this model lacks may have the name too. */
    if (namesakes_differ_in_unit(name_of(names, property)))
        name->unit = NULL;
    if (name->unit && !(unit && unit_same(text_of(unit), text_of(name->unit))))
        name->unit = NULL;
    if (name->inverse && !(inverse && text_equal(name_of(names, inverse), name_of(names, name->inverse))))
        name->inverse = NULL;
    /* A property of unknown kind may have either. */
    const bool is_literal = property->kind == PROPERTY_LITERAL || property->kind == PROPERTY_KEY ||
                            (property->kind == PROPERTY_UNKNOWN && property->holds_literals);
    name->has_literals |= is_literal || property->kind == PROPERTY_UNKNOWN;
    name->has_nodes |= !is_literal;
    name->has_keys |= property->kind == PROPERTY_KEY || property->kind == PROPERTY_UNKNOWN;
}

/* Only a rename can give a slot the name of another. */
static void note_joins(PortableNames *names, const Class *type)
{
    for (size_t i = 0; i < type->slots.count; i++) {
        const Property *slot = type->slots.items[i];
        const Text name = name_of(names, slot);
        if (!slot->space->okstra || text_is(name, slot->name))
            continue;
        PortableName *shared = map_get(&names->by_name, name);
        for (size_t j = 0; shared && j < type->slots.count; j++)
            shared->is_joined |= j != i && text_equal(name, name_of(names, type->slots.items[j]));
    }
}

static void note_both_kinds(PortableNames *names)
{
    for (Text rest = TEXT(names_of_both_kinds); rest.length;) {
        PortableName *name = map_get(&names->by_name, text_take_word(&rest));
        if (name) {
            name->has_literals = true;
            name->has_nodes = true;
            name->inverse = NULL;
        }
    }
}

static void note_model(PortableNames *names, const Model *model)
{
    for (size_t i = 0; i < model->classes.count; i++) {
        const Properties *properties = &model->classes.items[i]->properties;
        for (size_t j = 0; j < properties->count; j++)
            if (properties->items[j]->space->okstra)
                note_property(names, properties->items[j]);
    }
    for (size_t i = 0; i < model->classes.count; i++)
        note_joins(names, model->classes.items[i]);
}

PortableNames *portable_names_new(const Model *model, Version version)
{
    PortableNames *names = memory_zeroed(1, sizeof *names);
    renames_init(&names->renames);
    names->version = version;
    if (!model)
        return names;
    note_model(names, model);
    if (names->by_name.count && later_parts_apply(version)) {
        names->later_parts = later_parts_new();
        note_model(names, names->later_parts);
    }
    note_both_kinds(names);
    return names;
}

void portable_names_free(PortableNames *names)
{
    if (!names)
        return;
    renames_free(&names->renames);
    o2r_model_free(names->later_parts);
    map_free(&names->by_name);
    arena_free(&names->arena);
    memory_free(names);
}

const PortableName *portable_names_find(const PortableNames *names, const Property *property)
{
    return map_get(&names->by_name, name_of(names, property));
}

const Class *portable_names_later_class(const PortableNames *names, const Class *type)
{
    if (!names->later_parts || !type->space->okstra)
        return NULL;
    return model_find_class(names->later_parts, OKSTRA_SPACE,
                            portable_class(&names->renames, text_of(type->name), names->version));
}
