/* This file opens a command's output, and keeps it from replacing one of the inputs. */
#include "cli/session.h"

#include <string.h>
#include <sys/stat.h>

bool same_file_is_among(const char *path, Words others)
{
    struct stat file, other;
    if (!path || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return false;
    for (size_t i = 0; i < others.count; i++)
        if (stat(others.items[i], &other) == 0 && other.st_dev == file.st_dev && other.st_ino == file.st_ino)
            return true;
    return false;
}

/* The library would notice too, but only after it had offered --force, which does not help here. */
static bool is_named_as_input(const Arguments *arguments, const char *path)
{
    static const char *const flags[] = {"schema",     "target-schema", "mapping", "profile",
                                        "dictionary", "reference",     "reviewed"};
    for (size_t i = 0; i < sizeof flags / sizeof flags[0]; i++)
        if (same_file_is_among(path, flag_values(arguments, flags[i])))
            return true;
    return same_file_is_among(path, arguments->operands);
}

const char *session_output_path(const Session *session, const char *flag)
{
    const char *path = flag_value(&session->arguments, flag);
    return path && strcmp(path, "-") != 0 ? path : NULL;
}

const char *session_add_output(Session *session, const char *flag)
{
    const char *path = session_output_path(session, flag);
    if (is_named_as_input(&session->arguments, path))
        session_fail(session, O2R_BAD_ARGUMENT, "the output %s is also an input", path);
    if (session_ok(session))
        session_check(session, o2r_context_add_output(session->context, path,
                                                      flag_value(&session->arguments, "force")));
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

bool session_open_sink(Session *session, const char *path)
{
    const o2r_format format = session_format(session, path);
    return session_ok(session) &&
           session_check(session, o2r_sink_new_writer(&session->sink, session->context, path, format,
                                                      flag_value(&session->arguments, "graph")));
}

bool session_finish_sink(Session *session)
{
    return session_ok(session) && session_check(session, o2r_sink_finish(session->sink));
}
