#include "schemas/decision.h"

const char *const result_names[] = {"UNSAT", "IMPOSSIBLE", "NO_TRANSLATION", "SATISFIABLE",
                                    "ERROR", "SAT",        "RECORDED"};
const char *const outcome_names[] = {"replan_required", "goal_fail_terminal", "allow", "allow_with_warning",
                                     "recorded"};
const char *const disposition_names[] = {"local_replan", "upstream_replan", "human_review", "terminal_block",
                                         "continue_downstream"};
const char *const fact_source_names[] = {"arg", "text", "phrases", "llm", "context", "evidence", "ledger"};
const char *const decision_type_names[] = {"action", "approval", "report"};

const struct fact *decision_find_fact(const struct decision *decision, str name) {
    for (size_t i = 0; i < decision->fact_count; i++)
        if (str_eq(decision->facts[i].name, name))
            return &decision->facts[i];
    return NULL;
}
