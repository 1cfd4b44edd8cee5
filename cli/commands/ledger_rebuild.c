#include "base/stop.h"
#include "cli/command.h"
#include "consumer/serve/recovery.h"

#include <stdio.h>

static enum exit_status run(const struct invocation *invocation, struct error *error) {
    size_t count;
    stop_watch_signals();
    if (!recovery_rebuild_now(invocation->settings, option_given(invocation, "accept-loss"), &count, error))
        return EXIT_TROUBLE;
    if (invocation->json)
        printf("{\"rebuilt\":true,\"decisions\":%zu}\n", count);
    else
        printf("The ledger is rebuilt from %zu decisions.\n", count);
    return EXIT_FINE;
}

const struct command command_ledger_rebuild = {
    .name = "ledger rebuild",
    .operands = "",
    .summary = "make the ledger in Redis again from the decisions topic",
    .description =
        "Fences every node, lets open transactions end, and rebuilds totals, ids, holds and "
        "positions from the decisions whose receipts verify under --key or an --other-key. Running "
        "nodes wait, and go on afterwards. `serve` does the same by itself when Redis has lost "
        "writes.\n\n"
        "It changes nothing when decisions that may still count are gone from the topic; the policy "
        "tells how long they count. With --fill-totals, earlier allowed actions are also counted in "
        "totals that are new in the policy.",
    .example = "interlock keygen build/rebuild-example.key && "
               "interlock ledger rebuild -p examples/quickstart/policy.yaml --key build/rebuild-example.key",
    .groups = SETTINGS_POLICY | SETTINGS_DECIDE | SETTINGS_KAFKA | SETTINGS_REDIS | SETTINGS_SERVE |
              SETTINGS_KEY | SETTINGS_LOG,
    .options =
        (const struct command_option[]){
            {"accept-loss", NULL, "go on without decisions that are gone, though a cap may then be passed"},
            {0}},
    .run = run,
};
