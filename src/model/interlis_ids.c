/* Tests ids against the rules of sections 3.8.9 and 4.3.1 of the reference manual, and of its annex F. */
#include "model/interlis_ids.h"

#include "base/number.h"

enum {
    STANDARD_ID_LENGTH = 16
};

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

bool ili_is_uuid(Text id)
{
    static const char layout[ILI_UUID_LENGTH + 1] = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
    if (id.length != ILI_UUID_LENGTH)
        return false;
    for (size_t i = 0; i < ILI_UUID_LENGTH; i++)
        if (layout[i] == '-' ? id.data[i] != '-' : char_hex_value(id.data[i]) < 0)
            return false;
    return true;
}

/* Of the characters in a UUID only the capitals lack the bit 0x20. Conversion asks this of every id, so four
 * characters are tested at a time. */
bool ili_is_capital_uuid(Text id)
{
    const uint32_t case_bits = 0x20202020;
    uint32_t common = case_bits;
    if (id.length != ILI_UUID_LENGTH)
        return false;
    for (size_t i = 0; i < ILI_UUID_LENGTH; i += sizeof common) {
        uint32_t word;
        memcpy(&word, id.data + i, sizeof word);
        common &= word;
    }
    return common != case_bits && ili_is_uuid(id);
}

Text ili_folded_id(char room[ILI_UUID_LENGTH], Text id)
{
    if (!ili_is_capital_uuid(id))
        return id;
    for (size_t i = 0; i < ILI_UUID_LENGTH; i++)
        room[i] = (char)(is_capital(id.data[i]) ? id.data[i] - 'A' + 'a' : id.data[i]);
    return (Text){room, ILI_UUID_LENGTH};
}

uint64_t ili_basket_key(Text id)
{
    char room[ILI_UUID_LENGTH];
    return hash_text(id.data ? ili_folded_id(room, id) : TEXT(""));
}

static bool is_name(Text text, bool may_start_with_digit)
{
    if (text.length == 0 || !text_is_plain_name(text))
        return false;
    const char first = text.data[0];
    return char_is_letter(first) || first == '_' || (may_start_with_digit && char_is_digit(first));
}

/* The name of a space of ids may stand in front, with a colon. */
static bool is_transfer_id(Text id)
{
    const size_t colon = text_find(id, ":");
    if (colon == id.length)
        return is_name(id, true);
    return is_name((Text){id.data, colon}, false) && is_name(text_from(id, colon + 1), true);
}

static bool is_standard_id(Text id)
{
    for (size_t i = 0; i < id.length; i++)
        if (!char_is_letter(id.data[i]) && !(i > 0 && char_is_digit(id.data[i])))
            return false;
    return id.length == STANDARD_ID_LENGTH;
}

static const char *text_demand(Arena *arena, const IliIdDomain *domain, Text id)
{
    if (domain->length && id.length > domain->length)
        return arena_printf(arena, "a text of at most %u characters", (unsigned)domain->length);
    if (is_name(id, domain->may_start_with_digit))
        return NULL;
    return arena_printf(arena,
                        "made of letters, digits, \"_\", \".\" and \"-\", and start with a letter%s or \"_\"",
                        domain->may_start_with_digit ? ", a digit" : "");
}

static const char *number_demand(Arena *arena, const IliIdDomain *domain, Text id)
{
    double number = 0, minimum = 0, maximum = 0;
    const bool is_number = number_parse(&number, id);
    if (!number_parse(&minimum, text_of(domain->minimum)) ||
        !number_parse(&maximum, text_of(domain->maximum)))
        return is_number ? NULL : "a number";
    const bool has_stray_point = text_contains(id, ".") && !strchr(domain->maximum, '.');
    if (is_number && !has_stray_point && number >= minimum && number <= maximum)
        return NULL;
    return arena_printf(arena, "a number of the domain %s .. %s", domain->minimum, domain->maximum);
}

const char *ili_id_demand(Arena *arena, const IliIdDomain *domain, Text id)
{
    switch (domain->form) {
    case ILI_ID_UUID:
        return ili_is_uuid(id) ? NULL : "a UUID";
    case ILI_ID_STANDARD:
        return is_standard_id(id) ? NULL : "a STANDARDOID: 16 letters and digits, with a letter first";
    case ILI_ID_TEXT:
        return text_demand(arena, domain, id);
    case ILI_ID_NUMBER:
        return number_demand(arena, domain, id);
    case ILI_ID_ANY:
        break;
    }
    return is_transfer_id(id) ? NULL : text_demand(arena, &(IliIdDomain){.may_start_with_digit = true}, id);
}
