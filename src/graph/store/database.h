/* A store's file as an SQLite database: a table with the root, and a table of blocks. One thread uses a
 * Database at a time. Its first failure sticks, and the functions then do nothing and return false. */
#ifndef GRAPH_STORE_DATABASE_H
#define GRAPH_STORE_DATABASE_H

#include "graph/store/block.h"

/* The locks of io/shared_file.h. A reader holds the one with the number of its generation. */
enum {
    WRITER_LOCK = 0
};

typedef enum DatabaseUse {
    DATABASE_READ,
    DATABASE_CHANGE,
    DATABASE_CREATE /* in an empty file that nobody else reads yet */
} DatabaseUse;

typedef struct Database {
    struct sqlite3 *connection;
    struct sqlite3_stmt *select_block;
    struct sqlite3_stmt *insert_block;
    struct sqlite3_stmt *delete_block;
    DatabaseUse use;
    int descriptor;   /* of the same file, for locks; the caller owns it */
    Context *context; /* whose failure ends a wait; NULL once threads share the database */
    o2r_status status;
    Buffer failure; /* the message, which never changes once it is there */
    Buffer packed;
} Database;

/* Close it either way. */
bool database_open(Database *database, Context *context, const char *path, int descriptor, DatabaseUse use);
/* Undoes what was not committed. Takes a zeroed one. */
void database_close(Database *database);

/* Whether a reader would have to wait now. */
bool database_is_locked(const char *path);

/* These return false. */
bool database_fail(Database *database, o2r_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool database_fail_as_damaged(Database *database, const char *cause);
/* Reports the failure, if there is one. False if there is one, or the context has failed. */
bool database_check(const Database *database, Context *context, const char *path);

/* Begins a transaction. It checks the format version of a store, or makes the tables of a new one. */
bool database_begin(Database *database);
bool database_commit(Database *database);

/* Fills a zeroed root, which the caller frees either way. */
bool database_read_root(Root *root, Database *database);
bool database_write_root(Database *database, const Root *root);

/* Gives the bytes that were written, or fails. It needs no transaction. */
bool database_read_block(Buffer *bytes, Database *database, const BlockEntry *entry);
/* Fills in the entry's row, generation and checksum. */
bool database_write_block(BlockEntry *entry, Database *database, Root *root, Text bytes);
bool database_delete_block(Database *database, uint64_t row);

#endif
