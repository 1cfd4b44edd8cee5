#include "consumer/approve/approve.h"
#include "base/clock.h"
#include "cli/command.h"
#include "cli/decision_output.h"
#include "cli/hold_output.h"

#include <stdio.h>

static enum exit_status list(const struct invocation *invocation, struct desk *desk) {
    size_t count;
    const struct hold **waiting = holds_waiting(desk_holds(desk), &count);
    for (size_t i = 0; i < count; i++)
        hold_print(waiting[i], invocation->json);
    if (!count && !invocation->json)
        puts("No action waits for approval.");
    return EXIT_FINE;
}

static enum exit_status send(const struct invocation *invocation, struct desk *desk,
                             const struct desk_answer *answer, struct error *error) {
    const struct hold *hold = holds_find(desk_holds(desk), str_from(invocation->operands[0]), error);
    struct decision decision;
    if (!hold || !desk_answer(desk, hold, answer, &decision, error))
        return EXIT_TROUBLE;
    struct decision_output output = {.json = invocation->json};
    decision_output_add(&output, &decision);
    if (!decision_output_end(&output, error))
        return EXIT_TROUBLE;
    bool as_asked = answer->granted ? outcome_allows(decision.outcome) : decision.result != RESULT_ERROR;
    return as_asked ? EXIT_FINE : EXIT_FINDING;
}

static bool read_answer(const struct invocation *invocation, struct desk_answer *answer,
                        struct signing_key **key, struct error *error) {
    const char *path = option_value(invocation, "key"), *lifetime = option_value(invocation, "lifetime");
    *answer = (struct desk_answer){
        .granted = !option_given(invocation, "refuse"),
        .note = str_from(option_value(invocation, "note")),
        .lifetime_ms = 15 * MINUTE_MS,
        .timeout_ms = invocation->settings->wait_timeout_ms,
    };
    if (!invocation->operand_count)
        return (answer->granted && !answer->note.len) || error_set(error, "name the ticket to answer");
    if (!path)
        return error_set(error, "an answer needs your private key: give --key KEY");
    if (lifetime && !clock_parse_duration(str_from(lifetime), &answer->lifetime_ms))
        return error_set(error, "--lifetime is a duration such as 15m, not \"%s\"", lifetime);
    answer->key = *key = signing_key_load(path, error);
    return *key != NULL;
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    struct str_list signers = option_values(invocation, "signer-key");
    struct desk_answer answer;
    struct signing_key *key = NULL;
    struct desk *desk = NULL;
    enum exit_status status = EXIT_TROUBLE;
    if (read_answer(invocation, &answer, &key, error))
        desk = desk_open(invocation->settings, signers.count ? signers : invocation->settings->signer_keys,
                         error);
    if (desk)
        status = key ? send(invocation, desk, &answer, error) : list(invocation, desk);
    desk_close(desk);
    signing_key_free(key);
    return status;
}

const struct command command_approve = {
    .name = "approve",
    .operands = "[TICKET]",
    .max_operands = 1,
    .summary = "list the actions that wait for a person, or answer one",
    .description = "Without TICKET, lists the held actions whose receipts verify. With it, signs an approval "
                   "or a refusal of that exact action under that policy, and prints the new decision. An "
                   "approval works once and lifts only the approval rule: the exit status is 1 when the "
                   "action is still blocked, or the answer is not accepted.",
    .example = "interlock keygen build/approve-example.key && "
               "interlock approve --signer-key build/approve-example.key.pub",
    .groups = SETTINGS_KAFKA,
    .options =
        (const struct command_option[]){
            {"signer-key", "KEY.pub", "public key whose decisions are believed"},
            {"key", "KEY", "your private key; serve must have its public half as an approver_key"},
            {"refuse", NULL, "refuse the action"},
            {"note", "TEXT", "a reason, for the log and the agent"},
            {"lifetime", "DURATION", "how long the answer is good for (default 15m)"},
            {0},
        },
    .run = run,
};
