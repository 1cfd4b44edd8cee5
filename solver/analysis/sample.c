#include "solver/analysis/sample.h"

#include "base/utf8.h"
#include "solver/analysis/regex_sample.h"
#include "solver/local/levers.h"

enum { MAX_LENGTH = 100000 };

struct sample {
    decimal id;
    enum value_type type;
    str text;
};

struct demand {
    const struct text_test *test;
    bool holds;
};

// What the model asks of one text, and the best that has been found for it.
struct order {
    struct samples *samples;
    struct arena *scratch;
    enum value_type type;
    struct demand *demands;
    size_t demand_count;
    int64_t length; // -1 when nothing reads it
    Z3_ast asked;   // all of that, as a formula
    str best;
    size_t best_faults;
};

static void gather(struct order *order, const struct text_subject *subject) {
    struct world *world = order->samples->world;
    struct smt *smt = &world->smt;
    for (size_t i = 0; i < subject->tests.count; i++) {
        const struct text_test *test = &world->texts.tests[subject->tests.items[i]];
        Z3_ast formula = smt_apply(smt, test->holds, subject->value);
        bool holds = smt_model_holds(smt, formula);
        *ARENA_PUSH(order->samples->arena, order->demands, order->demand_count) =
            (struct demand){test, holds};
        order->asked = smt_and(smt, order->asked, holds ? formula : smt_not(smt, formula));
    }
    decimal length;
    if (subject->measured &&
        smt_model_number(smt, smt_apply(smt, world->texts.length, subject->value), &length) &&
        length.units / DECIMAL_SCALE <= MAX_LENGTH)
        order->length = (int64_t)(length.units / DECIMAL_SCALE);
}

// A text that is some other integer's would make an equality true that the model has false.
static bool is_taken(const struct samples *samples, str text) {
    for (size_t i = 0; i < samples->world->texts.literal_count; i++)
        if (str_eq(samples->world->texts.literals[i], text))
            return true;
    for (size_t i = 0; i < samples->count; i++)
        if (str_eq(samples->made[i].text, text))
            return true;
    return false;
}

// Returns whether the search is over.
static bool consider(struct order *order, str text) {
    struct value value = value_read(order->scratch, order->type, text);
    if (value.state != VALUE_KNOWN || !utf8_valid(text))
        return false;
    size_t faults = order->length >= 0 && (int64_t)utf8_length(value.text) != order->length;
    for (size_t i = 0; i < order->demand_count && faults < order->best_faults; i++) {
        const struct text_test *test = order->demands[i].test;
        faults +=
            (compare_test(test->policy, test->expr, &value) == TRUTH_TRUE) != order->demands[i].holds ? 2 : 0;
    }
    if (faults < order->best_faults && is_taken(order->samples, value.text))
        faults += 2;
    if (faults < order->best_faults) {
        order->best = arena_copy(order->samples->arena, value.text);
        order->best_faults = faults;
    }
    return !order->best_faults;
}

static bool consider_padded(struct order *order, str head, str tail) {
    str whole = ARENA_CONCAT(order->scratch, head, tail);
    if (consider(order, whole))
        return true;
    struct value read = value_read(order->scratch, order->type, whole);
    int64_t lacking = order->length - (int64_t)utf8_length(read.state == VALUE_KNOWN ? read.text : whole);
    if (lacking <= 0)
        return false;
    str padding = {memset(arena_alloc(order->scratch, (size_t)lacking), 'x', (size_t)lacking),
                   (size_t)lacking};
    return consider(order, ARENA_CONCAT(order->scratch, head, padding, tail));
}

// The parts that the tests which hold call for.
struct recipe {
    str start, middle, end;
    bool under, raw_ip;
};

static struct recipe recipe_for(const struct order *order) {
    struct recipe recipe = {0};
    for (size_t i = 0; i < order->demand_count; i++) {
        enum expr_op op = order->demands[i].test->expr->op;
        str operand = text_test_operand(order->demands[i].test);
        if (!order->demands[i].holds)
            continue;
        if ((op == EXPR_STARTS_WITH || op == EXPR_UNDER) && operand.len >= recipe.start.len) {
            recipe.start = operand;
            recipe.under = op == EXPR_UNDER;
        }
        if (op == EXPR_ENDS_WITH && operand.len > recipe.end.len)
            recipe.end = operand;
        str part = op == EXPR_MATCHES ? regex_sample(order->scratch, operand) : operand;
        if ((op == EXPR_CONTAINS || op == EXPR_MATCHES) && !str_contains(recipe.middle, part))
            recipe.middle = ARENA_CONCAT(order->samples->arena, recipe.middle, part);
        recipe.raw_ip |= op == EXPR_RAW_IP;
    }
    if (recipe.under)
        recipe.start = ARENA_CONCAT(order->samples->arena, recipe.start, STR("/"));
    return recipe;
}

