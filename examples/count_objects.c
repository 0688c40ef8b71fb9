/* Prints how many objects of a class some files hold:
 *
 *     cc count_objects.c $(pkg-config --cflags --libs okstra2rdf) -o count_objects
 *     ./count_objects Abschnitt netz.xml
 */
#include <okstra2rdf/okstra2rdf.h>

#include <stdio.h>
#include <string.h>

typedef struct Count {
    const char *name;
    size_t objects;
} Count;

static o2r_status on_statement(void *user, const o2r_term *subject, const o2r_term *predicate,
                               const o2r_term *object, const char *graph)
{
    (void)subject, (void)graph;
    Count *count = user;
    const char *hash = strrchr(object->text, '#');
    if (strcmp(predicate->text, "http://www.w3.org/1999/02/22-rdf-syntax-ns#type") == 0 && hash)
        count->objects += strcmp(hash + 1, count->name) == 0;
    return O2R_OK;
}

static void on_diagnostic(void *user, const o2r_diagnostic *diagnostic)
{
    (void)user;
    fprintf(stderr, "%s: %s\n", diagnostic->file ? diagnostic->file : "count_objects", diagnostic->message);
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("Usage: count_objects CLASS FILE...\n", stderr);
        return 2;
    }
    Count count = {argv[1], 0};
    o2r_context *context = o2r_context_new();
    o2r_context_on_diagnostic(context, on_diagnostic, NULL);
    o2r_sink *sink = o2r_sink_new_callback(context, on_statement, &count);
    const o2r_status status =
        o2r_convert(context, sink, NULL, NULL, (const char *const *)argv + 2, (size_t)argc - 2);
    if (status == O2R_OK)
        printf("%zu\n", count.objects);
    o2r_sink_free(sink);
    o2r_context_free(context);
    return status == O2R_OK ? 0 : 1;
}
