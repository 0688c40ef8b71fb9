/* File formats that users have but that we do not read, so that a message can name them and the way out. */
#ifndef IO_FOREIGN_H
#define IO_FOREIGN_H

#include "base/arena.h"

typedef struct ForeignFormat {
    const char *name; /* with its article: "a GeoPackage" */
    const char *way_out;
    bool is_written_too; /* so a file of this format may be earlier output */
} ForeignFormat;

/* Our own store is no stream of bytes, so it is refused wherever one is read. See graph/store.h. */
extern const ForeignFormat foreign_store;

/* A file that has a store's extension, but not its header. */
#define DAMAGED_STORE "no store, or a damaged one"
#define DAMAGED_STORE_ADVICE "restore a copy, or load the data into a new store"

bool foreign_is_named_like_store(const char *path);

/* NULL for any other file. `xml_root` is the name of the root element, or NULL. Text formats are known by
 * their extension alone, so ask the readers first. */
const ForeignFormat *foreign_format_of(const char *path, Text head, const char *xml_root);
/* Only the formats that their first bytes give away, which no reader of ours could take. */
const ForeignFormat *foreign_binary_format_of(Text head);
/* The message for such a file. */
const char *foreign_refusal(Arena *arena, const ForeignFormat *format);

#endif
