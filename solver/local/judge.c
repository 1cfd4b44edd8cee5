#include "solver/local/judge.h"

#include "solver/local/encode.h"
#include "solver/policy/index_list.h"

struct trial {
    struct smt *smt;
    struct texts texts;
    const struct reading *reading;
    const struct hit *hits;
    size_t hit_count;
    unsigned blocking;
    struct encoding rules, assumptions;
    Z3_ast *effects;   // per hit: when it takes effect
    uint8_t *statuses; // per hit
};

// Each permit of a `default: deny` policy may fail on an element of its own.
static size_t elements_needed(const struct trial *trial, size_t variable) {
    size_t count = 0;
    for (size_t i = 0; trial->reading->policy->default_deny && i < trial->hit_count; i++)
        count += trial->hits[i].clause->role == EFFECT_PERMIT &&
                 index_list_has(trial->hits[i].clause->lists, variable);
    return count ? count : 1;
}

static const struct term *new_term(struct trial *trial, size_t index) {
    const struct variable *variable = &trial->reading->policy->variables[index];
    struct term *term = ARENA_NEW(trial->smt->arena, struct term);
    *term = term_make(&trial->texts, variable, reading_value(trial->reading, index),
                      variable->is_list ? elements_needed(trial, index) : 0);
    return term;
}

// An assumption says nothing about an unreadable value, so it gets a stand-in for one.
static void make_terms(struct trial *trial, const struct clause *clause) {
    for (size_t i = 0; i < clause->rule->variables.count; i++) {
        size_t index = clause->rule->variables.items[i];
        if (!trial->rules.terms[index])
            trial->rules.terms[index] = new_term(trial, index);
        if (clause->role == ROLE_ASSUMPTION && !trial->assumptions.terms[index]) {
            struct term *shadow = ARENA_NEW(trial->smt->arena, struct term);
            *shadow = term_shadow(&trial->texts, &trial->reading->policy->variables[index],
                                  reading_value(trial->reading, index), trial->rules.terms[index]);
            trial->assumptions.terms[index] = shadow;
        }
    }
}

static bool encode_hits(struct trial *trial) {
    for (size_t i = 0; i < trial->hit_count; i++) {
        const struct clause *clause = trial->hits[i].clause;
        trial->statuses[i] = (uint8_t)trial->hits[i].status;
        trial->effects[i] = trial->smt->yes;
        if (trial->hits[i].status == STATUS_ALWAYS)
            continue;
        make_terms(trial, clause);
        trial->effects[i] = clause->role == ROLE_ASSUMPTION
                                ? encode_assumption_fails(&trial->assumptions, clause->rule)
                                : encode_rule(&trial->rules, clause->rule);
        if (!trial->effects[i])
            return false;
    }
    return true;
}

static bool has_role(const struct trial *trial, size_t hit, unsigned roles) {
    return ROLE_BIT(trial->hits[hit].clause->role) & roles;
}

static Z3_ast any_of(const struct trial *trial, const Z3_ast *effects, unsigned roles) {
    struct smt_choices any = {0};
    for (size_t i = 0; i < trial->hit_count; i++)
        if (has_role(trial, i, roles))
            smt_add_choice(trial->smt, &any, effects[i]);
    return smt_any(trial->smt, any);
}

static Z3_ast denied(const struct trial *trial, const Z3_ast *effects) {
    if (!trial->reading->policy->default_deny)
        return trial->smt->no;
    return smt_not(trial->smt, any_of(trial, effects, ROLE_BIT(EFFECT_PERMIT)));
}

static Z3_ast blocked(const struct trial *trial, const Z3_ast *effects, unsigned roles) {
    return smt_or(trial->smt, any_of(trial, effects, roles), denied(trial, effects));
}

static bool surely(struct smt *smt, Z3_ast formula) {
    return smt_check(smt, smt_not(smt, formula)) == SMT_NO;
}

// Asks which clauses of these roles have `status`, ALWAYS or NEVER. Returns how many do.
static size_t refine(struct trial *trial, unsigned roles, enum status status) {
    size_t count = 0;
    for (size_t i = 0; i < trial->hit_count; i++) {
        if (!has_role(trial, i, roles))
            continue;
        Z3_ast effect = trial->effects[i];
        if (trial->statuses[i] == STATUS_MAYBE &&
            surely(trial->smt, status == STATUS_ALWAYS ? effect : smt_not(trial->smt, effect)))
            trial->statuses[i] = (uint8_t)status;
        count += trial->statuses[i] == status;
    }
    return count;
}

// Whether another value of this variable alone can change the result.
static bool matters(struct trial *trial, size_t variable, Z3_ast is_blocked) {
    struct smt *smt = trial->smt;
    const struct term *kept = trial->rules.terms[variable];
    trial->rules.terms[variable] = new_term(trial, variable);
    Z3_ast *effects = ARENA_ARRAY(smt->arena, Z3_ast, trial->hit_count);
    for (size_t i = 0; i < trial->hit_count; i++) {
        const struct clause *clause = trial->hits[i].clause;
        bool changes = trial->hits[i].status == STATUS_MAYBE && clause->role != ROLE_ASSUMPTION &&
                       index_list_has(clause->rule->variables, variable);
        effects[i] = changes ? encode_rule(&trial->rules, clause->rule) : trial->effects[i];
    }
    trial->rules.terms[variable] = kept;
    return !surely(smt, smt_equal(smt, is_blocked, blocked(trial, effects, trial->blocking)));
}

