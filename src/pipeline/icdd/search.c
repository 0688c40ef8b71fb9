/* Matches objects, geometries and statements with the identifiers that a container's links have. */
#include "pipeline/icdd/search.h"

#include "base/lower_case.h"

enum {
    GLOBAL_ID_LENGTH = 22,
    UUID_DIGITS = 32
};

struct IcddWish {
    const char *field; /* without a prefix; may be NULL */
    bool may_be_id;
    Strings by_field;
    Strings by_id;
};

typedef struct WishList {
    IcddWish *wish;
    const struct WishList *next;
} WishList;

/* An object with an id. What is found within it stands for it. */
typedef struct Candidate {
    Text base;
    Text path;
} Candidate;

static void file_under(IcddSearch *search, Map *map, Text key, IcddWish *wish)
{
    void **slot = map_slot(map, key);
    WishList *item = ARENA_NEW(&search->arena, WishList);
    *item = (WishList){wish, *slot};
    *slot = item;
}

/* IFC writes the 128 bits of a UUID as 22 digits of 6 bits, of which the first has only 2. Absent if the text
 * is no UUID. */
static Text global_id_of(Arena *arena, Text uuid)
{
    static const char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
    char *id = arena_alloc(arena, GLOBAL_ID_LENGTH);
    size_t read = 0, written = 0;
    unsigned bits = 0, bit_count = 4;
    for (size_t i = 0; i < uuid.length; i++) {
        const char c = uuid.data[i];
        if (c == '-' || c == '{' || c == '}')
            continue;
        if (char_hex_value(c) < 0 || read == UUID_DIGITS)
            return NO_TEXT;
        read++;
        bits = bits << 4 | (unsigned)char_hex_value(c);
        bit_count += 4;
        if (bit_count >= 6) {
            bit_count -= 6;
            id[written++] = digits[bits >> bit_count];
            bits &= (1U << bit_count) - 1;
        }
    }
    return read == UUID_DIGITS ? (Text){id, written} : NO_TEXT;
}

const IcddWish *icdd_search_add(IcddSearch *search, Text value, const char *field)
{
    Arena *arena = &search->arena;
    IcddWish *wish = ARENA_NEW(arena, IcddWish);
    const Text name = text_after_last(text_of(field ? field : ""), ":#/@");
    wish->field = name.length ? arena_text(arena, name).data : NULL;
    /* The standard fixes no names, so tools write "gml:id", "TID", "GUID", "GlobalId" and others. */
    wish->may_be_id = !wish->field || text_ends_with(arena_lower_case(arena, name), "id");
    file_under(search, &search->by_value, value, wish);
    const Text global_id = global_id_of(arena, value);
    if (global_id.data)
        file_under(search, &search->by_value, global_id, wish);
    if (wish->may_be_id)
        file_under(search, &search->by_path, id_path(arena, value), wish);
    if (wish->may_be_id && text_starts_with(value, "#")) {
        file_under(search, &search->by_path, value, wish);
        file_under(search, &search->by_path, id_path(arena, text_from(value, 1)), wish);
    }
    return wish;
}

const Strings *icdd_wish_results(const IcddWish *wish)
{
    return wish->by_field.count ? &wish->by_field : &wish->by_id;
}

/* An object's values come together, so a repetition is the last result. */
static void add_result(IcddSearch *search, Strings *results, Candidate candidate)
{
    const char *last = results->count ? results->items[results->count - 1] : NULL;
    if (last && text_starts_with(text_of(last), candidate.base.data) &&
        text_is(candidate.path, last + candidate.base.length))
        return;
    ARRAY_PUSH(&search->arena, *results,
               arena_printf(&search->arena, "%s%.*s", candidate.base.data, (int)candidate.path.length,
                            candidate.path.data));
}

