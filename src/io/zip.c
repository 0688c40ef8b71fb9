/* Reads zip archives through libarchive, with an index so that each entry can be opened directly. */
#include "io/zip.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "io/input.h"
#include "io/path.h"
#include "io/state.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <locale.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_ENTRIES = 10000
};

struct Zip {
    Context *context;
    const char *name;
    int descriptor;
    int64_t offset;
    int64_t size;
    struct archive *archive;
    locale_t utf8;
    size_t entry_count;
    uint64_t declared; /* the sum of the sizes that the entries so far claim */
    uint64_t left;     /* of the current entry's claim */
    uint64_t packed;
    Arena arena;
    char block[32 * 1024];
};

bool zip_recognises(Text head)
{
    return text_starts_with(head, "PK\3\4") || text_starts_with(head, "PK\5\6");
}

/* By offset, because several readers may share one open file. */
static la_ssize_t on_read(struct archive *archive, void *user, const void **block)
{
    Zip *zip = user;
    const ssize_t length = pread(zip->descriptor, zip->block, sizeof zip->block, zip->offset);
    if (length < 0) {
        archive_set_error(archive, errno, "%s", strerror(errno));
        return ARCHIVE_FATAL;
    }
    zip->offset += length;
    zip->packed += (uint64_t)length;
    *block = zip->block;
    return length;
}

static la_int64_t on_seek(struct archive *archive, void *user, la_int64_t offset, int whence)
{
    (void)archive;
    Zip *zip = user;
    int64_t origin = 0;
    if (whence == SEEK_CUR)
        origin = zip->offset;
    else if (whence == SEEK_END)
        origin = zip->size;
    if (offset < -origin || offset > zip->size - origin)
        return ARCHIVE_FATAL;
    zip->offset = origin + offset;
    return zip->offset;
}

static bool refuse(Zip *zip, const char *cause)
{
    return report_error(zip->context, O2R_BAD_INPUT, (Place){zip->name, 0},
                        "the zip archive is cut off or damaged: %s", cause ? cause : "cannot read it");
}

/* The whole archive by its directory, or the one file whose header is at `start`. */
static Zip *open_at(Context *context, int descriptor, const char *name, const int64_t *start)
{
    Zip *zip = memory_zeroed(1, sizeof *zip);
    struct stat status;
    zip->context = context;
    zip->name = name;
    zip->descriptor = descriptor;
    zip->offset = start ? *start : 0;
    zip->size = fstat(descriptor, &status) == 0 ? status.st_size : 0;
    zip->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    zip->archive = archive_read_new();
    if (!zip->archive)
        memory_exhausted();
    if (start) {
        archive_read_support_format_zip_streamable(zip->archive);
    } else {
        archive_read_support_format_zip_seekable(zip->archive);
        archive_read_set_seek_callback(zip->archive, on_seek);
    }
    if (archive_read_open(zip->archive, zip, NULL, on_read, NULL) == ARCHIVE_OK)
        return zip;
    refuse(zip, "it has no directory at its end");
    zip_close(zip);
    return NULL;
}

Zip *zip_open(Context *context, int descriptor, const char *name)
{
    return open_at(context, descriptor, name, NULL);
}

void zip_close(Zip *zip)
{
    if (!zip)
        return;
    archive_read_free(zip->archive);
    if (zip->utf8)
        freelocale(zip->utf8);
    close(zip->descriptor);
    arena_free(&zip->arena);
    memory_free(zip);
}

void zip_use_context(Zip *zip, Context *context)
{
    zip->context = context;
}

/* Windows writes names in the DOS code page, and does not say so. */
static Text decode_name(Arena *arena, Text name)
{
    if (encoding_utf8_length(name) == name.length)
        return name;
    iconv_t decoder = iconv_open("UTF-8", "CP850");
    if ((intptr_t)decoder == -1)
        return name;
    char *from = memcpy(arena_alloc(arena, name.length), name.data, name.length);
    size_t room = 3 * name.length;
    char *const start = arena_alloc(arena, room);
    char *to = start;
    iconv(decoder, &from, &name.length, &to, &room);
    iconv_close(decoder);
    return (Text){start, (size_t)(to - start)};
}

static bool within_limits(Zip *zip)
{
    const Place place = {zip->name, 0};
    if (++zip->entry_count > MAX_ENTRIES)
        return report_error(zip->context, O2R_BAD_INPUT, place, "the archive has more than %d entries",
                            MAX_ENTRIES);
    /* Entries may overlap, so the whole is limited as well as each one. */
    zip->declared += zip->left < UINT64_MAX - zip->declared ? zip->left : UINT64_MAX - zip->declared;
    return input_check_expansion(zip->context, zip->name, (uint64_t)zip->size, zip->declared);
}

