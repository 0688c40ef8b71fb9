/* Splits IRIs into their five parts, and joins those of a base and a reference. */
#include "base/iri_reference.h"

/* Each part includes its delimiter, so an empty one is absent. */
typedef struct IriParts {
    Text scheme;
    Text authority;
    Text path;
    Text query;
    Text fragment;
} IriParts;

static Text take(Text *text, size_t length)
{
    const Text taken = {text->data, length};
    *text = text_from(*text, length);
    return taken;
}

/* The position of the first of the delimiters from `start` on, or the length. */
static size_t find_delimiter(Text text, size_t start, const char *delimiters)
{
    while (start < text.length && !strchr(delimiters, text.data[start]))
        start++;
    return start;
}

static IriParts split(Text iri)
{
    IriParts parts = {0};
    const size_t colon = find_delimiter(iri, 0, ":/?#");
    if (colon > 0 && colon < iri.length && iri.data[colon] == ':')
        parts.scheme = take(&iri, colon + 1);
    if (iri.length > 1 && iri.data[0] == '/' && iri.data[1] == '/')
        parts.authority = take(&iri, find_delimiter(iri, strlen("//"), "/?#"));
    parts.path = take(&iri, find_delimiter(iri, 0, "?#"));
    parts.query = take(&iri, find_delimiter(iri, 0, "#"));
    parts.fragment = iri;
    return parts;
}

static void drop_last_segment(Buffer *buffer, size_t path_start)
{
    while (buffer->length > path_start) {
        buffer->length--;
        if (buffer->data[buffer->length] == '/')
            return;
    }
}

static void add_without_dot_segments(Buffer *buffer, Text path)
{
    const size_t path_start = buffer->length;
    while (path.length) {
        const Text segment = take(&path, find_delimiter(path, 1, "/"));
        if (text_is(segment, ".") || text_is(segment, "..")) {
            if (path.length)
                take(&path, strlen("/"));
        } else if (text_is(segment, "/.") || text_is(segment, "/..")) {
            if (text_is(segment, "/.."))
                drop_last_segment(buffer, path_start);
            if (path.length == 0)
                buffer_add_char(buffer, '/');
        } else {
            buffer_add_text(buffer, segment);
        }
    }
}

static void add_merged_path(Buffer *buffer, const IriParts *base, Text path)
{
    Buffer merged = {0};
    if (base->authority.length && base->path.length == 0)
        buffer_add_char(&merged, '/');
    buffer_add(&merged, base->path.data, base->path.length - text_after_last(base->path, "/").length);
    buffer_add_text(&merged, path);
    add_without_dot_segments(buffer, buffer_text(&merged));
    buffer_free(&merged);
}

void iri_add_resolved(Buffer *buffer, Text base, Text reference)
{
    const IriParts own = split(reference);
    if (own.scheme.length || !base.data) {
        buffer_add_text(buffer, reference);
        return;
    }
    const IriParts inherited = split(base);
    Text query = own.query;
    buffer_add_text(buffer, inherited.scheme);
    buffer_add_text(buffer, own.authority.length ? own.authority : inherited.authority);
    if (own.authority.length || text_starts_with(own.path, "/")) {
        add_without_dot_segments(buffer, own.path);
    } else if (own.path.length) {
        add_merged_path(buffer, &inherited, own.path);
    } else {
        buffer_add_text(buffer, inherited.path);
        if (query.length == 0)
            query = inherited.query;
    }
    buffer_add_text(buffer, query);
    buffer_add_text(buffer, own.fragment);
}
