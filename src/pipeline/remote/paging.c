/* Fetches the pages of one answer of a WFS to its end, and checks that together they hold each member once.
 *
 * The next page is the one that `next` names on the same server, or else the one at the next STARTINDEX. The
 * result ends with the total that the service states, with the last link, or with an empty page. A page that
 * is shorter than was asked for says nothing, because the server may have a limit of its own. */
#include "base/number.h"
#include "http/url.h"
#include "io/clock.h"
#include "pipeline/remote/fetch.h"

#include <inttypes.h>
#include <math.h>
#include <strings.h>

enum {
    MAX_EMPTY_PAGES = 3, /* in a row; some servers name a next page for ever */
    MAX_CUT_RETRIES = 2  /* of a page that may as well be malformed as cut off */
};

typedef struct Pager {
    Fetch *fetch;
    const char *request; /* NULL where the pages can be reached only by their links */
    const char *type;    /* may be NULL */
    uint64_t position;   /* the index of the next member */
    double total;        /* NAN while it is not known */
    bool ignores_totals;
    bool has_followed_link;
    bool has_noted_other_server;
    uint64_t first_position;
    uint64_t empty_pages; /* in a row */
    IdIndex sightings;
    Map page_hashes;

    /* The page at hand. */
    uint64_t number;
    Arena arena;
    const char *url;
    const char *name;
    PageSurvey page;
} Pager;

static Place place_of(const Pager *pager, uint64_t line)
{
    return (Place){pager->name, line};
}

static void begin_page(Pager *pager, const char *url)
{
    Arena earlier = pager->arena;
    Fetched *result = pager->fetch->result;
    pager->arena = (Arena){0};
    pager->url = arena_string(&pager->arena, url);
    arena_free(&earlier);
    pager->number++;
    pager->name = arena_printf(&result->arena, "%s (%s%spage %" PRIu64 ")", result->name,
                               pager->type ? pager->type : "", pager->type ? ", " : "", pager->number);
}

static void survey_page(Pager *pager)
{
    const PageRegister objects = {pager->number, &pager->sightings, &pager->fetch->result->objects.ids};
    pager->page = fetch_survey_answer(pager->fetch, &pager->arena, &objects);
}

/* The answer to a user's own request may be data that is no collection, as that to GetFeatureById is. It is
 * kept as a plain file. */
static void take_other_document(const Pager *pager)
{
    Fetch *fetch = pager->fetch;
    if (pager->number == 1 && !pager->type && fetch_answer_kind(fetch) == DOCUMENT_FILE)
        download_keep_answer(&fetch->download);
    else
        report_error(fetch->context, O2R_BAD_INPUT, place_of(pager, 0), "%s", fetch_describe_answer(fetch));
}

/* False unless a collection has arrived. */
static bool fetch_page(Pager *pager)
{
    Fetch *fetch = pager->fetch;
    Download *download = &fetch->download;
    for (unsigned attempt = 0;; attempt++) {
        if (!download_try(download, pager->url, pager->name))
            return download_report(download);
        survey_page(pager);
        if (context_failed(fetch->context))
            return false;
        if (!pager->page.has_collection) {
            take_other_document(pager);
            return false;
        }
        if (!pager->page.fault || !download_may_be_cut(download) || attempt == MAX_CUT_RETRIES ||
            attempt == download->retries)
            return true;
        const double wait = http_backoff_seconds(attempt);
        report(fetch->context, O2R_NOTE, place_of(pager, pager->page.line), "%s; trying again in %g s",
               pager->page.fault, wait);
        clock_wait_until(fetch->context, clock_seconds() + wait);
    }
}