const char *zip_next(Zip *zip)
{
    const char *name = NULL;
    /* libarchive gives names in the thread's locale, and none where they do not fit it. */
    const locale_t outer = uselocale(zip->utf8);
    while (!name && !context_failed(zip->context)) {
        struct archive_entry *entry = NULL;
        const int status = archive_read_next_header(zip->archive, &entry);
        if (status == ARCHIVE_EOF)
            break;
        if (status < ARCHIVE_WARN || !archive_entry_pathname(entry)) {
            refuse(zip, archive_error_string(zip->archive));
            break;
        }
        zip->left = (uint64_t)archive_entry_size(entry);
        zip->packed = 0;
        arena_reset(&zip->arena);
        if (within_limits(zip) && archive_entry_filetype(entry) == AE_IFREG)
            name =
                path_normalise(&zip->arena, decode_name(&zip->arena, text_of(archive_entry_pathname(entry))));
    }
    uselocale(outer);
    return name;
}

/* libarchive tells only where the current file's data starts, which is where its header ends. A header has a
 * fixed part, with the lengths of the name and the extra field at bytes 26 and 28. So this looks back for a
 * signature whose lengths lead exactly to the data. -1 if there is none. */
static int64_t find_header(Zip *zip)
{
    enum {
        FIXED_PART = 30,
        USUAL_ROOM = 1024
    };
    unsigned char bytes[USUAL_ROOM];
    const int64_t end = archive_filter_bytes(zip->archive, 0);
    const size_t size = end < USUAL_ROOM ? (size_t)end : USUAL_ROOM;
    if (pread(zip->descriptor, bytes, size, end - (int64_t)size) != (ssize_t)size)
        return -1;
    for (size_t length = FIXED_PART; length <= size; length++) {
        const unsigned char *header = bytes + size - length;
        const size_t name_and_extra = ((size_t)header[27] + header[29]) * 256 + header[26] + header[28];
        if (memcmp(header, "PK\3\4", 4) == 0 && FIXED_PART + name_and_extra == length)
            return end - (int64_t)length;
    }
    return -1;
}

typedef struct Location {
    int64_t header; /* -1 where it must be searched for */
    uint64_t size;
} Location;

static Location **location_of(Context *context, const struct stat *archive, const char *entry)
{
    Buffer key = {0};
    const int64_t identity[] = {(int64_t)archive->st_dev, (int64_t)archive->st_ino, archive->st_ctim.tv_sec,
                                archive->st_ctim.tv_nsec};
    buffer_add_text(&key, KEY_OF(identity));
    buffer_add_string(&key, entry);
    void **slot = map_slot(&io_state(context)->zip_entries, buffer_text(&key));
    buffer_free(&key);
    return (Location **)slot;
}

/* libarchive can only walk an archive, which for each of its files would take quadratic time. */
static void index_entries(Context *context, int descriptor, const char *name, const struct stat *archive)
{
    Zip *zip = zip_open(context, fcntl(descriptor, F_DUPFD_CLOEXEC, 0), name);
    for (const char *entry; zip && (entry = zip_next(zip));) {
        Location **slot = location_of(context, archive, entry);
        if (*slot)
            continue;
        *slot = ARENA_NEW(&io_state(context)->zip_arena, Location);
        **slot = (Location){find_header(zip), zip->left};
    }
    zip_close(zip);
    *location_of(context, archive, "/") = ARENA_NEW(&io_state(context)->zip_arena, Location);
}

Zip *zip_open_entry(Context *context, int descriptor, const char *name, const char *entry)
{
    struct stat archive = {0};
    fstat(descriptor, &archive);
    if (!*location_of(context, &archive, "/"))
        index_entries(context, descriptor, name, &archive);
    const Location *location = *location_of(context, &archive, entry);
    if (!location || context_failed(context)) {
        close(descriptor);
        return NULL;
    }
    const bool direct = location->header >= 0;
    Zip *zip = open_at(context, descriptor, name, direct ? &location->header : NULL);
    const char *found = NULL;
    while (zip && (found = zip_next(zip)) && !direct && !string_is(found, entry))
        continue;
    if (found) {
        zip->left = location->size;
        return zip;
    }
    zip_close(zip);
    return NULL;
}

ssize_t zip_read(Zip *zip, char *bytes, size_t size)
{
    const la_ssize_t length = archive_read_data(zip->archive, bytes, size);
    if (length >= 0 && (uint64_t)length <= zip->left) {
        zip->left -= (uint64_t)length;
        return length;
    }
    refuse(zip, length < 0 ? archive_error_string(zip->archive) : "an entry is larger than it claims");
    return -1;
}

uint64_t zip_packed_size(const Zip *zip)
{
    return zip->packed + sizeof zip->block;
}
