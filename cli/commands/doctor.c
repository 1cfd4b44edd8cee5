#include "consumer/doctor/doctor.h"
#include "base/json_write.h"
#include "cli/command.h"

#include <stdio.h>

static const char *const status_names[] = {"ok", "warning", "problem"};

static void print_json(const struct finding *finding) {
    struct buf line = {0};
    buf_add_char(&line, '{');
    json_member_string(&line, "check", str_from(finding->subject));
    json_member_string(&line, "status", str_from(status_names[finding->status]));
    json_member_string(&line, "message", str_from(finding->message));
    if (finding->remedy)
        json_member_string(&line, "remedy", str_from(finding->remedy));
    printf("%s}\n", buf_cstr(&line));
    buf_free(&line);
}

static void print_row(const struct finding *finding) {
    printf("%-8s %-13s %s\n", status_names[finding->status], finding->subject, finding->message);
    if (finding->remedy)
        printf("%-22s to mend: %s\n", "", finding->remedy);
}

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    (void)error;
    struct findings findings =
        doctor_examine(invocation->settings, option_given(invocation, "create-topics"), invocation->arena);
    enum finding_status failing = option_given(invocation, "strict") ? FINDING_WARNING : FINDING_PROBLEM;
    enum exit_status status = EXIT_FINE;
    for (size_t i = 0; i < findings.count; i++) {
        (invocation->json ? print_json : print_row)(&findings.items[i]);
        if (findings.items[i].status >= failing)
            status = EXIT_FINDING;
    }
    return status;
}

const struct command command_doctor = {
    .name = "doctor",
    .summary = "check a deployment, and say how to mend it",
    .description =
        "Takes the settings of `serve`, and checks the policies, the keys, the brokers, the topics and "
        "their retention, Redis and the remote verifier. Exits with 1 when it finds a problem.",
    .example = "interlock keygen build/doctor.key && interlock doctor -p examples/quickstart/policy.yaml "
               "--key build/doctor.key --remote none --trust-agents --create-topics",
    .groups = SETTINGS_POLICY | SETTINGS_DECIDE | SETTINGS_REMOTE | SETTINGS_LLM | SETTINGS_KAFKA |
              SETTINGS_REDIS | SETTINGS_SERVE | SETTINGS_KEY | SETTINGS_STAMP | SETTINGS_MONITOR,
    .options =
        (const struct command_option[]){
            {"create-topics", NULL, "create the topics that are missing"},
            {"strict", NULL, "exit with 1 on a warning too"},
            {0},
        },
    .run = run,
};
