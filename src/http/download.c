/* Writes the answers of a server to a temporary file, and reports the progress. */
#include "http/download.h"

#include "io/file.h"
#include "io/output.h"
#include "io/spill.h"

bool download_drop_answer(Download *download)
{
    download->answer_size = 0;
    return file_shorten(download->descriptor, download->kept_size) ||
           report_temporary_failure(download->context);
}

static bool restart(void *user)
{
    return download_drop_answer(user);
}

/* Of the whole file; 0 where it is not known. */
static uint64_t expected_size(const Download *download)
{
    const uint64_t expected =
        download->kept_size ? download->expected_size : http_announced_size(download->client);
    return expected >= download->kept_size + download->answer_size ? expected : 0;
}

static void report_progress(const Download *download)
{
    const Context *context = download->context;
    if (context->on_progress)
        context->on_progress(context->progress_user, download->request.name,
                             download->kept_size + download->answer_size, expected_size(download));
}

/* Always false. */
static bool report_no_room(const Download *download)
{
    const double megabyte = 1e6;
    const uint64_t size = download->kept_size + download->answer_size;
    const uint64_t expected = expected_size(download);
    report_temporary_failure(download->context);
    report(download->context, O2R_NOTE, (Place){download->request.name, 0},
           "all that is fetched waits in that file until it is checked, which takes %s %.0f MB",
           expected ? "about" : "more than", (double)(expected ? expected : size) / megabyte);
    return false;
}

static bool receive(void *user, Text bytes)
{
    Download *download = user;
    download->answer_size += bytes.length;
    if (!input_check_expansion(download->context, download->request.name,
                               http_received_size(download->client), download->answer_size))
        return false;
    if (!write_fully(download->descriptor, bytes))
        return report_no_room(download);
    report_progress(download);
    return true;
}

bool download_try(Download *download, const char *url, const char *name)
{
    download->request = (HttpRequest){.action = "fetch it",
                                      .url = url,
                                      .name = name,
                                      .receive = receive,
                                      .restart = restart,
                                      .user = download,
                                      .time_limit = download->time_limit,
                                      .retries = download->retries};
    return http_try(download->client, &download->request);
}

bool download_report(Download *download)
{
    return http_report(download->client, &download->request);
}

bool download_may_be_cut(Download *download)
{
    return !http_header(download->client, "Content-Length") &&
           !http_header(download->client, "Transfer-Encoding");
}

static FilePart last_answer(const Download *download)
{
    return (FilePart){download->descriptor, download->kept_size, download->answer_size};
}

Input *download_open_answer(Download *download)
{
    return input_open_part(download->context, last_answer(download), download->request.name, NULL);
}

FilePart download_keep_answer(Download *download)
{
    const FilePart part = last_answer(download);
    download->kept_size += download->answer_size;
    download->answer_size = 0;
    return part;
}