static struct index_list find_missing(struct trial *trial, unsigned roles, Z3_ast is_blocked,
                                      struct arena *arena) {
    const struct policy *policy = trial->reading->policy;
    bool *read = ARENA_ARRAY(trial->smt->arena, bool, policy->variable_count);
    for (size_t i = 0; i < trial->hit_count; i++) {
        struct index_list variables = trial->hits[i].clause->rule->variables;
        bool counts = has_role(trial, i, roles) && trial->statuses[i] == STATUS_MAYBE;
        for (size_t j = 0; counts && j < variables.count; j++)
            read[variables.items[j]] = true;
    }
    struct index_list unknown = {0}, missing = {0};
    for (size_t i = 0; i < policy->variable_count; i++)
        if (read[i] && term_is_open(reading_value(trial->reading, i)))
            *ARENA_PUSH(arena, unknown.items, unknown.count) = i;
    for (size_t i = 0; unknown.count > 1 && i < unknown.count; i++)
        if (matters(trial, unknown.items[i], is_blocked))
            *ARENA_PUSH(arena, missing.items, missing.count) = unknown.items[i];
    return missing.count ? missing : unknown;
}

static enum status status_of(struct smt *smt, Z3_ast formula) {
    if (surely(smt, smt_not(smt, formula)))
        return STATUS_NEVER;
    return surely(smt, formula) ? STATUS_ALWAYS : STATUS_MAYBE;
}

static void explain_unsat(struct trial *trial, struct ruling *ruling) {
    ruling->result = RESULT_UNSAT;
    if (!refine(trial, trial->blocking, STATUS_ALWAYS) && ruling->denied != STATUS_ALWAYS)
        refine(trial, trial->blocking, STATUS_NEVER);
    ruling->awaits_approval =
        smt_check(trial->smt, blocked(trial, trial->effects, blocking_roles(true))) == SMT_NO;
}

static void explain_doubt(struct trial *trial, Z3_ast is_blocked, struct arena *arena,
                          struct ruling *ruling) {
    unsigned permits = ROLE_BIT(EFFECT_PERMIT);
    refine(trial, trial->blocking | permits, STATUS_NEVER);
    bool conflict = refine(trial, permits, STATUS_ALWAYS) &&
                    smt_check(trial->smt, any_of(trial, trial->effects, blocking_roles(true))) != SMT_NO;
    ruling->result = conflict ? RESULT_IMPOSSIBLE : RESULT_SATISFIABLE;
    unsigned roles = trial->blocking | (ruling->denied == STATUS_MAYBE ? permits : 0);
    ruling->missing = find_missing(trial, roles, is_blocked, arena);
}

// Leaves RESULT_ERROR where Z3 gives up on a question that the result depends on.
static void decide(struct trial *trial, struct arena *arena, struct ruling *ruling) {
    struct smt *smt = trial->smt;
    Z3_ast assumed = smt_not(smt, any_of(trial, trial->effects, ROLE_BIT(ROLE_ASSUMPTION)));
    enum smt_answer consistent = assumed == smt->yes ? SMT_YES : smt_check(smt, assumed);
    if (consistent == SMT_NO) {
        ruling->result = RESULT_IMPOSSIBLE;
        ruling->contradictory = true;
        if (!refine(trial, ROLE_BIT(ROLE_ASSUMPTION), STATUS_ALWAYS))
            refine(trial, ROLE_BIT(ROLE_ASSUMPTION), STATUS_NEVER);
    }
    if (consistent != SMT_YES)
        return;
    smt_assert(smt, assumed);
    Z3_ast is_blocked = blocked(trial, trial->effects, trial->blocking);
    enum smt_answer may_pass = smt_check(smt, smt_not(smt, is_blocked));
    enum smt_answer may_break = may_pass == SMT_YES ? smt_check(smt, is_blocked) : SMT_YES;
    if (may_pass == SMT_GAVE_UP || may_break == SMT_GAVE_UP)
        return;
    ruling->denied = status_of(smt, denied(trial, trial->effects));
    refine(trial, ROLE_BIT(EFFECT_WARN), STATUS_ALWAYS);
    if (may_pass == SMT_NO)
        explain_unsat(trial, ruling);
    else if (may_break == SMT_NO)
        ruling->result = RESULT_SAT;
    else
        explain_doubt(trial, is_blocked, arena, ruling);
}

struct ruling judge(struct smt *smt, const struct reading *reading, const struct hit *hits, size_t hit_count,
                    bool approved, struct arena *arena) {
    smt_begin(smt);
    const struct policy *policy = reading->policy;
    struct trial trial = {.smt = smt,
                          .texts = {.smt = smt},
                          .reading = reading,
                          .hits = hits,
                          .hit_count = hit_count,
                          .blocking = blocking_roles(approved),
                          .effects = ARENA_ARRAY(smt->arena, Z3_ast, hit_count),
                          .statuses = ARENA_ARRAY(smt->arena, uint8_t, hit_count)};
    trial.rules = trial.assumptions = (struct encoding){&trial.texts, policy, NULL};
    trial.rules.terms = ARENA_ARRAY(smt->arena, const struct term *, policy->variable_count);
    trial.assumptions.terms = ARENA_ARRAY(smt->arena, const struct term *, policy->variable_count);

    struct ruling ruling = {.result = RESULT_ERROR, .denied = STATUS_NEVER};
    if (encode_hits(&trial))
        decide(&trial, arena, &ruling);
    for (size_t i = 0; ruling.result != RESULT_ERROR && i < hit_count; i++)
        if (hits[i].status == STATUS_MAYBE)
            *ARENA_PUSH(arena, ruling.statuses, ruling.status_count) = trial.statuses[i];
    smt_end(smt);
    return ruling;
}
