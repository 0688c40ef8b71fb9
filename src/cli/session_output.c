/* Where a command's RDF goes. */
#include "cli/session.h"

#include <string.h>
#include <sys/stat.h>

static bool is_among(const char *path, Words others)
{
    struct stat file, other;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return false;
    for (size_t i = 0; i < others.count; i++)
        if (stat(others.items[i], &other) == 0 && other.st_dev == file.st_dev && other.st_ino == file.st_ino)
            return true;
    return false;
}

const char *session_output_path(Session *session, const char *flag)
{
    const char *path = flag_value(&session->arguments, flag);
    if (!path || strcmp(path, "-") == 0)
        return NULL;
    if (is_among(path, session->arguments.operands) ||
        is_among(path, flag_values(&session->arguments, "schema")) ||
        is_among(path, flag_values(&session->arguments, "target-schema")) ||
        is_among(path, flag_values(&session->arguments, "mapping")) ||
        is_among(path, flag_values(&session->arguments, "profile")))
        session_fail(session, O2R_BAD_ARGUMENT, "the output %s is also an input", path);
    return path;
}

o2r_format session_format(Session *session, const char *path)
{
    const char *name = flag_value(&session->arguments, "format");
    o2r_format format = o2r_format_from_path(path);
    if (name && !o2r_format_from_name(&format, name))
        session_fail(session, O2R_BAD_ARGUMENT,
                     "unknown format \"%s\"; choose from: turtle, ntriples, nquads, trig, rdfxml, jsonld",
                     name);
    return format;
}

bool session_open_sink(Session *session)
{
    const char *path = session_output_path(session, "output");
    const o2r_format format = session_format(session, path);
    return session_ok(session) &&
           session_check(session, o2r_sink_new_writer(&session->sink, session->context, path, format,
                                                      flag_value(&session->arguments, "graph")));
}

bool session_finish_sink(Session *session)
{
    return session_ok(session) && session_check(session, o2r_sink_finish(session->sink));
}
