#include "rdf/raptor.h"

#include "base/memory.h"

raptor_world *raptor_open(raptor_log_handler handler, void *user)
{
    raptor_world *world = raptor_new_world();
    if (!world)
        memory_exhausted();
    raptor_world_set_flag(world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
    raptor_world_set_log_handler(world, user, handler);
    if (raptor_world_open(world) != 0)
        memory_exhausted();
    return world;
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
