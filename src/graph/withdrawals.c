/* Keeps withdrawals by their object's IRI, and looks a subject up at each place where that IRI could end. */
#include "graph/withdrawals.h"

void withdrawals_add(Withdrawals *withdrawals, Text object, Text graph, size_t position)
{
    void **slot = map_slot(&withdrawals->by_object, object);
    Withdrawal *withdrawal = *slot;
    while (withdrawal && !text_is(graph, withdrawal->graph))
        withdrawal = withdrawal->next;
    if (!withdrawal) {
        withdrawal = ARENA_NEW(&withdrawals->arena, Withdrawal);
        withdrawal->object = arena_text(&withdrawals->arena, object).data;
        withdrawal->graph = arena_text(&withdrawals->arena, graph).data;
        withdrawal->next = *slot;
        *slot = withdrawal;
    }
    withdrawal->position = position;
    if (!withdrawals->first || object.length < withdrawals->shortest)
        withdrawals->shortest = object.length;
    if (!withdrawals->first)
        withdrawals->first = withdrawal;
}

void withdrawals_find(Withdrawals *withdrawals, Text subject)
{
    withdrawals->found.count = 0;
    for (size_t length = withdrawals->shortest; length <= subject.length; length++) {
        if (length < subject.length && subject.data[length] != '/' && subject.data[length] != '~')
            continue;
        const Withdrawal *withdrawal = map_get(&withdrawals->by_object, (Text){subject.data, length});
        for (; withdrawal; withdrawal = withdrawal->next)
            ARRAY_PUSH(&withdrawals->arena, withdrawals->found, withdrawal);
    }
}

void withdrawals_free(Withdrawals *withdrawals)
{
    map_free(&withdrawals->by_object);
    arena_free(&withdrawals->arena);
    *withdrawals = (Withdrawals){0};
}

void withdrawal_warn_of_absence(Context *context, const char *object, const char *graph)
{
    report_warning(context, NOWHERE,
                   "the transfer changes objects such as <%s>, which are not in <%s>; give the --base and "
                   "--graph that the first transfer was loaded with",
                   object, graph);
}

void withdrawals_expect_removal(const Withdrawals *withdrawals, Context *context)
{
    if (withdrawals && !withdrawals->has_removed)
        withdrawal_warn_of_absence(context, withdrawals->first->object, withdrawals->first->graph);
}
