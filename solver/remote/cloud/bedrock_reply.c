#include "solver/remote/cloud/bedrock_reply.h"

#include "solver/remote/cloud/brief.h"
#include "solver/remote/cloud/premise.h"
#include "solver/remote/cloud/readings.h"

struct tally {
    struct arena *arena;
    struct remote_answer *answer;
    bool allow_untranslated;
    size_t findings;
};

static void object(struct tally *tally, enum result result, str message) {
    answer_object(tally->answer, tally->arena, result,
                  (struct reason){.code = STR("remote_blocked"),
                                  .message = ARENA_CONCAT(tally->arena, STR("Bedrock "), message, STR("."))});
}

static void read_statements(struct arena *arena, const struct json *statements, struct remote_answer *into) {
    for (const struct json *statement = json_first(statements); statement; statement = statement->next)
        premise_read(arena, json_string(json_get(statement, "logic")), into);
}

static bool claims_permission(struct arena *arena, const struct json *claims) {
    struct remote_answer read = {0};
    read_statements(arena, claims, &read);
    for (size_t i = 0; i < read.fact_count; i++)
        if (readings_same_name(read.facts[i].name, STR(BRIEF_CLAIM_NAME)) &&
            str_is(read.facts[i].text, "true"))
            return true;
    return false;
}

static bool assumes_permission(const struct remote_answer *answer) {
    for (size_t i = 0; i < answer->fact_count; i++)
        if (readings_same_name(answer->facts[i].name, STR(BRIEF_CLAIM_NAME)))
            return true;
    return false;
}

// `valid` speaks only of what was translated, which need not be what we asked.
static void read_valid(struct tally *tally, const struct json *finding) {
    const struct json *translation = json_get(finding, "translation");
    const struct json *warning = json_get(finding, "logicWarning");
    read_statements(tally->arena, json_get(translation, "premises"), tally->answer);
    if (str_is(json_string(json_get(warning, "type")), "ALWAYS_FALSE"))
        object(tally, RESULT_IMPOSSIBLE, STR("warns that the statements can never be true"));
    else if (json_first(warning))
        object(tally, RESULT_NO_TRANSLATION, STR("warns that the claim holds whatever the policy says"));
    else if (json_first(json_get(translation, "untranslatedClaims")) ||
             !claims_permission(tally->arena, json_get(translation, "claims")))
        object(tally, RESULT_NO_TRANSLATION, STR("did not check the claim that the action is permitted"));
    else if (assumes_permission(tally->answer))
        object(tally, RESULT_NO_TRANSLATION, STR("took the permission as a premise"));
    else if (json_first(json_get(translation, "untranslatedPremises")) && !tally->allow_untranslated)
        object(tally, RESULT_NO_TRANSLATION, STR("left part of the action untranslated"));
}

// A reason for each rule that the finding cites, under Bedrock's id for it; or one that names none.
static void object_by_rules(struct tally *tally, enum result result, str message,
                            const struct json *finding) {
    const struct json *rule = json_first(json_get(finding, "contradictingRules"));
    if (!rule)
        object(tally, result, message);
    for (; rule; rule = rule->next) {
        str id = json_string(json_get(rule, "identifier"));
        str text = ARENA_CONCAT(tally->arena, STR("Bedrock "), message, STR(", by its rule "), id, STR("."));
        answer_object(tally->answer, tally->arena, result, (struct reason){STR("remote_blocked"), id, text});
    }
}

static void read_finding(struct tally *tally, const struct json *finding) {
    static const struct {
        const char *key;
        enum result result;
        str message;
    } blocking[] = {
        {"invalid", RESULT_UNSAT, STR_INIT("finds that the action is not permitted")},
        {"impossible", RESULT_IMPOSSIBLE, STR_INIT("finds the premises contradictory")},
        {"satisfiable", RESULT_SATISFIABLE, STR_INIT("finds that it depends on what was not stated")},
        {"translationAmbiguous", RESULT_NO_TRANSLATION, STR_INIT("can read the action in several ways")},
        {"noTranslations", RESULT_NO_TRANSLATION, STR_INIT("could not translate some of the action")},
        {"tooComplex", RESULT_ERROR, STR_INIT("finds the question too complex")},
    };
    const struct json *body = finding->count == 1 ? finding->first : NULL;
    tally->findings++;
    if (body && str_is(body->key, "valid")) {
        read_valid(tally, body);
        return;
    }
    for (size_t i = 0; body && i < COUNT_OF(blocking); i++) {
        if (str_is(body->key, blocking[i].key)) {
            object_by_rules(tally, blocking[i].result, blocking[i].message, body);
            return;
        }
    }
    object(tally, RESULT_ERROR, STR("gave a finding of a kind that we do not know"));
}

static bool checks_ran(const struct json *reply) {
    const struct json *units = json_get(json_get(reply, "usage"), "automatedReasoningPolicyUnits");
    int64_t count;
    return json_is(units, JSON_NUMBER) && str_to_int(units->text, &count) && count > 0;
}

bool bedrock_read_reply(struct arena *arena, str body, bool allow_untranslated, struct remote_answer *answer,
                        struct error *error) {
    struct tally tally = {arena, answer, allow_untranslated, 0};
    const struct json *reply = json_parse(arena, body, error);
    if (!reply)
        return error_wrap(error, "Bedrock's reply cannot be read");
    *answer = (struct remote_answer){.opinion.result = RESULT_SAT};
    // These checks never intervene, so NONE approves nothing. But another of the guardrail's policies may.
    if (str_is(json_string(json_get(reply, "action")), "GUARDRAIL_INTERVENED"))
        object(&tally, RESULT_UNSAT, STR("intervened, by another policy of the guardrail"));
    else if (!checks_ran(reply))
        return error_set(error,
                         "Bedrock ran no Automated Reasoning check: does the guardrail have that policy?");
    for (const struct json *part = json_first(json_get(reply, "assessments")); part; part = part->next) {
        const struct json *findings = json_get(json_get(part, "automatedReasoningPolicy"), "findings");
        for (const struct json *finding = json_first(findings); finding; finding = finding->next)
            read_finding(&tally, finding);
    }
    if (!tally.findings && answer->opinion.result == RESULT_SAT)
        object(&tally, RESULT_NO_TRANSLATION, STR("gave no finding"));
    return true;
}
