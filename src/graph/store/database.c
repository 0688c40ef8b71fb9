/* All that the store asks of SQLite.
 *
 * The database has a rollback journal and no write-ahead log, so at rest it is one file, and reading it needs
 * no other. A reader holds SQLite's lock only while it fetches one block. A writer keeps its pages in memory
 * until it commits, so readers wait only for that. */
#include "graph/store/database.h"

#include "base/memory.h"
#include "graph/store.h"
#include "io/foreign.h"
#include "io/shared_file.h"

#include <errno.h>
#include <sqlite3.h>

enum {
    FORMAT_VERSION = 1,
    WAIT_STEP_MILLISECONDS = 5,
    COMMIT_MILLISECONDS = 1000, /* more than most commits take */
    MAX_WAIT_SECONDS = 120
};

static _Thread_local Context *reader_context;

/* The application id is "o2rs", which io/foreign.c looks for. Freed pages go back to the file system at
 * each commit. A draft needs no journal, because a failure discards all of it. */
static const char *const settings[] = {
    [DATABASE_READ] = "PRAGMA cell_size_check = ON; PRAGMA cache_size = 64;",
    [DATABASE_CHANGE] = "PRAGMA cell_size_check = ON; PRAGMA secure_delete = OFF; PRAGMA cache_spill = OFF;"
                        "PRAGMA synchronous = EXTRA;",
    [DATABASE_CREATE] =
        "PRAGMA page_size = 8192; PRAGMA journal_mode = OFF; PRAGMA auto_vacuum = FULL;"
        "PRAGMA synchronous = OFF; PRAGMA application_id = 0x6F327273; PRAGMA user_version = 1;"
        "CREATE TABLE root (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL);"
        "CREATE TABLE block (id INTEGER PRIMARY KEY, data BLOB NOT NULL);",
};

bool database_fail(Database *database, o2r_status status, const char *format, ...)
{
    if (database->status != O2R_OK)
        return false;
    database->status = status;
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&database->failure, format, arguments);
    va_end(arguments);
    buffer_text(&database->failure);
    return false;
}

bool database_fail_as_damaged(Database *database, const char *cause)
{
    return database_fail(database, O2R_BAD_INPUT, "the store is damaged (%s); " DAMAGED_STORE_ADVICE, cause);
}

bool database_check(const Database *database, Context *context, const char *path)
{
    if (!context_failed(context) && database->status != O2R_OK)
        report_error(context, database->status, (Place){path, 0}, "%s", database->failure.data);
    return !context_failed(context);
}

/* Our statements are fixed, so a plain error means that the file lacks what they name. */
static bool fail_with(Database *database, int code)
{
    const char *action = database->use == DATABASE_READ ? "read" : "write";
    const int cause = sqlite3_system_errno(database->connection);
    switch (code & 0xFF) {
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
    case SQLITE_ERROR:
    case SQLITE_CONSTRAINT:
    case SQLITE_TOOBIG:
        return database_fail_as_damaged(database, sqlite3_errmsg(database->connection));
    case SQLITE_BUSY:
        return database_fail(database, O2R_IO_ERROR,
                             "another program keeps the store locked; try again later");
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        return database_fail(database, O2R_IO_ERROR, "cannot %s the store: %s", action,
                             cause ? strerror(cause) : sqlite3_errstr(code));
    default:
        return database_fail(database, O2R_IO_ERROR, "cannot %s the store: %s", action,
                             code == SQLITE_FULL ? strerror(ENOSPC) : sqlite3_errstr(code));
    }
}

Context *store_file_set_reader(Context *context)
{
    Context *before = reader_context;
    reader_context = context;
    return before;
}

/* Giving up makes a shared database fail for all its readers, so each of them sits out an ordinary commit. */
static bool gives_up(const Database *database, int milliseconds)
{
    if (milliseconds >= MAX_WAIT_SECONDS * 1000)
        return true;
    if (database->context)
        return context_failed(database->context);
    return milliseconds >= COMMIT_MILLISECONDS && reader_context && context_failed(reader_context);
}

/* SQLite's busy handler: 1 to try again. */
static int wait_a_moment(void *user, int attempts)
{
    if (gives_up(user, attempts * WAIT_STEP_MILLISECONDS))
        return 0;
    sqlite3_sleep(WAIT_STEP_MILLISECONDS);
    return 1;
}

