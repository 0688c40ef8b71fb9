#include "base/zip.h"

#include "base/encoding.h"
#include "base/input.h"
#include "base/memory.h"
#include "base/path.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <iconv.h>
#include <locale.h>
#include <stdlib.h>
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
    const int64_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? zip->offset : zip->size;
    if (offset < -origin || offset > zip->size - origin)
        return ARCHIVE_FATAL;
    return zip->offset = origin + offset;
}

static bool refuse(Zip *zip, const char *cause)
{
    return report_error(zip->context, O2R_BAD_INPUT, (Place){zip->name, 0},
                        "the zip archive is cut off or damaged: %s", cause ? cause : "cannot read it");
}

Zip *zip_open(Context *context, int descriptor, const char *name)
{
    Zip *zip = memory_zeroed(1, sizeof *zip);
    struct stat status;
    zip->context = context;
    zip->name = name;
    zip->descriptor = descriptor;
    zip->size = fstat(descriptor, &status) == 0 ? status.st_size : 0;
    zip->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    zip->archive = archive_read_new();
    if (!zip->archive)
        memory_exhausted();
    archive_read_support_format_zip_seekable(zip->archive);
    archive_read_set_seek_callback(zip->archive, on_seek);
    if (archive_read_open(zip->archive, zip, NULL, on_read, NULL) == ARCHIVE_OK)
        return zip;
    refuse(zip, "it has no directory at its end");
    zip_close(zip);
    return NULL;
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
    free(zip);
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
