/* This file drives an alignment. It reads both sides, the dictionaries and the reviewed file, runs the
 * matcher, and adds its suggestions to the rows that the review has kept. */
#include "align/mappings.h"
#include "align/matcher.h"
#include "base/memory.h"
#include "base/number.h"
#include "options/sized.h"

#include <stdlib.h>

#define TOOL "okstra2rdf"
#define DEFAULT_THRESHOLD 0.73
#define NOTABLE_SUPPORT 0.05F /* a score this far above that of the names rests on more than the names */

typedef struct AlignRun {
    Context *context;
    o2r_align_options options;
    MappingSet *set;
    Side sides[2];
    Lexicon lexicon;
    Matcher matcher;
} AlignRun;

static bool settle_options(o2r_align_options *options, Context *context, const o2r_align_options *given)
{
    if (!sized_copy(options, sizeof *options, given, context, "O2R_ALIGN_OPTIONS_INIT"))
        return false;
    if (options->threshold == 0)
        options->threshold = DEFAULT_THRESHOLD;
    if (options->threshold > 0 && options->threshold <= 1)
        return true;
    return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the threshold is a confidence above 0, up to 1");
}

static void warn_of_languages(AlignRun *run, const Dictionaries *dictionaries)
{
    const Languages *source = &run->matcher.names[SOURCE].languages,
                    *target = &run->matcher.names[TARGET].languages;
    if (source->count == 0 || target->count == 0 || languages_contain(target, source->items[0]) ||
        languages_contain(source, target->items[0]))
        return;
    for (size_t i = 0; i < source->count; i++)
        for (size_t j = 0; j < target->count; j++)
            if (language_equal(source->items[i], target->items[j]) ||
                dictionaries_join(dictionaries, source->items[i], target->items[j]))
                return;
    report_warning(
        run->context, NOWHERE,
        "the source is in \"%s\" and the target in \"%s\", and no dictionary joins the two, so only "
        "road terms and similar spellings can match; install the dict-freedict-* packages for these "
        "languages, or give --dictionary",
        source->items[0].code, target->items[0].code);
}

static bool prepare_names(AlignRun *run)
{
    Names *names = run->matcher.names;
    Dictionaries dictionaries = {.context = run->context,
                                 .lexicon = &run->lexicon,
                                 .sides = {&run->sides[SOURCE], &run->sides[TARGET]}};
    dictionaries_add_glossary(&dictionaries);
    for (size_t side = SOURCE; side <= TARGET; side++)
        names_settle_languages(&run->sides[side], &run->lexicon);
    for (size_t i = 0; i < run->options.dictionary_count && !context_failed(run->context); i++)
        dictionaries_add(&dictionaries, run->options.dictionaries[i]);
    if (!run->options.no_installed_dictionaries)
        dictionaries_add_installed(&dictionaries);
    for (size_t side = SOURCE; side <= TARGET; side++)
        names_collect(&names[side], &run->sides[side], &run->lexicon);
    if (!dictionaries_read(&dictionaries, &names[SOURCE].languages, &names[TARGET].languages))
        return false;
    warn_of_languages(run, &dictionaries);
    for (size_t side = SOURCE; side <= TARGET; side++)
        names_analyse(&names[side], &run->lexicon);
    return !context_failed(run->context);
}

/* Whether the row is an earlier suggestion of ours that no reviewer has changed. Such rows are dropped,
 * and come back only if the matcher suggests them again. */
static bool is_untouched(const Mapping *row)
{
    for (size_t i = 0; i < row->others.count; i++)
        if (*row->others.items[i])
            return false;
    static const char *const suggested[] = {SKOS_IRI("closeMatch"), SKOS_IRI("broadMatch"),
                                            SKOS_IRI("narrowMatch"), SKOS_IRI("relatedMatch"), NULL};
    return row->review == REVIEW_OPEN && !row->comment && string_is(row->tool, TOOL) &&
           text_is_one_of(text_of(row->predicate), suggested);
}

static bool is_not_accepted(const Mapping *row)
{
    return row->review != REVIEW_ACCEPTED;
}

