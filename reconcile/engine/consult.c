#include "reconcile/engine/consult.h"

// Each question can cost money. Past the second limit the action gets an ERROR that is worth a retry.
enum { MOST_GUESSES = 3, MOST_EXACT_ASKS = 4 };

static void ask(struct engine *engine, struct pending *pending) {
    const struct policy *policy = pending->checker->policy;
    const struct remote_question question = {
        .policy = policy,
        .action = &pending->action,
        .facts = &pending->facts,
        .trusted = pending->trusted,
        .approved = pending->action.approval != NULL,
        .now_ms = pending->time_ms,
    };
    remote_release(pending->remote_call);
    pending->remote_call = remote_ask(engine->config.remote, &question, engine->config.waker);
    if (!pending->asked_values)
        pending->asked_values = ARENA_ARRAY(pending->arena, struct value, policy->variable_count);
    memcpy(pending->asked_values, pending->facts.values, policy->variable_count * sizeof(struct value));
}

static bool question_stands(const struct pending *pending) {
    const struct checker *checker = pending->checker;
    const struct value *now = pending->facts.values, *then = pending->asked_values;
    for (size_t i = 0; i < checker->evidence.count; i++)
        if (now[checker->evidence.items[i]].flag != then[checker->evidence.items[i]].flag)
            return false;
    bool same_totals = true;
    for (size_t i = 0; i < pending->total_count; i++) {
        size_t variable = pending->totals[i].total->variable;
        same_totals &= decimal_compare(now[variable].number, then[variable].number) == 0;
    }
    struct facts asked = pending->facts;
    asked.values = pending->asked_values;
    return same_totals || local_same_region(checker->local, &asked, &pending->facts);
}

void consult_early(struct engine *engine, struct pending *pending, bool revise) {
    bool may_revise = revise && pending->guesses < MOST_GUESSES && !pending->exact_asks;
    if (pending->remote_call && (!may_revise || question_stands(pending)))
        return;
    pending->guesses++;
    ask(engine, pending);
}

bool consult_waits(struct pending *pending) {
    return pending->remote_call && !remote_poll(pending->remote_call);
}

static const struct remote_answer *given_up(const struct pending *pending, struct arena *arena) {
    struct remote_answer *answer = ARENA_NEW(arena, struct remote_answer);
    answer->opinion = (struct opinion){.backend = remote_poll(pending->remote_call)->opinion.backend,
                                       .result = RESULT_ERROR};
    answer->retryable = true;
    *ARENA_PUSH(arena, answer->reasons, answer->reason_count) = (struct reason){
        .code = STR("totals_moving"),
        .message = STR("Shared totals kept changing while the remote verifier was being asked.")};
    return answer;
}

// A replay asks nobody, but what only the remote verifier blocked at the time stays blocked.
static const struct remote_answer *recorded_objection(const struct decision *recorded, struct arena *arena) {
    if (!recorded || str_is(recorded->remote.backend, "none") || recorded->local.result != RESULT_SAT ||
        recorded->result == RESULT_SAT)
        return NULL;
    struct remote_answer *answer = ARENA_NEW(arena, struct remote_answer);
    *answer = (struct remote_answer){.opinion = recorded->remote,
                                     .retryable = recorded->retryable,
                                     .reasons = recorded->reasons,
                                     .reason_count = recorded->reason_count,
                                     .missing = recorded->missing};
    answer->opinion.cached = true;
    if (recorded->remote.result != RESULT_SAT)
        return answer;
    answer->opinion.result = recorded->result; // it agreed, but on other values
    return recorded->disagreement ? answer : NULL;
}

bool consult_exactly(struct engine *engine, struct pending *pending, const struct verdict *verdict,
                     struct arena *arena, const struct remote_answer **answer) {
    *answer = NULL;
    if (!engine->config.remote) {
        *answer = recorded_objection(pending->recorded, arena);
        return true;
    }
    if (pending->remote_call && question_stands(pending)) {
        *answer = remote_poll(pending->remote_call);
        return *answer != NULL;
    }
    if (verdict->result != RESULT_SAT && engine->config.settings->remote_skip_blocked)
        return true;
    if (pending->exact_asks == MOST_EXACT_ASKS) {
        *answer = given_up(pending, arena);
        return true;
    }
    pending->exact_asks++;
    ask(engine, pending);
    return false;
}
