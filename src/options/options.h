/* The caller's options, checked and with their defaults filled in. */
#ifndef OPTIONS_OPTIONS_H
#define OPTIONS_OPTIONS_H

#include "base/context.h"
#include "geometry/crs.h"

#include <okstra2rdf/options.h>

typedef o2r_options Options;

/* What a file's name is added to where there is no base. */
#define DEFAULT_ROOT "http://example.org/"

/* What the name of a graph starts with while a load fills it to replace another. */
#define STAGING_PREFIX "urn:okstra2rdf:staging:"

/* What the objects' IRIs start with. Settled options have their `root` as their `base` too. */
const char *options_root(Arena *arena, const o2r_options *options);

/* False if even a single file's name is added to it. */
static inline bool options_have_whole_base(const o2r_options *options)
{
    return options->base && !options->root;
}

/* `given` may be NULL, or come from a program that was built against an earlier, shorter struct. */
bool options_settle(Options *options, Context *context, const o2r_options *given);

/* `value` may be NULL. */
void options_add_flag(Buffer *flags, const char *name, const char *value);
/* Adds the modelling options that differ from their defaults, as flags: "--types boxed --keys classes". */
void options_add_ontology_flags(Buffer *flags, const Options *options);
/* The same for the options that only data has. Those that name a file are left out. */
void options_add_data_flags(Buffer *flags, const Options *options);

/* Reports an error unless the CRS that the user named is known. */
bool options_check_source_crs(Context *context, const Crs *crs);

#endif
