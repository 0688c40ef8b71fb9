/* The functions that test RDF terms, take them apart and make them. */
#include "base/iri_reference.h"
#include "base/language_tag.h"
#include "sparql/functions/families.h"
#include "sparql/functions/strings.h"
#include "sparql/functions/xsd.h"

static bool evaluate_has_type(Operand *result, const Call *call)
{
    *result = operand_boolean(call->arguments[0].type == (OperandType)call->function->variant);
    return true;
}

static bool evaluate_is_literal(Operand *result, const Call *call)
{
    *result = operand_boolean(operand_is_literal(&call->arguments[0]));
    return true;
}

static bool evaluate_is_numeric(Operand *result, const Call *call)
{
    *result = operand_boolean(operand_is_number(&call->arguments[0]));
    return true;
}

static bool evaluate_text(Operand *result, const Call *call)
{
    *result = operand_string(operand_term(call->workspace, &call->arguments[0]).text);
    return call->arguments[0].type != OPERAND_BLANK;
}

static bool evaluate_language(Operand *result, const Call *call)
{
    const Operand *literal = &call->arguments[0];
    *result = operand_string(literal->language ? text_of(literal->language) : TEXT(""));
    return operand_is_literal(literal);
}

static bool evaluate_datatype(Operand *result, const Call *call)
{
    if (!operand_is_literal(&call->arguments[0]))
        return false;
    *result = (Operand){.type = OPERAND_IRI, .text = xsd_datatype(&call->arguments[0])->text};
    return true;
}

/* Whether it has a scheme, and could be written between angle brackets. */
static bool is_absolute_iri(Text text)
{
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.data[i] <= ' ' || strchr("<>\"{}|^`\\", text.data[i]))
            return false;
    const size_t colon = text_find(text, ":");
    for (size_t i = 1; i < colon; i++)
        if (!char_is_letter(text.data[i]) && !char_is_digit(text.data[i]) && !strchr("+-.", text.data[i]))
            return false;
    return colon < text.length && char_is_letter(text.data[0]);
}

static bool evaluate_iri(Operand *result, const Call *call)
{
    Workspace *workspace = call->workspace;
    const Operand *reference = &call->arguments[0];
    if (reference->type != OPERAND_IRI && reference->type != OPERAND_STRING)
        return false;
    *result = (Operand){.type = OPERAND_IRI, .text = reference->text};
    if (reference->type == OPERAND_IRI || is_absolute_iri(reference->text))
        return true;
    Buffer resolved = {0};
    iri_add_resolved(&resolved, workspace->base, reference->text);
    result->text = string_keep(workspace, buffer_text(&resolved));
    buffer_free(&resolved);
    if (!result->text.data)
        return false;
    if (is_absolute_iri(result->text))
        return true;
    report_warning(
        workspace->context, workspace->place,
        "IRI has no value for \"%.*s\"; a relative IRI needs a BASE, and spaces need ENCODE_FOR_URI",
        TEXT_SHOWN(reference->text));
    return false;
}

static bool evaluate_typed_literal(Operand *result, const Call *call)
{
    const Operand *text = &call->arguments[0];
    const Operand *iri = &call->arguments[1];
    const Term *tagged = xsd_datatype(&(Operand){.type = OPERAND_TAGGED_STRING});
    if (text->type != OPERAND_STRING || iri->type != OPERAND_IRI || text_equal(iri->text, tagged->text))
        return false;
    Term *datatype = ARENA_NEW(&call->workspace->scratch->arena, Term);
    *datatype = term_iri(NULL, iri->text);
    const Term term = term_literal(text->text, datatype);
    operand_read(result, call->workspace, &term, operand_type_of(&term));
    return true;
}

static bool evaluate_tagged_literal(Operand *result, const Call *call)
{
    const Operand *text = &call->arguments[0];
    const Operand *tag = &call->arguments[1];
    if (text->type != OPERAND_STRING || tag->type != OPERAND_STRING || !is_language_tag(tag->text))
        return false;
    char *language = string_allocate(call->workspace, tag->text.length);
    if (!language)
        return false;
    /* The bit of lower case is set already in digits and in the hyphen. */
    for (size_t i = 0; i < tag->text.length; i++)
        language[i] = (char)(tag->text.data[i] | 0x20);
    *result = (Operand){.type = OPERAND_TAGGED_STRING, .text = text->text, .language = language};
    return true;
}

const Function term_functions[] = {
    {"ISIRI", 1, 1, evaluate_has_type, OPERAND_IRI, 0},
    {"ISURI", 1, 1, evaluate_has_type, OPERAND_IRI, 0},
    {"ISBLANK", 1, 1, evaluate_has_type, OPERAND_BLANK, 0},
    {"ISLITERAL", 1, 1, evaluate_is_literal, 0, 0},
    {"ISNUMERIC", 1, 1, evaluate_is_numeric, 0, 0},
    {"STR", 1, 1, evaluate_text, 0, 0},
    {"LANG", 1, 1, evaluate_language, 0, 0},
    {"DATATYPE", 1, 1, evaluate_datatype, 0, 0},
    {"IRI", 1, 1, evaluate_iri, 0, 0},
    {"URI", 1, 1, evaluate_iri, 0, 0},
    {"STRDT", 2, 2, evaluate_typed_literal, 0, 0},
    {"STRLANG", 2, 2, evaluate_tagged_literal, 0, 0},
    {0},
};
