/* This file loads a command's model, from the schemas that are named or from the catalogue, and applies
 * profiles to it. */
#include "cli/session.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_entry_name(const char *path)
{
    return !strchr(path, '/') && strcmp(path, "-") != 0 && access(path, F_OK) != 0;
}

/* A path that names no file may name an entry of the catalogue. */
static void load_sources(Session *session, o2r_catalogue **catalogue, Words sources, Words data)
{
    const char **paths = calloc(sources.count + 1, sizeof *paths);
    if (!paths)
        session_fail(session, O2R_IO_ERROR, "out of memory");
    for (size_t i = 0; paths && i < sources.count && session_ok(session); i++) {
        const bool named = is_entry_name(sources.items[i]);
        if (named && !*catalogue)
            session_check(session, o2r_catalogue_open(catalogue, session->context, NULL));
        const o2r_catalogue_entry *entry =
            named && *catalogue ? o2r_catalogue_find(*catalogue, sources.items[i]) : NULL;
        paths[i] = entry ? entry->path : sources.items[i];
    }
    if (session_ok(session))
        session_check(session, o2r_model_load_for(&session->model, session->context, paths, sources.count,
                                                  data.items, data.count));
    free(paths);
}

static void apply_profile(Session *session)
{
    const Words paths = flag_values(&session->arguments, "profile");
    const char *name = flag_value(&session->arguments, "profile-name");
    if (name && paths.count == 0)
        session_fail(session, O2R_BAD_ARGUMENT, "--profile-name needs --profile");
    for (size_t i = 0; i < paths.count && session_ok(session); i++)
        session_check(session,
                      o2r_model_apply_profile(session->model, session->context, paths.items[i], name));
}

static bool load_model(Session *session, Words sources, Words data)
{
    o2r_catalogue *catalogue = NULL;
    const Words targets = flag_values(&session->arguments, "target-schema");
    if (session_ok(session) && targets.count) {
        load_sources(session, &catalogue, targets, (Words){NULL, 0});
        session->options.target_model = session->target_model = session->model;
        session->model = NULL;
    }
    if (session_ok(session))
        load_sources(session, &catalogue, sources, data);
    if (session_ok(session) && !session->model && data.count &&
        !flag_value(&session->arguments, "no-catalogue") &&
        session_check(session, o2r_catalogue_open(&catalogue, session->context, NULL)))
        session_check(session, o2r_catalogue_load_for(&session->model, catalogue, data.items, data.count));
    o2r_catalogue_free(catalogue);
    apply_profile(session);
    return session_ok(session);
}

bool session_load_model(Session *session, Words sources)
{
    return load_model(session, sources, (Words){NULL, 0});
}

bool session_load_model_for(Session *session, Words data)
{
    return load_model(session, flag_values(&session->arguments, "schema"), data);
}