static void offer_id(IcddSearch *search, const Map *wishes, Text id, Candidate candidate)
{
    for (const WishList *item = map_get(wishes, id); item; item = item->next)
        if (item->wish->may_be_id)
            add_result(search, &item->wish->by_id, candidate);
}

static void offer_field(IcddSearch *search, Text name, Text value, Candidate candidate)
{
    for (const WishList *item = map_get(&search->by_value, value); item; item = item->next)
        if (item->wish->field && text_is_in_any_case(name, item->wish->field))
            add_result(search, &item->wish->by_field, candidate);
}

/* Without an EXPRESS schema it has only its position for a name. */
static bool is_global_id(const Value *value)
{
    const char *name = value->property->name;
    return value->text.length == GLOBAL_ID_LENGTH &&
           (string_is(name, "GlobalId") || string_is(name, "argument_1"));
}

/* The number of a STEP record counts only as "#12", because any number would find some record. */
static Text id_of(IcddSearch *search, const DataFile *file, Text path)
{
    if (file->is_gml || file->basket.length)
        return path;
    search->text.length = 0;
    buffer_add_char(&search->text, '#');
    buffer_add_text(&search->text, text_after_last(path, "~"));
    return buffer_text(&search->text);
}

/* The readers limit how deep objects nest, and so this recursion. */
static void search_values(IcddSearch *search, const DataFile *file, const Object *object, Candidate candidate)
{
    if (!text_contains(object->path, "/")) {
        candidate.path = object->path;
        offer_id(search, &search->by_path, id_of(search, file, object->path), candidate);
    }
    for (size_t i = 0; i < object->value_count; i++) {
        const Value *value = &object->values[i];
        if (value->kind == VALUE_OBJECT) {
            search_values(search, file, value->object, candidate);
        } else if (value->kind == VALUE_TEXT || value->kind == VALUE_KEY || value->kind == VALUE_IRI) {
            offer_field(search, text_of(value->property->name), text_trim(value->text), candidate);
            if (is_global_id(value))
                offer_id(search, &search->by_value, value->text, candidate);
        }
    }
}

/* GML's root comes last, and may be a feature. The other formats have a header, which is their first
 * collection. */
static void note_root(IcddSearch *search, Text base, const DataFile *file, const Object *object)
{
    const bool replaces_root =
        search->root_is_collection ? file->is_gml && object->collection : file->is_gml || object->collection;
    if (!replaces_root)
        return;
    search->root_is_collection = object->collection;
    search->root.length = 0;
    buffer_add_text(&search->root, base);
    buffer_add_text(&search->root, object->path);
}

void icdd_search_object(IcddSearch *search, Text base, const DataFile *file, const Object *object)
{
    if (object->deleted)
        return;
    note_root(search, base, file, object);
    if (search->by_value.count)
        search_values(search, file, object, (Candidate){base, object->path});
}

void icdd_search_geometry(IcddSearch *search, Text base, const GeometryNode *node)
{
    offer_id(search, &search->by_path, node->path, (Candidate){base, node->path});
}

void icdd_search_statement(void *user, const Statement *statement)
{
    IcddSearch *search = user;
    if (term_is_blank(statement->subject))
        return;
    search->text.length = 0;
    term_add_text(&search->text, statement->subject);
    const size_t length = search->text.length;
    term_add_text(&search->text, statement->predicate);
    const Text both = buffer_text(&search->text);
    const Candidate subject = {TEXT(""), {both.data, length}};
    offer_id(search, &search->by_value, subject.path, subject);
    offer_id(search, &search->by_value, text_after_last(subject.path, "#/"), subject);
    if (statement->object->kind == TERM_LITERAL)
        offer_field(search, text_after_last(text_from(both, length), "#/"), statement->object->text, subject);
}

void icdd_search_free(IcddSearch *search)
{
    map_free(&search->by_value);
    map_free(&search->by_path);
    buffer_free(&search->root);
    buffer_free(&search->text);
    arena_free(&search->arena);
}