static void drop_rows(MappingSet *set, bool (*is_dropped)(const Mapping *row))
{
    size_t kept = 0;
    for (size_t i = 0; i < set->rows.count; i++)
        if (!is_dropped(&set->rows.items[i]))
            set->rows.items[kept++] = set->rows.items[i];
    set->rows.count = kept;
}

/* Passes a row of the reviewed file on to the matcher. The row may name the target's term first. */
static void take_decision(AlignRun *run, const Mapping *row)
{
    const bool reversed =
        !side_find(&run->sides[SOURCE], row->subject) && side_find(&run->sides[SOURCE], row->object);
    const char *source_iri = reversed ? row->object : row->subject;
    const char *target_iri = reversed ? row->subject : row->object;
    AlignEntity *source = side_find(&run->sides[SOURCE], source_iri);
    AlignEntity *target = side_find(&run->sides[TARGET], target_iri);
    if (!source || !target) {
        report_warning(run->context, (Place){run->options.reviewed, row->line},
                       "the %s has no term <%s>; the row is kept", source ? "target" : "source",
                       source ? target_iri : source_iri);
        return;
    }
    Candidate *candidate = matcher_add(&run->matcher, source, target);
    const bool same = relation_of(row->predicate) == RELATION_SAME;
    candidate->listed = true;
    candidate->barred |= row->review == REVIEW_REJECTED || !same;
    if (row->review == REVIEW_ACCEPTED && same) {
        source->partner = target;
        target->partner = source;
        source->decided = target->decided = true;
    }
}

static const char *justification_of(const Suggestion *suggestion)
{
    static const char *const by_evidence[] = {
        [EVIDENCE_EQUAL] = SEMAPV_IRI("LexicalMatching"),
        [EVIDENCE_SPELLING] = SEMAPV_IRI("LexicalSimilarityThresholdMatching"),
        [EVIDENCE_DICTIONARY] = SEMAPV_IRI("BackgroundKnowledgeBasedMatching")};
    const Candidate *candidate = suggestion->candidate;
    return !candidate->names[SOURCE] || candidate->score > candidate->lexical + NOTABLE_SUPPORT
               ? SEMAPV_IRI("CompositeMatching")
               : by_evidence[candidate->likeness.evidence];
}

/* The label to show. Labels that took part in matching come first, then those of more weight, then those
 * in the side's commonest language. */
static const char *label_of(AlignRun *run, size_t side, const AlignEntity *entity)
{
    const Languages *languages = &run->matcher.names[side].languages;
    const EntityLabel *best = NULL;
    float best_rank = 0;
    for (size_t i = 0; i < entity->labels.count; i++) {
        const EntityLabel *label = &entity->labels.items[i];
        const bool usual = languages->count && language_equal(label->language, languages->items[0]);
        const float rank = label->weight + (usual ? 0.01F : 0) + (label->name ? 1.0F : 0);
        if (rank > best_rank) {
            best = label;
            best_rank = rank;
        }
    }
    return best ? arena_string(&run->set->arena, best->text) : NULL;
}

/* The label of the entity's domain or parent, which lets a reviewer tell terms of the same name apart. */
static const char *category_of(AlignRun *run, size_t side, const AlignEntity *entity)
{
    const AlignEntities *above = entity->domains.count ? &entity->domains : &entity->parents;
    return above->count ? label_of(run, side, above->items[0]) : NULL;
}

/* Gives the namespace of the IRI the prefix that the side's own files use, unless it has one. */
static void borrow_prefix(MappingSet *set, const Side *side, const char *iri)
{
    const size_t length = strlen(iri) - iri_local_name(iri).length;
    const Prefix *known = mapping_set_prefix_of(set, iri);
    if (known && known->iri.length == length)
        return;
    const Graph *graph = side->statements.graph;
    for (size_t i = 0; i < graph->prefixes.count; i++) {
        const Prefix *prefix = &graph->prefixes.items[i];
        if (prefix->name && char_is_letter(prefix->name[0]) && text_equal(prefix->iri, (Text){iri, length}))
            mapping_set_add_prefix(set, text_of(prefix->name), prefix->iri);
    }
}

