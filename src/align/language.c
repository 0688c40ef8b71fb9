/* This file holds the tables of language codes and function words, and splits and folds text with the help
 * of Unicode's character classes. */
#include "align/language.h"

#include "base/memory.h"

#include <utf8proc.h>

enum {
    MAX_DECOMPOSITION = 18, /* of one character, by Unicode's own guarantee */
    MAX_UTF8_BYTES = 4,
    LOWER_CASE_BIT = 0x20, /* in ASCII; digits have it set already */
    COMBINING_DIAERESIS = 0x308,
    FIRST_DEVANAGARI = 0x900,
    FIRST_IDEOGRAPH = 0x3400,
    LAST_IDEOGRAPH = 0x9FFF
};

/* FreeDict names its files by the second code of each pair. "gb" is a common mistake. */
static const char codes[][2][4] = {
    {"af", "afr"}, {"ar", "ara"}, {"bg", "bul"}, {"br", "bre"}, {"ca", "cat"}, {"cs", "ces"}, {"cs", "cz"},
    {"cy", "cym"}, {"da", "dan"}, {"de", "deu"}, {"de", "ger"}, {"el", "ell"}, {"en", "eng"}, {"en", "gb"},
    {"eo", "epo"}, {"es", "spa"}, {"fi", "fin"}, {"fr", "fra"}, {"ga", "gle"}, {"gd", "gla"}, {"hi", "hin"},
    {"hr", "hrv"}, {"hu", "hun"}, {"id", "ind"}, {"is", "isl"}, {"it", "ita"}, {"ja", "jpn"}, {"ku", "kur"},
    {"la", "lat"}, {"lt", "lit"}, {"mk", "mkd"}, {"nl", "nld"}, {"nl", "dut"}, {"no", "nor"}, {"no", "nob"},
    {"no", "nb"},  {"oc", "oci"}, {"pl", "pol"}, {"pt", "por"}, {"ro", "ron"}, {"ro", "rom"}, {"ru", "rus"},
    {"sk", "slk"}, {"sl", "slv"}, {"sr", "srp"}, {"sv", "swe"}, {"sw", "swh"}, {"tr", "tur"}, {"zh", "zho"},
    {"zh", "cn"},  {"", "und"},
};

/* Folded, each between spaces. */
static const struct {
    Language language;
    const char *fillers;
    const char *prepositions;
} function_words[] = {
    {{"en"},
     " a an the has have had is are was were be been and or its ",
     " of by for to in on at with from "},
    {{"de"},
     " die das dem den ein eine einen einem hat haben ist sind wird wurde werden worden und oder sich ",
     " der des eines einer von vom durch fuer zu zum zur in im an am auf mit bei beim aus ueber nach "},
    {{"nl"},
     " de het een heeft hebben is zijn wordt werd worden en of te ",
     " van door voor aan in op met bij uit over naar tot "},
    {{"fr"}, " le la les l un une a est sont ete et ou ", " de d du des par pour au aux en dans sur avec "},
    {{"es"}, " el la los las un una tiene es esta son ha sido y o ", " de del por para a al en con sobre "},
    {{"pt"},
     " o a os as um uma tem e esta sao foi ou ",
     " de do da dos das por pelo pela para em no na com "},
    {{"it"}, " il lo la l i gli le un una ha e sono o ", " di del della dei delle da per a al in con su "},
    {{"cs"}, " ma je jsou byl a nebo ", " z ze od pro na v ve s o k do "},
    {{"ru"}, " имеет является есть и или ", " из от для на в с о к по "},
};

Language language_of(Text tag)
{
    Language language = {""};
    size_t length = 0;
    while (length < tag.length && char_is_letter(tag.data[length]))
        length++;
    for (size_t i = 0; i < length && length > 1 && length < sizeof language.code; i++)
        language.code[i] = (char)(tag.data[i] | LOWER_CASE_BIT);
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (memcmp(codes[i][1], language.code, sizeof language.code) == 0)
            memcpy(language.code, codes[i][0], sizeof language.code);
    return language;
}

bool language_compounds(Language language)
{
    static const char *const list[] = {"de", "nl", "af", "da", "no", "sv", "is", "fi", "hu", NULL};
    return text_is_one_of(text_of(language.code), list);
}

bool language_head_first(Language language)
{
    static const char *const list[] = {"fr", "es", "pt", "it", "ca", "ro", "ar", "id", NULL};
    return text_is_one_of(text_of(language.code), list);
}

WordRole language_role(Language language, Text folded)
{
    char spaced[24] = " ";
    if (folded.length == 0 || folded.length + 3 > sizeof spaced)
        return ROLE_CONTENT;
    memcpy(spaced + 1, folded.data, folded.length);
    spaced[folded.length + 1] = ' ';
    for (size_t i = 0; i < COUNT_OF(function_words); i++) {
        if (!language_equal(function_words[i].language, language))
            continue;
        if (strstr(function_words[i].fillers, spaced))
            return ROLE_FILLER;
        return strstr(function_words[i].prepositions, spaced) ? ROLE_PREPOSITION : ROLE_CONTENT;
    }
    return ROLE_CONTENT;
}

