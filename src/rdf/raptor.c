/* Keeps raptor2's worlds for reuse, and converts our terms to raptor2's.
 *
 * A world is never freed, because raptor_free_world calls xmlCleanupParser and xsltCleanupGlobals. That would
 * destroy libxml2's global state while other threads, or the host program, still use it. Closed worlds wait
 * in a pool instead, which grows only to the largest number that were open at once. */
#include "rdf/raptor.h"

#include "base/memory.h"

#include <pthread.h>

typedef struct IdleWorld {
    raptor_world *world;
    struct IdleWorld *next;
} IdleWorld;

static pthread_mutex_t pool_lock = PTHREAD_MUTEX_INITIALIZER;
static IdleWorld *idle_worlds;
/* The functions that raptor2 wants libxml2 to report to. Set with the first world, and constant after that.
 */
static XmlErrorHandlers xml_handlers;

/* Needs the lock, because opening a world also starts libxslt. */
static raptor_world *new_world(void)
{
    raptor_world *world = raptor_new_world();
    if (!world)
        memory_exhausted();
    raptor_world_set_flag(world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
    /* Opening replaces libxml2's error handlers with raptor2's, which we want only while it parses. */
    const XmlErrorHandlers outer = xml_errors_redirect((XmlErrorHandlers){0});
    if (raptor_world_open(world) != 0)
        memory_exhausted();
    const XmlErrorHandlers installed = xml_errors_restore(outer);
    if (!xml_handlers.structured)
        xml_handlers = installed;
    return world;
}

raptor_world *raptor_open(raptor_log_handler handler, void *user)
{
    pthread_mutex_lock(&pool_lock);
    IdleWorld *idle = idle_worlds;
    raptor_world *world = idle ? idle->world : new_world();
    if (idle)
        idle_worlds = idle->next;
    pthread_mutex_unlock(&pool_lock);
    memory_free(idle);
    raptor_world_set_log_handler(world, user, handler);
    return world;
}

void raptor_close(raptor_world *world)
{
    raptor_world_set_log_handler(world, NULL, NULL);
    raptor_world_set_generate_bnodeid_handler(world, NULL, NULL);
    IdleWorld *idle = memory_zeroed(1, sizeof *idle);
    pthread_mutex_lock(&pool_lock);
    *idle = (IdleWorld){world, idle_worlds};
    idle_worlds = idle;
    pthread_mutex_unlock(&pool_lock);
}

XmlErrorHandlers raptor_xml_error_handlers(raptor_world *world)
{
    return (XmlErrorHandlers){xml_handlers.structured, world, xml_handlers.generic, world};
}

raptor_term *raptor_term_of(raptor_world *world, const Term *term)
{
    Buffer buffer = {0};
    term_add_text(&buffer, term);
    const unsigned char *text = (const unsigned char *)buffer_text(&buffer).data;
    raptor_term *result;
    if (term->kind == TERM_IRI) {
        result = raptor_new_term_from_counted_uri_string(world, text, buffer.length);
    } else if (term_is_blank(term)) {
        result = raptor_new_term_from_counted_blank(world, text, buffer.length);
    } else {
        raptor_term *datatype = term->datatype ? raptor_term_of(world, term->datatype) : NULL;
        result = raptor_new_term_from_counted_literal(
            world, text, buffer.length, datatype ? datatype->value.uri : NULL,
            (const unsigned char *)term->language, (unsigned char)text_of(term->language).length);
        raptor_free_term(datatype);
    }
    buffer_free(&buffer);
    if (!result)
        memory_exhausted();
    return result;
}