static void add_row(AlignRun *run, const Suggestion *suggestion)
{
    Arena *arena = &run->set->arena;
    const AlignEntity *source = suggestion->candidate->ends[SOURCE],
                      *target = suggestion->candidate->ends[TARGET];
    Buffer confidence = {0};
    number_write(&confidence, suggestion->confidence, 2);
    borrow_prefix(run->set, &run->sides[SOURCE], source->iri);
    borrow_prefix(run->set, &run->sides[TARGET], target->iri);
    ARRAY_PUSH(arena, run->set->rows,
               (Mapping){.subject = arena_string(arena, source->iri),
                         .predicate = suggestion->predicate,
                         .object = arena_string(arena, target->iri),
                         .justification = justification_of(suggestion),
                         .subject_label = label_of(run, SOURCE, source),
                         .object_label = label_of(run, TARGET, target),
                         .subject_category = category_of(run, SOURCE, source),
                         .object_category = category_of(run, TARGET, target),
                         .confidence = arena_text(arena, buffer_text(&confidence)).data,
                         .tool = TOOL});
    buffer_free(&confidence);
}

static int by_ends(const void *a, const void *b)
{
    const Candidate *x = ((const Suggestion *)a)->candidate, *y = ((const Suggestion *)b)->candidate;
    const int order = strcmp(x->ends[SOURCE]->iri, y->ends[SOURCE]->iri);
    return order ? order : strcmp(x->ends[TARGET]->iri, y->ends[TARGET]->iri);
}

static void match(AlignRun *run)
{
    Matcher *matcher = &run->matcher;
    matcher->context = run->context;
    matcher->threshold = (float)run->options.threshold;
    drop_rows(run->set, is_untouched);
    for (size_t i = 0; i < run->set->rows.count; i++)
        take_decision(run, &run->set->rows.items[i]);
    matcher_run(matcher, &run->lexicon);
    if (matcher->suggestions.count)
        qsort(matcher->suggestions.items, matcher->suggestions.count, sizeof(Suggestion), by_ends);
    for (size_t i = 0; i < matcher->suggestions.count; i++)
        if (!matcher->suggestions.items[i].candidate->listed)
            add_row(run, &matcher->suggestions.items[i]);
}

static void align_sides(AlignRun *run, o2r_mappings *mappings, const char *const paths[2])
{
    Options modelling;
    if (options_settle(&modelling, run->context, run->options.modelling) &&
        side_read(&run->sides[SOURCE], run->context, paths[SOURCE], &modelling) &&
        side_read(&run->sides[TARGET], run->context, paths[TARGET], &modelling) && prepare_names(run))
        match(run);
    for (size_t side = SOURCE; side <= TARGET; side++) {
        mappings->ontologies[side] = arena_string(&run->set->arena, run->sides[side].ontology);
        side_free(&run->sides[side]);
    }
    matcher_free(&run->matcher);
    lexicon_free(&run->lexicon);
}

o2r_status o2r_align(o2r_mappings **mappings, o2r_context *context, const char *source, const char *target,
                     const o2r_align_options *options)
{
    *mappings = memory_zeroed(1, sizeof **mappings);
    AlignRun run = {.context = context, .set = &(*mappings)->set};
    const bool settled = settle_options(&run.options, context, options);
    const bool has_both_sides = source && target;
    const bool has_only_review = !source && !target && run.options.reviewed;
    if (settled && !has_both_sides && !has_only_review)
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                     "aligning needs a source and a target, or a reviewed file");
    Input *input =
        run.options.reviewed && !context_failed(context) ? input_open(context, run.options.reviewed) : NULL;
    if (input)
        sssom_read(run.set, context, input);
    input_close(input);
    (*mappings)->reviewed = run.options.reviewed != NULL;
    if (source && !context_failed(context))
        align_sides(&run, *mappings, (const char *const[]){source, target});
    if (run.options.accepted_only)
        drop_rows(run.set, is_not_accepted);
    if (context_failed(context)) {
        o2r_mappings_free(*mappings);
        *mappings = NULL;
    }
    return context_end_call(context);
}