/* The file may come from anybody, so nothing in it is allowed to run. */
static int open_connection(sqlite3 **connection, Database *database, const char *path, int flags)
{
    /* SQLite gives some names a meaning, such as ":memory:" and "file:a". */
    Buffer plain_path = {0};
    buffer_printf(&plain_path, "%s%s", *path == '/' ? "" : "./", path);
    const int code = sqlite3_open_v2(buffer_text(&plain_path).data, connection,
                                     flags | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_EXRESCODE, NULL);
    buffer_free(&plain_path);
    if (!*connection)
        memory_exhausted();
    sqlite3_db_config(*connection, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(*connection, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(*connection, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_busy_handler(*connection, wait_a_moment, database);
    return code;
}

bool database_is_locked(const char *path)
{
    sqlite3 *connection = NULL;
    int code = open_connection(&connection, NULL, path, SQLITE_OPEN_READONLY);
    sqlite3_busy_handler(connection, NULL, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_exec(connection, "PRAGMA schema_version", NULL, NULL, NULL);
    sqlite3_close(connection);
    return code == SQLITE_BUSY;
}

/* A reader has met the journal of a load that did not finish, and cannot undo it through its own connection.
 * While a writer is there, the journal is left to it: SQLite's own locks are lost when any thread of the
 * writer's process closes the file, so a journal in use can look abandoned. True to try again. */
static bool recover(Database *database, int attempts)
{
    if (shared_file_is_locked(database->descriptor, WRITER_LOCK, WRITER_LOCK + 1))
        return wait_a_moment(database, attempts) || fail_with(database, SQLITE_BUSY);
    sqlite3 *connection = NULL;
    int code = open_connection(&connection, database, sqlite3_db_filename(database->connection, "main"),
                               SQLITE_OPEN_READWRITE);
    if (code == SQLITE_OK)
        code = sqlite3_exec(connection, "PRAGMA schema_version", NULL, NULL, NULL);
    sqlite3_close(connection);
    return code == SQLITE_OK ||
           database_fail(database, O2R_IO_ERROR,
                         "a load was interrupted, and undoing it needs write access to the store and its "
                         "folder; open it once as a user who has that");
}

/* Whether the outcome of a call means that it should be made again. Any failure is kept. */
static bool must_repeat(Database *database, int code, int attempts)
{
    if (code == SQLITE_READONLY_ROLLBACK && database->use == DATABASE_READ)
        return recover(database, attempts);
    if (code != SQLITE_OK && code != SQLITE_ROW && code != SQLITE_DONE)
        fail_with(database, code);
    return false;
}

static bool execute(Database *database, const char *sql)
{
    for (int attempts = 0; database->status == O2R_OK; attempts++)
        if (!must_repeat(database, sqlite3_exec(database->connection, sql, NULL, NULL, NULL), attempts))
            break;
    return database->status == O2R_OK;
}

/* Does nothing to a statement that is there already. */
static bool prepare(sqlite3_stmt **statement, Database *database, const char *sql)
{
    for (int attempts = 0; database->status == O2R_OK && !*statement; attempts++)
        must_repeat(database, sqlite3_prepare_v2(database->connection, sql, -1, statement, NULL), attempts);
    return database->status == O2R_OK;
}

/* True if there is a row. */
static bool step(Database *database, sqlite3_stmt *statement)
{
    for (int attempts = 0;; attempts++) {
        const int code = sqlite3_step(statement);
        if (!must_repeat(database, code, attempts))
            return code == SQLITE_ROW;
        sqlite3_reset(statement);
    }
}

static Text blob_at(sqlite3_stmt *statement, int column)
{
    const char *data = sqlite3_column_blob(statement, column);
    return data ? (Text){data, (size_t)sqlite3_column_bytes(statement, column)} : TEXT("");
}

bool database_open(Database *database, Context *context, const char *path, int descriptor, DatabaseUse use)
{
    *database = (Database){.use = use, .descriptor = descriptor, .context = context};
    const int code = open_connection(&database->connection, database, path,
                                     use == DATABASE_READ ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE);
    return code == SQLITE_OK ? execute(database, settings[use]) : fail_with(database, code);
}

void database_close(Database *database)
{
    sqlite3_finalize(database->select_block);
    sqlite3_finalize(database->insert_block);
    sqlite3_finalize(database->delete_block);
    sqlite3_close(database->connection);
    buffer_free(&database->failure);
    buffer_free(&database->packed);
    *database = (Database){0};
}

static bool check_version(Database *database)
{
    sqlite3_stmt *statement = NULL;
    const bool has_row = prepare(&statement, database, "PRAGMA user_version") && step(database, statement);
    const int version = has_row ? sqlite3_column_int(statement, 0) : 0;
    sqlite3_finalize(statement);
    if (version > FORMAT_VERSION)
        return database_fail(database, O2R_BAD_INPUT,
                             "the store has format version %d, and this release knows only version %d; use a "
                             "newer okstra2rdf",
                             version, FORMAT_VERSION);
    return version == FORMAT_VERSION || database_fail_as_damaged(database, "it has no format version");
}

bool database_begin(Database *database)
{
    return execute(database, database->use == DATABASE_READ ? "BEGIN" : "BEGIN IMMEDIATE") &&
           check_version(database);
}

bool database_commit(Database *database)
{
    return execute(database, "COMMIT");
}

static bool unpack(Buffer *bytes, Database *database, Text packed, int64_t checksum)
{
    if (block_checksum(packed) != checksum)
        return database_fail_as_damaged(database, "a checksum is wrong");
    return block_unpack(bytes, packed) || database_fail_as_damaged(database, "a block cannot be unpacked");
}

bool database_read_root(Root *root, Database *database)
{
    sqlite3_stmt *statement = NULL;
    Buffer bytes = {0};
    if (!prepare(&statement, database, "SELECT data, checksum FROM root WHERE id = 1") ||
        !step(database, statement))
        database_fail_as_damaged(database, "its root is missing");
    else if (unpack(&bytes, database, blob_at(statement, 0), sqlite3_column_int64(statement, 1)) &&
             !root_decode(root, buffer_text(&bytes)))
        database_fail_as_damaged(database, "its root is not valid");
    sqlite3_finalize(statement);
    buffer_free(&bytes);
    return database->status == O2R_OK;
}

/* Runs a statement whose second parameter is the packed bytes. */
static bool insert_packed(Database *database, sqlite3_stmt *statement, int64_t first_parameter)
{
    sqlite3_bind_int64(statement, 1, first_parameter);
    sqlite3_bind_blob64(statement, 2, database->packed.data, database->packed.length, SQLITE_STATIC);
    step(database, statement);
    sqlite3_reset(statement);
    return database->status == O2R_OK;
}

static bool pack(uint32_t *checksum, Database *database, Text bytes)
{
    if (bytes.length > MAX_BLOCK_BYTES)
        return database_fail(database, O2R_BAD_INPUT, "a store holds no term of more than %zu MB",
                             MAX_BLOCK_BYTES / 1000000);
    block_pack(&database->packed, bytes);
    *checksum = block_checksum(buffer_text(&database->packed));
    return true;
}

bool database_write_root(Database *database, const Root *root)
{
    sqlite3_stmt *statement = NULL;
    Buffer bytes = {0};
    uint32_t checksum = 0;
    root_encode(&bytes, root);
    if (pack(&checksum, database, buffer_text(&bytes)) &&
        prepare(&statement, database, "REPLACE INTO root (id, checksum, data) VALUES (1, ?, ?)"))
        insert_packed(database, statement, checksum);
    sqlite3_finalize(statement);
    buffer_free(&bytes);
    return database->status == O2R_OK;
}

bool database_read_block(Buffer *bytes, Database *database, const BlockEntry *entry)
{
    if (!prepare(&database->select_block, database, "SELECT data FROM block WHERE id = ?"))
        return false;
    sqlite3_stmt *statement = database->select_block;
    sqlite3_bind_int64(statement, 1, (int64_t)entry->row);
    if (step(database, statement))
        unpack(bytes, database, blob_at(statement, 0), entry->checksum);
    else
        database_fail_as_damaged(database, "a block is missing");
    sqlite3_reset(statement);
    return database->status == O2R_OK;
}

bool database_write_block(BlockEntry *entry, Database *database, Root *root, Text bytes)
{
    root->last_row++;
    entry->row = root->last_row;
    entry->generation = root->generation;
    if (!pack(&entry->checksum, database, bytes))
        return false;
    /* SQLite holds it until the commit. */
    if (database->use == DATABASE_CHANGE)
        memory_count_foreign(database->packed.length);
    return prepare(&database->insert_block, database, "INSERT INTO block (id, data) VALUES (?, ?)") &&
           insert_packed(database, database->insert_block, (int64_t)entry->row);
}

bool database_delete_block(Database *database, uint64_t row)
{
    if (!prepare(&database->delete_block, database, "DELETE FROM block WHERE id = ?"))
        return false;
    sqlite3_bind_int64(database->delete_block, 1, (int64_t)row);
    step(database, database->delete_block);
    sqlite3_reset(database->delete_block);
    return database->status == O2R_OK;
}