bool language_negates(Language language, Text folded)
{
    static const struct {
        Language language;
        const char *words[7];
    } negations[] = {
        {{"en"}, {"not", "no", "non", "without"}},
        {{"de"}, {"nicht", "kein", "keine", "keiner", "keinem", "ohne"}},
        {{"nl"}, {"niet", "geen", "zonder"}},
        {{"fr"}, {"non", "sans"}},
        {{"es"}, {"no", "sin"}},
        {{"pt"}, {"nao", "sem"}},
        {{"it"}, {"non", "senza"}},
    };
    for (size_t i = 0; i < COUNT_OF(negations); i++)
        if (language_equal(negations[i].language, language))
            return text_is_one_of(folded, negations[i].words);
    return false;
}

typedef enum CharacterShape {
    SHAPE_GAP,
    SHAPE_LOWER, /* and letters without case */
    SHAPE_UPPER,
    SHAPE_DIGIT,
    SHAPE_MARK,
    SHAPE_IDEOGRAPH
} CharacterShape;

static CharacterShape shape_of(int32_t character)
{
    const utf8proc_category_t category = utf8proc_category(character);
    if (character >= FIRST_IDEOGRAPH && character <= LAST_IDEOGRAPH)
        return SHAPE_IDEOGRAPH;
    if (category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LT)
        return SHAPE_UPPER;
    if (category >= UTF8PROC_CATEGORY_LL && category <= UTF8PROC_CATEGORY_LO)
        return SHAPE_LOWER;
    if (category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME)
        return SHAPE_MARK;
    return category >= UTF8PROC_CATEGORY_ND && category <= UTF8PROC_CATEGORY_NO ? SHAPE_DIGIT : SHAPE_GAP;
}

/* Gives a space for a byte that is not UTF-8, and at the end of the text. */
static int32_t take_character(Text *text)
{
    unsigned long character = 0;
    if (text->length == 0)
        return ' ';
    const size_t length = text_decode_utf8(&character, *text);
    *text = text_from(*text, length ? length : 1);
    return length ? (int32_t)character : ' ';
}

static void fold_character(Buffer *folded, Language language, int32_t character)
{
    int32_t parts[MAX_DECOMPOSITION];
    int boundary = 0;
    const utf8proc_ssize_t count =
        utf8proc_decompose_char(character, parts, MAX_DECOMPOSITION,
                                UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD, &boundary);
    for (utf8proc_ssize_t i = 0; i < count && i < MAX_DECOMPOSITION; i++) {
        const CharacterShape shape = shape_of(parts[i]);
        /* "ä" becomes "ae", except in Dutch and the Romance languages, where the dots only separate vowels.
         */
        if (parts[i] == COMBINING_DIAERESIS && folded->length &&
            strchr("aou", folded->data[folded->length - 1]) && !language_head_first(language) &&
            !string_is(language.code, "nl"))
            buffer_add_char(folded, 'e');
        /* From Devanagari on, marks are vowels. */
        else if (shape != SHAPE_GAP && (shape != SHAPE_MARK || parts[i] >= FIRST_DEVANAGARI))
            folded->length +=
                (size_t)utf8proc_encode_char(parts[i], (uint8_t *)buffer_reserve(folded, MAX_UTF8_BYTES));
    }
}

void language_fold(Buffer *folded, Language language, Text text)
{
    while (text.length) {
        const char c = text.data[0];
        if (c & 0x80) {
            fold_character(folded, language, take_character(&text));
            continue;
        }
        if (char_is_letter(c) || char_is_digit(c))
            buffer_add_char(folded, (char)(c | LOWER_CASE_BIT));
        text = text_from(text, 1);
    }
}

static bool starts_word(CharacterShape previous, CharacterShape shape, Text rest)
{
    if (shape == SHAPE_MARK)
        return false;
    /* "XMLFile", but not "URLs". */
    if (previous == SHAPE_UPPER && shape == SHAPE_UPPER) {
        const CharacterShape next = shape_of(take_character(&rest));
        return next == SHAPE_LOWER && shape_of(take_character(&rest)) == SHAPE_LOWER;
    }
    return shape == SHAPE_IDEOGRAPH ||
           (shape != previous && !(previous == SHAPE_UPPER && shape == SHAPE_LOWER));
}

void language_split(Strings *words, Arena *arena, Text text)
{
    const char *start = text.data;
    for (CharacterShape previous = SHAPE_GAP; text.length || previous != SHAPE_GAP;) {
        const char *here = text.data;
        const CharacterShape shape = shape_of(take_character(&text));
        if (starts_word(previous, shape, text)) {
            if (previous != SHAPE_GAP)
                ARRAY_PUSH(arena, *words, arena_text(arena, (Text){start, (size_t)(here - start)}).data);
            start = here;
        }
        if (shape != SHAPE_MARK)
            previous = shape;
    }
}