static bool check_soundness(const Pager *pager)
{
    Context *context = pager->fetch->context;
    const PageSurvey *page = &pager->page;
    const Place place = place_of(pager, page->line);
    if (page->service_error)
        return report_error(context, O2R_BAD_INPUT, place, "the service cut its answer short: %s",
                            page->service_error);
    if (page->fault)
        return report_error(context, O2R_BAD_INPUT, place, "%s", page->fault);
    /* deegree states 0, because it writes the number before it knows it. */
    if (page->returned > 0 && page->returned != (double)page->members)
        return report_error(context, O2R_BAD_INPUT, place,
                            "the count does not add up: the page states %.0f objects, and holds %" PRIu64,
                            page->returned, page->members);
    return true;
}

static bool check_is_new(Pager *pager)
{
    Context *context = pager->fetch->context;
    const PageSurvey *page = &pager->page;
    if (page->members && !map_add(&pager->page_hashes, KEY_OF(page->hash)))
        return report_error(context, O2R_BAD_INPUT, place_of(pager, 0),
                            "the service has repeated an earlier page, so it does not page as it should");
    if (page->repeated_id)
        return report_error(
            context, O2R_BAD_INPUT, place_of(pager, 0),
            "the service has repeated \"%s\" from an earlier page, so other objects may be "
            "missing; its data has changed, or its order is not fixed (add SORTBY to the URL)",
            page->repeated_id);
    return true;
}

static bool report_wrong_total(const Pager *pager)
{
    return report_error(pager->fetch->context, O2R_BAD_INPUT, place_of(pager, 0),
                        "the count does not add up: the service states %.0f objects (numberMatched), and its "
                        "pages end after %" PRIu64,
                        pager->total, pager->position);
}

/* An empty page beyond the end may state any total. */
static bool count_page(Pager *pager)
{
    const PageSurvey *page = &pager->page;
    pager->position += page->members;
    pager->empty_pages = page->members ? 0 : pager->empty_pages + 1;
    const bool states_total = !isnan(page->matched) && (page->members || pager->number == 1);
    if (states_total && !pager->ignores_totals) {
        if (!isnan(pager->total) && pager->total != page->matched)
            return report_error(pager->fetch->context, O2R_BAD_INPUT, place_of(pager, 0),
                                "the count does not add up: the service states %.0f objects (numberMatched), "
                                "and stated %.0f before; its data may have changed",
                                page->matched, pager->total);
        pager->total = page->matched;
    }
    return page->members && (double)pager->position > pager->total ? report_wrong_total(pager) : true;
}

static void keep_page(Pager *pager)
{
    Fetched *result = pager->fetch->result;
    Download *download = &pager->fetch->download;
    const FetchedPage page = {pager->name, download_keep_answer(download), pager->number == 1};
    ARRAY_PUSH(&result->arena, result->pages, page);
    /* The rest is estimated by this page. A total that is absurd or not known gives no estimate. */
    const double rest = (pager->total - (double)pager->position) / fmax((double)pager->page.members, 1);
    const double size = (double)download->kept_size + rest * (double)page.part.size;
    download->expected_size = size > 0 && size < (double)UINT32_MAX * UINT16_MAX ? (uint64_t)size : 0;
}

static bool take_page(Pager *pager)
{
    if (!check_soundness(pager) || !check_is_new(pager) || !count_page(pager))
        return false;
    if (pager->page.members || pager->number == 1)
        keep_page(pager);
    return true;
}

/* NULL unless the page names a next one on the user's server. A proxy may have taken a key out of the URL, so
 * the link gets the user's own parameters back. */
static const char *own_link(Pager *pager)
{
    Arena *arena = &pager->arena;
    if (!pager->page.next)
        return NULL;
    const Address link = http_resolve(arena, pager->url, pager->page.next);
    if (strcasecmp(link.server, http_resolve(arena, pager->fetch->url, NULL).server) != 0)
        return NULL;
    return request_with_vendor_parameters(arena, link.whole, pager->fetch->url);
}

static const char *request_at_position(Pager *pager)
{
    return url_with(&pager->arena, pager->request, "STARTINDEX",
                    arena_printf(&pager->arena, "%" PRIu64, pager->position));
}

