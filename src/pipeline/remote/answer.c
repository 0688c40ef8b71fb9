/* Tells what kind of document a server has answered with. */
#include "base/memory.h"
#include "pipeline/remote/fetch.h"
#include "xml/sniff.h"

static DocumentKind kind_of(const Sniff *sniff)
{
    static const struct {
        const char *root;
        DocumentKind kind;
    } kinds[] = {
        {"FeatureCollection", DOCUMENT_COLLECTION},        {"SimpleFeatureCollection", DOCUMENT_COLLECTION},
        {"WFS_Capabilities", DOCUMENT_CAPABILITIES},       {"ExceptionReport", DOCUMENT_ERROR_REPORT},
        {"ServiceExceptionReport", DOCUMENT_ERROR_REPORT}, {"html", DOCUMENT_WEB_PAGE}};
    for (size_t i = 0; sniff->xml.name && i < COUNT_OF(kinds); i++)
        if (text_is_in_any_case(text_of(sniff->xml.name), kinds[i].root))
            return kinds[i].kind;
    static const char html_start[] = "<!doctype html";
    const Text head = text_trim(sniff->head);
    const bool is_html = text_is_in_any_case(text_cut(head, strlen(html_start)), html_start);
    return is_html || head.length == 0 ? DOCUMENT_WEB_PAGE : DOCUMENT_FILE;
}

DocumentKind fetch_answer_kind(Fetch *fetch)
{
    Arena arena = {0};
    Input *input = download_open_answer(&fetch->download);
    const Sniff sniff = input ? sniff_input(&arena, input) : (Sniff){0};
    const DocumentKind kind = kind_of(&sniff);
    input_close(input);
    arena_free(&arena);
    return kind;
}

PageSurvey fetch_survey_answer(Fetch *fetch, Arena *arena, const PageRegister *objects)
{
    Input *input = download_open_answer(&fetch->download);
    PageSurvey page = {0};
    if (input)
        page = gml_survey_page(arena, fetch->context, input, objects);
    input_close(input);
    if (page.service_error)
        page.service_error = http_without_secrets(fetch->download.client, arena, page.service_error);
    return page;
}

const char *fetch_describe_answer(Fetch *fetch)
{
    const DocumentKind kind = fetch_answer_kind(fetch);
    if (fetch->download.answer_size == 0)
        return "the answer is empty";
    if (kind == DOCUMENT_WEB_PAGE)
        return "the answer is a web page, and no data";
    const char *words =
        kind == DOCUMENT_ERROR_REPORT ? fetch_survey_answer(fetch, &fetch->arena, NULL).service_error : NULL;
    return words ? arena_printf(&fetch->arena, "the service reports an error: %s", words)
                 : "the answer is not the kind of document that was asked for";
}
