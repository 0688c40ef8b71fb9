/* The literal values that `link network` reads of a node. */
#ifndef LINK_VALUES_H
#define LINK_VALUES_H

#include "link/facts.h"
#include "model/period.h"

/* For `on_other`, with the facts as its user. */
void facts_keep_box_content(void *user, const Statement *statement, Text predicate_name);

/* Absent if there is none, or if the statements disagree. */
Text node_value(const LinkFacts *facts, TermId node, FactRole role);
/* The time in which the node is valid. Warns of a date that cannot be read, and leaves that end open. */
Period node_period(LinkFacts *facts, TermId node);

#endif
