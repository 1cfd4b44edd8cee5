#include "solver/verifier/hearing.h"

#include "base/clock.h"
#include "base/hex.h"

static void refuse(struct hearing *hearing, struct arena *arena, str code, str message, bool retryable) {
    hearing->answer = answer_failure(arena, message, retryable);
    hearing->answer.reasons[0].code = code;
}

void hearing_open(struct hearing *hearing, str text, const struct shelf *shelf, struct desk *desk,
                  struct arena *arena) {
    struct received_question *question = &hearing->question;
    struct error error;
    if (!question_read(arena, text, question, &error)) {
        refuse(hearing, arena, STR("bad_question"), str_from(error.message), false);
        return;
    }
    hearing->policy = shelf_find(shelf, &question->policy_hash);
    if (!hearing->policy) {
        error_format(&error,
                     "it holds no policy with the hash %s: give it the same policy, and send it SIGHUP",
                     hex_text(arena, digest_str(&question->policy_hash)).ptr);
        refuse(hearing, arena, STR("unknown_policy"), str_from(error.message), true);
        return;
    }
    extract(desk_extractor(desk, hearing->policy), &question->action, question->trusted,
            question->now_ms == TIME_ABSENT ? clock_now_ms() : question->now_ms, arena, &hearing->facts);
}

// A total that was not sent stays unknown. Nothing but a total can be set this way.
static bool fill_totals(struct hearing *hearing, struct error *error) {
    for (const struct json *total = json_first(hearing->question.totals); total; total = total->next) {
        size_t variable = policy_find_variable(hearing->policy, total->key);
        struct value value = {.state = VALUE_KNOWN, .source = FACT_FROM_LEDGER};
        if (variable == NO_INDEX || hearing->policy->variables[variable].total == NO_INDEX)
            return error_set(error, "the policy has no total \"%.*s\"", STR_ARG(total->key));
        if (!decimal_parse(total->text, &value.number))
            return error_set(error, "the total \"%.*s\" is no decimal", STR_ARG(total->key));
        hearing->facts.values[variable] = value;
    }
    return true;
}

static void report_value(struct hearing *hearing, size_t index, struct arena *arena) {
    const struct variable *variable = &hearing->policy->variables[index];
    const struct value *value = &hearing->facts.values[index];
    struct remote_answer *answer = &hearing->answer;
    if (value->state != VALUE_KNOWN || variable->is_list)
        return;
    for (size_t i = 0; i < answer->fact_count; i++)
        if (str_eq(answer->facts[i].name, variable->name))
            return;
    *ARENA_PUSH(arena, answer->facts, answer->fact_count) = (struct fact){
        .name = variable->name,
        .form = variable->type == TYPE_BOOL ? FACT_BOOL : FACT_TEXT,
        .text = value_text(arena, variable->type, value),
    };
}

// What it read for a total's amount and owner. The totals that were sent are right only if the asker read
// the same.
static void report_values(struct hearing *hearing, struct arena *arena) {
    for (size_t i = 0; i < hearing->policy->total_count; i++) {
        const struct total *total = &hearing->policy->totals[i];
        if (total->summed != NO_INDEX)
            report_value(hearing, total->summed, arena);
        for (size_t j = 0; j < total->per_variables.count; j++)
            report_value(hearing, total->per_variables.items[j], arena);
    }
}

static struct reason rule_reason(const struct rule *rule, enum result result, struct arena *arena) {
    if (result != RESULT_UNSAT)
        return (struct reason){result == RESULT_IMPOSSIBLE ? STR("rules_conflict") : STR("fact_unknown"),
                               rule->label,
                               ARENA_CONCAT(arena, STR("The remote verifier cannot rule out: "), rule->text)};
    return (struct reason){STR("rule_broken"), rule->label,
                           ARENA_CONCAT(arena, STR("The remote verifier finds this broken: "), rule->text)};
}

static struct reason ruleless_reason(enum result result) {
    if (result == RESULT_IMPOSSIBLE)
        return (struct reason){.code = STR("assumption_contradicted"),
                               .message =
                                   STR("The remote verifier finds the facts at odds with the policy.")};
    return (struct reason){.code = STR("not_permitted"),
                           .message = STR("The remote verifier cannot show that the action is permitted.")};
}

static void take_judgement(struct hearing *hearing, const struct judgement *judgement, struct arena *arena) {
    const struct policy *policy = hearing->policy;
    struct remote_answer *answer = &hearing->answer;
    enum result result = judgement->result;
    answer->opinion.result = result;
    for (size_t i = 0; i < judgement->rules.count; i++)
        answer_object(answer, arena, result,
                      rule_reason(&policy->rules[judgement->rules.items[i]], result, arena));
    if (result != RESULT_SAT && !answer->reason_count)
        answer_object(answer, arena, result, ruleless_reason(result));
    str *missing = ARENA_ARRAY(arena, str, judgement->missing.count);
    for (size_t i = 0; i < judgement->missing.count; i++)
        missing[i] = policy->variables[judgement->missing.items[i]].name;
    answer->missing = (struct str_list){missing, judgement->missing.count};
    report_values(hearing, arena);
}

void hearing_close(struct hearing *hearing, struct desk *desk, struct arena *arena) {
    struct facts *facts = &hearing->facts;
    struct judgement judgement;
    struct error error;
    if (!hearing->policy)
        return;
    bool retryable =
        hearing->call && llm_merge(hearing->call, hearing->policy, &hearing->question.action, arena, facts);
    llm_release(hearing->call);
    if (facts->refused) {
        hearing->answer = (struct remote_answer){.opinion.result = facts->result, .retryable = retryable};
        answer_object(&hearing->answer, arena, facts->result, facts->reason);
        return;
    }
    if (!fill_totals(hearing, &error)) {
        refuse(hearing, arena, STR("bad_question"), str_from(error.message), false);
        return;
    }
    judge_decide(desk_judge(desk), hearing->policy, facts, hearing->question.approved, arena, &judgement);
    if (judgement.result == RESULT_ERROR)
        refuse(hearing, arena, STR("solver_gave_up"), judgement.trouble, true);
    else
        take_judgement(hearing, &judgement, arena);
}