// `seed` is a whole value of the type, to build on.
static bool consider_around(struct order *order, const struct recipe *recipe, str seed) {
    struct arena *scratch = order->scratch;
    str head = ARENA_CONCAT(scratch, recipe->start, recipe->middle);
    str joint = order->type == TYPE_URL || order->type == TYPE_PATH ? STR("/") : STR("");
    bool done = consider_padded(order, ARENA_CONCAT(scratch, head, seed), recipe->end) ||
                consider_padded(order, ARENA_CONCAT(scratch, seed, joint, recipe->middle), recipe->end) ||
                consider_padded(order, head, ARENA_CONCAT(scratch, seed, recipe->end)) ||
                consider(order, ARENA_CONCAT(scratch, seed, recipe->middle, seed));
    arena_reset(scratch);
    return done;
}

// Names and addresses that are reserved for examples.
static str plain_seed(struct arena *arena, enum value_type type, bool raw_ip, size_t serial) {
    str number = serial ? arena_printf(arena, "%zu", serial + 1) : STR("");
    str host = raw_ip ? arena_printf(arena, "203.0.113.%zu", serial % 250 + 1)
                      : ARENA_CONCAT(arena, STR("other"), number, STR(".example"));
    if (type == TYPE_URL)
        return ARENA_CONCAT(arena, STR("https://"), host);
    if (type == TYPE_EMAIL)
        return raw_ip ? ARENA_CONCAT(arena, STR("someone@["), host, STR("]"))
                      : ARENA_CONCAT(arena, STR("someone@"), host);
    if (type == TYPE_ACCOUNT)
        return arena_printf(arena, "0x%040zx", serial + 1);
    return ARENA_CONCAT(arena, type == TYPE_PATH ? STR("/other") : STR("other"), number);
}

static void seek(struct order *order) {
    struct arena *arena = order->samples->arena;
    struct recipe recipe = recipe_for(order);
    for (size_t i = 0; i < order->demand_count; i++) {
        const struct text_test *test = order->demands[i].test;
        if (!order->demands[i].holds || test->expr->op != EXPR_IN_REGISTRY)
            continue;
        struct str_list entries = test->policy->registries[test->expr->registry].entries;
        for (size_t j = 0; j < entries.count; j++)
            if (consider_around(order, &recipe,
                                levers_member(order->scratch, order->type, entries.items[j], STR("any"))))
                return;
    }
    bool bare = !recipe.start.len && !recipe.middle.len && !recipe.end.len;
    for (size_t serial = 0; serial <= order->samples->count + 1; serial++) {
        str letter = arena_printf(arena, "%c", (int)('a' + serial % 26));
        if ((!bare && consider_around(order, &recipe, serial ? letter : STR(""))) ||
            consider_around(order, &recipe, plain_seed(arena, order->type, recipe.raw_ip, serial)) ||
            consider_around(order, &recipe,
                            order->type == TYPE_PATH ? ARENA_CONCAT(arena, STR("/"), letter) : letter))
            return;
    }
}

static str make_text(struct samples *samples, enum value_type type, Z3_ast value, decimal id) {
    struct smt *smt = &samples->world->smt;
    const struct texts *texts = &samples->world->texts;
    struct order order = {samples, arena_new(), type, .length = -1, .best_faults = SIZE_MAX};
    order.asked = smt_or(smt, smt_less(smt, value, smt_int(smt, 0)),
                         smt_at_most(smt, smt_int(smt, (int64_t)texts->literal_count), value));
    for (size_t i = 0; i < texts->subject_count; i++) {
        const struct text_subject *subject = &texts->subjects[i];
        decimal other;
        bool alike = subject->tests.count && text_test_type(&texts->tests[subject->tests.items[0]]) == type;
        if (subject->value == value ||
            ((alike || !subject->tests.count) && smt_model_number(smt, subject->value, &other) &&
             !decimal_compare(other, id)))
            gather(&order, subject);
    }
    seek(&order);
    if (order.best_faults > 1)
        samples->unmet = smt_or(smt, samples->unmet, order.asked);
    arena_free(order.scratch);
    return order.best;
}

str sample_text(struct samples *samples, enum value_type type, Z3_ast value) {
    struct smt *smt = &samples->world->smt;
    const struct texts *texts = &samples->world->texts;
    decimal id = {0};
    if (smt_model_number(smt, value, &id) && id.units >= 0 &&
        id.units / DECIMAL_SCALE < texts->literal_count) {
        str literal = texts->literals[id.units / DECIMAL_SCALE];
        struct value read = value_read(samples->arena, type, literal);
        if (read.state != VALUE_KNOWN || !str_eq(read.text, literal))
            samples->unmet = smt_or(smt, samples->unmet, smt_equal(smt, value, smt_number(smt, id)));
        return literal;
    }
    for (size_t i = 0; i < samples->count; i++)
        if (samples->made[i].type == type && !decimal_compare(samples->made[i].id, id))
            return samples->made[i].text;
    str text = make_text(samples, type, value, id);
    *ARENA_PUSH(samples->arena, samples->made, samples->count) = (struct sample){id, type, text};
    return text;
}