/* What a request for the member after the last one shows. */
typedef enum Outlook {
    OUTLOOK_NOTHING,
    OUTLOOK_MORE,
    OUTLOOK_START, /* the server ignores STARTINDEX */
    OUTLOOK_UNCLEAR
} Outlook;

/* False unless it gives a sound collection. That is not kept, and a failure is not reported. */
static bool ask(PageSurvey *answer, Pager *pager, const char *url)
{
    Fetch *fetch = pager->fetch;
    if (!download_try(&fetch->download, url, pager->name))
        return false;
    *answer = fetch_survey_answer(fetch, &pager->arena, NULL);
    return answer->has_collection && !answer->fault && !answer->service_error;
}

static Outlook look_beyond(Pager *pager, const char *url)
{
    PageSurvey answer;
    if (!ask(&answer, pager, url))
        return OUTLOOK_UNCLEAR;
    if (answer.members == 0)
        return OUTLOOK_NOTHING;
    return answer.first_hash == pager->page.first_hash ? OUTLOOK_START : OUTLOOK_MORE;
}

/* Asking for one member spares a second copy of everything from a server that ignores STARTINDEX. */
static Outlook look_beyond_first_page(Pager *pager)
{
    return look_beyond(pager, request_with_count(&pager->arena, request_at_position(pager), 1));
}

/* For a server that cannot page, which WFS 1.1 does not demand. Its one answer may be all that there is, or
 * all that its limit allows. That limit may cap its count too. */
static void check_only_page(Pager *pager)
{
    Fetch *fetch = pager->fetch;
    Arena *arena = &pager->arena;
    PageSurvey hits;
    const char *request = url_with(arena, request_with_count(arena, pager->request, 0), "RESULTTYPE", "hits");
    double count = NAN;
    if (ask(&hits, pager, request) && hits.members == 0)
        count = isnan(hits.matched) ? hits.returned : hits.matched;
    const bool is_at_limit = fetch_capabilities(fetch) && fetch->capabilities.limit == pager->page.members;
    if (count == (double)pager->position && !is_at_limit)
        report(fetch->context, O2R_NOTE, place_of(pager, 0),
               "the service cannot page, but it counts only the %.0f objects that it has sent", count);
    else
        report_error(fetch->context, O2R_BAD_INPUT, place_of(pager, 0),
                     "the service ignores STARTINDEX and has repeated this page, so objects after the first "
                     "%" PRIu64
                     " cannot be fetched; ask for larger pages, or choose fewer objects with --bbox",
                     pager->page.members);
}

/* For a page that names no next one. After an unclear outlook, the next request gives the error. */
static bool is_last_without_total(Pager *pager)
{
    if (pager->has_followed_link)
        return true;
    if (pager->number > 1 || pager->ignores_totals)
        return false;
    const Outlook outlook = look_beyond_first_page(pager);
    if (outlook == OUTLOOK_START)
        check_only_page(pager);
    return outlook == OUTLOOK_NOTHING || outlook == OUTLOOK_START;
}

/* Once the stated total is reached. Some servers count no further than one page holds, and others name a next
 * page that is empty. All that was promised is there, so a request that fails is not repeated. */
static bool goes_beyond_total(Pager *pager, const char *link)
{
    Download *download = &pager->fetch->download;
    const unsigned retries = download->retries;
    Outlook outlook = OUTLOOK_NOTHING;
    download->retries = 0;
    if (link)
        outlook = look_beyond(pager, link);
    else if (pager->number == 1 && pager->request)
        outlook = look_beyond_first_page(pager);
    download->retries = retries;
    if (outlook != OUTLOOK_MORE)
        return false;
    if (pager->number > 1)
        return report_error(pager->fetch->context, O2R_BAD_INPUT, place_of(pager, 0),
                            "the count does not add up: the service states %.0f objects (numberMatched), and "
                            "has more pages after these",
                            pager->total);
    report(pager->fetch->context, O2R_NOTE, place_of(pager, 0),
           "the service counts only the objects of one page (numberMatched), so its total is not checked");
    pager->ignores_totals = true;
    pager->total = NAN;
    return true;
}

