#include "consumer/audit/recheck.h"

#include "base/hex.h"
#include "consumer/audit/compare.h"
#include "consumer/audit/versions.h"
#include "reconcile/engine/fact_list.h"
#include "solver/policy/index_list.h"

#include <stdlib.h>

struct recheck {
    const struct settings *settings;
    struct findings *findings;
    struct history *history;
    struct versions *versions;
    struct arena *arena; // for one decision
    struct buf key;
    size_t count;
};

// A total that the decision read, with what it must have added.
struct use {
    const struct total *total;
    struct addition addition;
    bool located;
};

struct work {
    const struct decision *recorded;
    struct version *version;
    struct facts facts;
    struct use *uses;
    size_t use_count;
};

struct recheck *recheck_new(const struct settings *settings, struct str_list policy_paths,
                            struct findings *findings, struct history *history, struct error *error) {
    struct versions *versions = versions_load(policy_paths, settings->solver_work, error);
    if (!versions)
        return NULL;
    struct recheck *recheck = MEMORY_NEW(struct recheck);
    *recheck = (struct recheck){settings, findings, history, versions, arena_new(), {0}, 0};
    return recheck;
}

void recheck_free(struct recheck *recheck) {
    if (!recheck)
        return;
    versions_free(recheck->versions);
    arena_free(recheck->arena);
    buf_free(&recheck->key);
    free(recheck);
}

size_t recheck_count(const struct recheck *recheck) {
    return recheck->count;
}

static void list_uses(struct recheck *recheck, struct work *work) {
    const struct policy *policy = work->version->policy;
    bool *listed = ARENA_ARRAY(recheck->arena, bool, policy->total_count);
    for (size_t i = 0; i < work->facts.kinds.count; i++) {
        struct index_list totals = work->version->totals_by_kind[work->facts.kinds.items[i]];
        for (size_t j = 0; j < totals.count; j++) {
            if (!listed[totals.items[j]])
                ARENA_PUSH(recheck->arena, work->uses, work->use_count)->total =
                    &policy->totals[totals.items[j]];
            listed[totals.items[j]] = true;
        }
    }
}

static bool fill_totals(struct recheck *recheck, struct work *work, struct error *difference) {
    const struct decision *recorded = work->recorded;
    const struct total_scope scope = {work->version->policy,
                                      &work->version->calendar,
                                      recorded->agent,
                                      recorded->run,
                                      work->facts.values,
                                      recorded->time_ms,
                                      recheck->settings->run_lifetime_ms};
    list_uses(recheck, work);
    for (size_t i = 0; i < work->use_count; i++) {
        struct use *use = &work->uses[i];
        use->located = total_locate(&scope, use->total, &recheck->key, &use->addition);
        if (!use->located)
            continue;
        use->addition.key = arena_copy(recheck->arena, use->addition.key);
        const struct fact *shown = decision_find_fact(recorded, use->addition.total);
        struct value *value = &work->facts.values[use->total->variable];
        *value = (struct value){.state = VALUE_KNOWN, .source = FACT_FROM_LEDGER};
        if (!shown || !decimal_parse(shown->text, &value->number))
            return error_set(difference, "it does not show the %.*s", STR_ARG(use->addition.total));
    }
    return true;
}

static const struct addition *find_addition(const struct decision *recorded, str key) {
    for (size_t i = 0; i < recorded->added_count; i++)
        if (str_eq(recorded->added[i].key, key))
            return &recorded->added[i];
    return NULL;
}

// How long a run's total lasts is a setting of the server, so that expiry is taken as recorded.
static bool is_as_due(const struct addition *made, const struct use *use) {
    const struct addition *due = &use->addition;
    return made && decimal_compare(made->amount, due->amount) == 0 && made->time_ms == due->time_ms &&
           made->window_ms == due->window_ms &&
           (use->total->window == WINDOW_RUN ? made->expires_ms > made->time_ms
                                             : made->expires_ms == due->expires_ms);
}

static bool check_additions(struct work *work, struct error *difference) {
    const struct decision *recorded = work->recorded;
    size_t due_count = 0;
    for (size_t i = 0; recorded->result == RESULT_SAT && i < work->use_count; i++) {
        struct use *use = &work->uses[i];
        const struct total *total = use->total;
        if (!index_list_overlaps(work->facts.kinds, total->kinds) ||
            (total->summed != NO_INDEX && work->facts.values[total->summed].state == VALUE_ABSENT))
            continue;
        if (!use->located || !total_amount(total, work->facts.values, &use->addition.amount))
            return error_set(difference, "it allows, although what it adds to the %.*s is unknown",
                             STR_ARG(use->addition.total));
        if (!decimal_sign(use->addition.amount))
            continue;
        const struct addition *made = find_addition(recorded, use->addition.key);
        if (!is_as_due(made, use))
            return error_set(difference, "it does not add to the %.*s what its action must",
                             STR_ARG(use->addition.total));
        use->addition.expires_ms = made->expires_ms;
        due_count++;
    }
    return due_count == recorded->added_count ||
           error_set(difference, "it adds to a total that its action does not");
}

