// The way back to the agent: next steps for a program, and the same as a passage for a model.
#include "reconcile/engine/decide.h"

#include "base/utf8.h"

enum { ADVISED_REASONS = 3, ADVISED_REASON_BYTES = 400 };

static void add_step(const struct pass *pass, struct decision *decision, struct next_step step) {
    *ARENA_PUSH(pass->arena, decision->next_steps, decision->next_step_count) = step;
}

static void add_plain_step(const struct pass *pass, struct decision *decision, str code, str message) {
    add_step(pass, decision, (struct next_step){.code = code, .message = message});
}

static void ask_for_missing(const struct pass *pass, const struct policy *policy, struct decision *decision) {
    for (size_t i = 0; i < decision->missing.count; i++) {
        str name = decision->missing.items[i];
        size_t index = policy_find_variable(policy, name);
        if (index != NO_INDEX && policy->variables[index].total != NO_INDEX)
            continue; // the agent cannot state a total, only whose it is
        bool trusted = index != NO_INDEX && variable_is_trusted(&policy->variables[index]);
        add_step(pass, decision,
                 (struct next_step){
                     .code = trusted ? STR("supply_context") : STR("supply"),
                     .variable = name,
                     .message = trusted
                                    ? ARENA_CONCAT(pass->arena, STR("Ask the orchestrator to vouch for the "),
                                                   name, STR("."))
                                    : ARENA_CONCAT(pass->arena, STR("State the "), name,
                                                   STR(" as one plain value."))});
    }
}

static void ask_for_evidence(const struct pass *pass, const struct pending *pending,
                             const struct verdict *verdict, struct decision *decision) {
    for (size_t i = 0; i < pending->checker->evidence.count; i++) {
        size_t index = pending->checker->evidence.items[i];
        const struct variable *variable = &pending->checker->policy->variables[index];
        str kind = variable->sources[0].evidence;
        if (decide_lacks_evidence(pending, verdict, index))
            add_step(
                pass, decision,
                (struct next_step){STR("supply_evidence"), variable->name, kind,
                                   ARENA_CONCAT(pass->arena, STR("Attach recent evidence of the kind \""),
                                                kind, STR("\"."))});
    }
}

static void add_verdict_steps(const struct pass *pass, const struct pending *pending,
                              const struct verdict *verdict, struct decision *decision) {
    ask_for_missing(pass, pending->checker->policy, decision);
    ask_for_evidence(pass, pending, verdict, decision);
    if (!pass->effects.settings->hints || verdict->result == RESULT_SAT)
        return;
    struct next_step *hints;
    size_t count = local_hints(pending->checker->local, &pending->facts, pending->action.approval != NULL,
                               verdict, pass->arena, &hints);
    for (size_t i = 0; i < count; i++)
        add_step(pass, decision, hints[i]);
}

static void add_steps(const struct pass *pass, const struct pending *pending, const struct verdict *verdict,
                      struct decision *decision) {
    if (decision->disposition == DISPOSITION_TERMINAL_BLOCK) {
        add_plain_step(pass, decision, STR("stop"),
                       STR("Do not try this again; tell the user that it was refused."));
        return;
    }
    if (decision->retryable) {
        add_plain_step(pass, decision, STR("retry_later"), STR("Send the same action again after a pause."));
        return;
    }
    if (decision->disposition == DISPOSITION_HUMAN_REVIEW)
        add_plain_step(pass, decision, STR("wait_for_approval"),
                       STR("Wait for a person's answer; do not send the action again."));
    else if (verdict)
        add_verdict_steps(pass, pending, verdict, decision);
    if (decision->next_step_count)
        return;
    if (pending->refused_upstream)
        add_plain_step(pass, decision, STR("get_stamp"), STR("Send the action through the orchestrator."));
    else if (decision->result == RESULT_ERROR)
        add_plain_step(pass, decision, STR("correct"), STR("Correct the action before you send it again."));
    else if (decision->result == RESULT_NO_TRANSLATION)
        add_plain_step(pass, decision, STR("restate"),
                       STR("Propose one action at a time that the policy covers."));
    else
        add_plain_step(pass, decision, STR("replan"),
                       STR("Do not repeat it unchanged; choose another action."));
}

static void add_sentence(struct buf *passage, str sentence) {
    str kept = utf8_truncate(sentence, ADVISED_REASON_BYTES);
    if (!kept.len)
        return;
    buf_add_char(passage, ' ');
    buf_add(passage, kept);
    if (kept.len < sentence.len)
        buf_add(passage, STR("..."));
    else if (kept.ptr[kept.len - 1] != '.')
        buf_add_char(passage, '.');
}

void decide_advice(const struct pass *pass, const struct pending *pending, const struct verdict *verdict,
                   struct decision *decision) {
    bool allowed = outcome_allows(decision->outcome);
    if (decision->type == DECISION_ON_REPORT || (allowed && !decision->duplicate && !decision->reason_count))
        return;
    if (!allowed)
        add_steps(pass, pending, verdict, decision);
    struct buf *passage = pass->effects.scratch;
    passage->len = 0;
    buf_add(passage, decision->duplicate ? STR("This action was already allowed and does not run again.")
                     : allowed           ? STR("Allowed, with a warning.")
                                         : STR("Not allowed."));
    for (size_t i = 0; i < decision->reason_count && i < ADVISED_REASONS; i++)
        add_sentence(passage, decision->reasons[i].message);
    if (decision->reason_count > ADVISED_REASONS)
        add_sentence(passage, STR("There are more reasons."));
    for (size_t i = 0; i < decision->next_step_count; i++)
        add_sentence(passage, decision->next_steps[i].message);
    decision->advice = arena_copy(pass->arena, buf_str(passage));
}