static void note_other_server(Pager *pager)
{
    Context *context = pager->fetch->context;
    const char *server = http_resolve(&pager->arena, pager->url, pager->page.next).server;
    server = *server ? server : "its link is no URL";
    if (!pager->request)
        report_error(context, O2R_BAD_INPUT, place_of(pager, 0),
                     "the next page is on another server (%s), which is not asked", server);
    else if (!pager->has_noted_other_server)
        report(context, O2R_NOTE, place_of(pager, 0),
               "the next page is on another server (%s), which is not asked; this one is paged by index",
               server);
    pager->has_noted_other_server = true;
}

/* NULL at the end, and after an error. */
static const char *following_page(Pager *pager)
{
    const PageSurvey *page = &pager->page;
    const char *link = own_link(pager);
    if ((double)pager->position >= pager->total && (page->members == 0 || !goes_beyond_total(pager, link)))
        return NULL;
    if (link && pager->empty_pages < MAX_EMPTY_PAGES) {
        pager->has_followed_link = true;
        return link;
    }
    if (page->members == 0)
        return NULL;
    if (page->next)
        note_other_server(pager);
    else if (isnan(pager->total) && is_last_without_total(pager))
        return NULL;
    return pager->request ? request_at_position(pager) : NULL;
}

/* Starts with the first page, which is fetched and surveyed. */
static void follow_pages(Pager *pager)
{
    Context *context = pager->fetch->context;
    while (take_page(pager)) {
        const char *url = following_page(pager);
        if (!url || context_failed(context))
            break;
        begin_page(pager, url);
        if (!fetch_page(pager))
            break;
    }
    if (context_failed(context))
        return;
    if ((double)pager->position < pager->total)
        report_wrong_total(pager);
    else if (pager->position == pager->first_position)
        report(context, O2R_NOTE, place_of(pager, 0), "no object matches the request%s",
               pager->fetch->box ? "; note that --bbox has the easting or longitude first" : "");
}

static void pager_begin(Pager *pager, Fetch *fetch, const char *url, const char *type)
{
    uint32_t start;
    if (!number_parse_unsigned(&start, url_parameter(text_of(url), "STARTINDEX")))
        start = 0;
    *pager = (Pager){.fetch = fetch, .type = type, .position = start, .total = NAN, .first_position = start};
    fetch->download.expected_size = 0;
    gml_sightings_init(&pager->sightings, fetch->context);
    begin_page(pager, url);
}

static void pager_free(Pager *pager)
{
    id_index_free(&pager->sightings);
    map_free(&pager->page_hashes);
    arena_free(&pager->arena);
}

void paging_fetch_request(Fetch *fetch, const char *request, const char *type)
{
    const uint32_t own_count = request_count(request);
    const uint32_t count = fetch->options->page_size ? fetch->options->page_size : own_count;
    if (own_count && count == own_count && fetch->result->pages.count == 0)
        report(fetch->context, O2R_NOTE, (Place){fetch->result->name, 0},
               "the URL's count of %" PRIu32 " is the size of a page; all pages are fetched", count);
    if (count)
        request = request_with_count(&fetch->arena, request, count);
    Pager pager;
    pager_begin(&pager, fetch, request, type);
    pager.request = request;
    if (fetch_page(&pager))
        follow_pages(&pager);
    pager_free(&pager);
}

bool paging_follow_links(Fetch *fetch)
{
    Pager pager;
    pager_begin(&pager, fetch, fetch->url, NULL);
    survey_page(&pager);
    const bool has_link = own_link(&pager) != NULL;
    if (has_link)
        follow_pages(&pager);
    pager_free(&pager);
    return has_link;
}