// Whether it was blocked by something other than reading the action: a bad record, a repeat, a person, an
// LLM.
static bool settled_otherwise(const struct decision *recorded) {
    if (opinion_given(&recorded->local))
        return false;
    bool by_llm = recorded->reason_count && str_starts_with(recorded->reasons[0].code, STR("llm_"));
    const struct approval *approval = recorded->action ? recorded->action->approval : NULL;
    return !recorded->action || recorded->result == RESULT_ERROR || recorded->result == RESULT_RECORDED ||
           recorded->duplicate || by_llm || (approval && !approval->granted);
}

static bool is_missing(const struct decision *recorded, str name) {
    for (size_t i = 0; i < recorded->missing.count; i++)
        if (str_eq(recorded->missing.items[i], name))
            return true;
    return false;
}

// A decision shows no fact where an LLM found an optional value absent, or gave an unusable answer.
static void assume_unshown_answers(struct work *work) {
    const struct policy *policy = work->version->policy;
    for (size_t i = 0; work->facts.values && i < policy->variable_count; i++) {
        const struct variable *variable = &policy->variables[i];
        struct value *value = &work->facts.values[i];
        for (size_t j = 0; j < variable->source_count; j++) {
            const struct source *source = &variable->sources[j];
            bool open = value->state != VALUE_KNOWN || (source->phrases.count && !value->flag);
            if (!open || !source->describe.len || !extract_source_applies(source, work->facts.kinds) ||
                (source->args.count && work->recorded->action->tool.len) ||
                decision_find_fact(work->recorded, variable->name))
                continue;
            bool absent = variable->optional && value->state != VALUE_UNREADABLE &&
                          !is_missing(work->recorded, variable->name);
            *value =
                (struct value){.state = absent ? VALUE_ABSENT : VALUE_UNREADABLE, .source = FACT_FROM_LLM};
        }
    }
}

static bool check_verdict(struct recheck *recheck, struct work *work, bool with_llm,
                          struct error *difference) {
    const struct decision *recorded = work->recorded;
    const struct policy *policy = work->version->policy;
    work->use_count = 0;
    extract(work->version->extractor, recorded->action, recorded->trusted, recorded->time_ms, recheck->arena,
            &work->facts);
    fact_list_reuse(policy, recorded, recheck->arena, &work->facts);
    if (with_llm)
        assume_unshown_answers(work);
    extract_reconsider(policy, recheck->arena, &work->facts);
    if (work->facts.refused)
        return (work->facts.result == recorded->result && !opinion_given(&recorded->local)) ||
               error_set(difference, "its result is %s, but the policy gives %s",
                         result_names[recorded->result], result_names[work->facts.result]);
    if (!opinion_given(&recorded->local))
        return error_set(difference,
                         "its result is %s without a local verdict, but the policy can read its action",
                         result_names[recorded->result]);
    if (!fill_totals(recheck, work, difference))
        return false;
    struct verdict verdict;
    struct decision worked = {0};
    local_check(work->version->local, &work->facts, recorded->action->approval != NULL, recheck->arena,
                &verdict);
    fact_list_write(policy, &work->facts, recheck->arena, &worked);
    return compare_verdict(recorded, &verdict, difference) && compare_facts(recorded, &worked, difference);
}

static bool record_refunds(struct recheck *recheck, const struct decision *decision, struct position at,
                           struct error *error) {
    for (size_t i = 0; i < decision->added_count; i++)
        if (!history_add(recheck->history, decision, at, &decision->added[i], (decimal){0}, error))
            return false;
    return true;
}

static bool record_uses(struct recheck *recheck, const struct work *work, struct position at,
                        struct error *error) {
    for (size_t i = 0; i < work->use_count; i++) {
        const struct use *use = &work->uses[i];
        if (use->located && !history_add(recheck->history, work->recorded, at, &use->addition,
                                         work->facts.values[use->total->variable].number, error))
            return false;
    }
    return true;
}

bool recheck_add(struct recheck *recheck, const struct decision *decision, struct position at,
                 struct error *error) {
    struct findings *findings = recheck->findings;
    struct error difference;
    arena_reset(recheck->arena);
    if (!compare_with_itself(decision, &difference)) {
        findings_add(findings, FINDING_WRONG_VERDICT, at, decision, "%s", difference.message);
        return true;
    }
    if (settled_otherwise(decision) || !decision->action)
        return record_refunds(recheck, decision, at, error);
    struct work work = {.recorded = decision,
                        .version = versions_find(recheck->versions, &decision->policy_hash)};
    if (!work.version) {
        findings_add(findings, FINDING_UNKNOWN_POLICY, at, decision,
                     "it was decided by the policy \"%.*s\" with the hash %s, which was not given",
                     STR_ARG(decision->policy),
                     hex_text(recheck->arena, digest_str(&decision->policy_hash)).ptr);
        return true;
    }
    recheck->count++;
    struct error ignored;
    if (!check_verdict(recheck, &work, false, &difference) && !check_verdict(recheck, &work, true, &ignored))
        findings_add(findings, FINDING_WRONG_VERDICT, at, decision, "%s", difference.message);
    else if (!check_additions(&work, &difference))
        findings_add(findings, FINDING_WRONG_TOTAL, at, decision, "%s", difference.message);
    else
        return record_uses(recheck, &work, at, error);
    return true;
}
