#include "consumer/gate/admit.h"

#include "base/hex.h"

static bool allows(const struct decision *decision) {
    return decision->result == RESULT_SAT && outcome_allows(decision->outcome) && !decision->duplicate &&
           decision->type != DECISION_ON_REPORT;
}

static bool covers(struct str_list tools, str tool) {
    for (size_t i = 0; i < tools.count; i++)
        if (str_glob(tools.items[i], tool))
            return true;
    return tools.count == 0;
}

static bool is_proven(struct receipt_checker *checker, int32_t partition, const struct decision *decision,
                      struct error *error) {
    if (!decision->receipt)
        return error_set(error, "it has no receipt");
    if (decision->receipt->redacted || !decision->action)
        return error_set(error, "its action has been left out");
    if (!receipt_check(checker, decision, error))
        return false;
    // Replays are told by each partition's own numbering, which a copy elsewhere would escape.
    if (decision->partition != partition)
        return error_set(error, "it was signed for partition %d", decision->partition);
    return true;
}

enum admission admit(struct receipt_checker *checker, struct str_list tools, int32_t partition,
                     const struct decision *decision, struct error *error) {
    if (!allows(decision) || (decision->action && !covers(tools, decision->action->tool)))
        return ADMISSION_NOT_OURS;
    return is_proven(checker, partition, decision, error) ? ADMISSION_PROVEN : ADMISSION_REFUSED;
}

str admit_execution_id(struct arena *arena, const struct decision *decision) {
    struct buf text = {0};
    buf_add(&text, STR("interlock-execution-v1\n"));
    buf_add_u64(&text, decision->agent.len);
    buf_add(&text, decision->agent);
    buf_add_u64(&text, decision->action_id.len);
    buf_add(&text, decision->action_id);
    buf_add_u64(&text, (uint64_t)decision->time_ms);
    struct digest digest = sha256(buf_str(&text));
    buf_free(&text);
    return hex_text(arena, digest_str(&digest));
}
