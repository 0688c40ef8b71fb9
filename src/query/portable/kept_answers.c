/* This file keeps the answers in a list under the data set's lock. Each has taken a second to get, so only a
 * few hundred can come together before the first ones expire. */
#include "query/portable/kept_answers.h"

#include "base/memory.h"
#include "io/clock.h"

enum {
    SLOW_SECONDS = 1,
    KEPT_SECONDS = KEPT_MINUTES * 60
};

typedef struct KeptAnswer {
    struct KeptAnswer *older;
    Arena arena;
    const char *question;
    Answer answer;
    bool is_from_virtuoso;
    double since;
} KeptAnswer;

static Answer copy_answer(Arena *arena, const Answer *answer)
{
    Answer copy = {0};
    answer_set_columns(&copy, arena, answer->columns.items, answer->columns.count);
    for (size_t i = 0; i < answer->rows.count; i++)
        answer_copy_row(&copy, arena, answer->rows.items[i]);
    return copy;
}

static void drop_from(KeptAnswer **first)
{
    while (*first) {
        KeptAnswer *kept = *first;
        *first = kept->older;
        arena_free(&kept->arena);
        memory_free(kept);
    }
}

bool kept_answers_find(Answer *answer, Arena *arena, Snapshot *data, const char *question)
{
    Dataset *dataset = data->dataset;
    const double now = clock_seconds();
    pthread_mutex_lock(&dataset->lock);
    KeptAnswer **expired = &dataset->kept_answers;
    while (*expired && now - (*expired)->since < KEPT_SECONDS)
        expired = &(*expired)->older;
    drop_from(expired);
    const KeptAnswer *kept = dataset->kept_answers;
    while (kept && !string_is(kept->question, question))
        kept = kept->older;
    if (kept) {
        *answer = copy_answer(arena, &kept->answer);
        data->view.is_virtuoso = kept->is_from_virtuoso;
    }
    pthread_mutex_unlock(&dataset->lock);
    return kept != NULL;
}

void kept_answers_offer(const Snapshot *data, const char *question, const Answer *answer,
                        double seconds_taken)
{
    if (seconds_taken < SLOW_SECONDS)
        return;
    Dataset *dataset = data->dataset;
    KeptAnswer *kept = memory_zeroed(1, sizeof *kept);
    kept->is_from_virtuoso = data->view.is_virtuoso;
    kept->question = arena_string(&kept->arena, question);
    kept->answer = copy_answer(&kept->arena, answer);
    pthread_mutex_lock(&dataset->lock);
    kept->since = clock_seconds();
    kept->older = dataset->kept_answers;
    dataset->kept_answers = kept;
    pthread_mutex_unlock(&dataset->lock);
}

void kept_answers_free(Dataset *dataset)
{
    drop_from(&dataset->kept_answers);
}
