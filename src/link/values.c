/* Finds a node's names and dates among the facts, whether they are plain literals or in boxes. */
#include "link/values.h"

#include "model/network.h"

/* With --types boxed a value sits in a box, under a property that depends on its datatype. So every literal
 * that is a date, or short enough to be part of a name, is kept as a possible box content. */
void facts_keep_box_content(void *user, const Statement *statement, Text predicate_name)
{
    LinkFacts *facts = user;
    const Term *value = statement->object;
    uint32_t day;
    if (value->kind == TERM_LITERAL &&
        (value->text.length <= POINT_NAME_LENGTH || date_read_day(&day, value->text)) &&
        !text_contains(predicate_name, facts->concepts.natural.separator))
        facts_keep(facts, statement->subject, ROLE_VALUE, value);
}

Text node_value(const LinkFacts *facts, TermId node, FactRole role)
{
    Text value = NO_TEXT;
    FOR_ROLE(fact, facts, node, role) {
        Text text = text_trim(facts_literal(facts, fact.object));
        if (!text.data && role != ROLE_VALUE)
            text = node_value(facts, fact.object, ROLE_VALUE);
        if (value.data && (!text.data || !text_equal(value, text)))
            return NO_TEXT;
        value = text;
    }
    return value;
}

static uint32_t day_or(uint32_t open_end, LinkFacts *facts, TermId node, FactRole role)
{
    uint32_t day;
    if (!node_has_role(facts, node, role))
        return open_end;
    if (date_read_day(&day, node_value(facts, node, role)))
        return day;
    report_warning(facts->context, (Place){node_file(facts, node), 0},
                   "the %s of %s is not one date, and is not looked at",
                   role == ROLE_VALID_FROM ? "gueltig_von" : "gueltig_bis", node_name(facts, node));
    return open_end;
}

Period node_period(LinkFacts *facts, TermId node)
{
    const uint32_t from = day_or(ALL_TIME.from, facts, node, ROLE_VALID_FROM);
    return (Period){from, day_or(ALL_TIME.until, facts, node, ROLE_VALID_UNTIL)};
}
