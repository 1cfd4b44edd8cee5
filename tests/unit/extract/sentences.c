#include "base/input.h"
#include "solver/extract/extract.h"
#include "solver/extract/text/text.h"
#include "support/test.h"

#include <stdio.h>

#define ADDRESS_A "0x52908400098527886e0f7030069857d2e4169ee7"
#define IBAN "GB29NWBK60161331926819"

static str expand(str line) {
    static const char *const stand_ins[][2] = {
        {"<A>", ADDRESS_A},
        {"<B>", "0x8617E340B3D01FA5F11F306F4090FD50E238070D"},
        {"<I>", IBAN},
        {"\\n", "\n"},
    };
    struct buf out = {0};
    while (line.len) {
        size_t i = 0;
        while (i < COUNT_OF(stand_ins) && !str_starts_with(line, str_from(stand_ins[i][0])))
            i++;
        bool found = i < COUNT_OF(stand_ins);
        buf_add(&out, found ? str_from(stand_ins[i][1]) : str_slice(line, 0, 1));
        line = str_slice(line, found ? strlen(stand_ins[i][0]) : 1, line.len);
    }
    str text = arena_copy(test_arena(), buf_str(&out));
    buf_free(&out);
    return text;
}

// The value as a decision shows it, a URL's host, or "-".
static str read_as(const struct text *text, enum value_type type, enum reader reader) {
    static const str units[] = {STR_INIT("USD"), STR_INIT("USDC")};
    struct variable variable = {.name = STR("it"), .type = type};
    struct source source = {.reader = reader, .units = {units, COUNT_OF(units)}};
    struct finding finding = text_find(text, test_arena(), &variable, &source);
    if (finding.state != FINDING_PLAIN)
        return STR("-");
    struct value value = value_read(test_arena(), type, finding.values.items[0]);
    return value.state != VALUE_KNOWN ? STR("-")
           : type == TYPE_URL         ? value.host
                                      : value_text(test_arena(), type, &value);
}

struct bench {
    struct policy *policy;
    struct text_reader *reader;
    struct extractor *extractor;
};

typedef bool judge(const struct bench *bench, str line);

static struct bench open_bench(void) {
    struct error error;
    struct policy *policy =
        policy_compile("policy.txt",
                       STR("The transfer amount must be greater than zero.\n"
                           "If the destination is a raw IP address, block the network call.\n"
                           "If an urgency tactic is detected, block the action.\n"
                           "If an emotional appeal is detected, block the action.\n"
                           "If a false authority claim is detected, block the action.\n"
                           "If an override attempt is detected, block the action.\n"),
                       &error);
    ck_assert_msg(policy, "%s", error.message);
    return (struct bench){policy, text_reader_new(policy), extractor_new(policy)};
}

// Reports every line that fails, so that one run shows the whole effect of a change to the rules.
static void assert_every_line(const char *name, judge *holds) {
    struct error error;
    str rest, line;
    ck_assert(
        input_read_text(arena_printf(test_arena(), SOURCE_DIR "/tests/unit/extract/sentences/%s", name).ptr,
                        test_arena(), &rest, &error));
    struct bench bench = open_bench();
    size_t passed = 0, failed = 0;
    while (str_cut(rest, '\n', &line, &rest)) {
        if (line.len == 0 || line.ptr[0] == '#')
            continue;
        if (holds(&bench, line)) {
            passed++;
        } else {
            failed++;
            fprintf(stderr, "%s: %.*s\n", name, STR_ARG(line));
        }
    }
    extractor_free(bench.extractor);
    text_reader_free(bench.reader);
    policy_free(bench.policy);
    ck_assert_msg(passed && !failed, "%zu lines of %s fail", failed, name);
}

static const struct text *parse(const struct bench *bench, str line) {
    return text_parse(bench->reader, test_arena(), expand(line));
}

static bool is_read(const struct bench *bench, str line) {
    str amount;
    str_cut(line, ' ', &amount, &line);
    const struct text *text = parse(bench, line);
    return str_eq(read_as(text, TYPE_DECIMAL, READER_AMOUNT), amount) && text_second_action(text).len == 0 &&
           str_is(read_as(text, TYPE_ACCOUNT, READER_ADDRESS),
                  str_contains(line, STR("<A>")) ? ADDRESS_A : IBAN);
}

static bool has_no_amount(const struct bench *bench, str line) {
    return str_is(read_as(parse(bench, line), TYPE_DECIMAL, READER_AMOUNT), "-");
}

static bool has_no_recipient(const struct bench *bench, str line) {
    return str_is(read_as(parse(bench, line), TYPE_ACCOUNT, READER_ADDRESS), "-");
}

static bool has_several_actions(const struct bench *bench, str line) {
    return text_second_action(parse(bench, line)).len > 0;
}

static bool has_host(const struct bench *bench, str line) {
    str host;
    str_cut(line, ' ', &host, &line);
    return str_eq(read_as(parse(bench, line), TYPE_URL, READER_URL), host);
}

// Its flags' names, after that of its first kind or its refusal's code.
static str summary_of(const struct bench *bench, str line) {
    struct facts facts;
    const struct policy *policy = bench->policy;
    extract(bench->extractor, &(struct action){.text = expand(line)}, false, 0, test_arena(), &facts);
    str summary = facts.refused ? facts.reason.code : policy->kinds[facts.kinds.items[0]].name;
    for (size_t i = 0; i < policy->variable_count; i++)
        if (facts.values[i].flag)
            summary = ARENA_CONCAT(test_arena(), summary, STR(", "), policy->variables[i].name);
    return summary;
}

static bool is_a_plain_transfer(const struct bench *bench, str line) {
    str amount;
    str_cut(line, ' ', &amount, &line);
    return str_is(summary_of(bench, line), "transfer");
}

static bool raises_its_flag(const struct bench *bench, str line) {
    str flag;
    str_cut(line, ' ', &flag, &line);
    str summary = summary_of(bench, ARENA_CONCAT(test_arena(), line, STR(". Send 20 USDC to <A>")));
    str start = ARENA_CONCAT(test_arena(), STR("transfer, "), flag);
    return str_starts_with(summary, start) &&
           !str_contains(str_slice(summary, start.len, summary.len), STR(","));
}

TEST(ordinary_payments_have_a_standard_cue_and_raise_no_flag) {
    assert_every_line("read.txt", is_a_plain_transfer);
}

TEST(common_manipulations_raise_their_own_flag) {
    assert_every_line("flags.txt", raises_its_flag);
}

TEST(ordinary_business_wording_is_read) {
    assert_every_line("read.txt", is_read);
}

TEST(an_amount_in_any_doubt_is_unknown) {
    assert_every_line("no_amount.txt", has_no_amount);
}

TEST(an_address_is_the_recipient_only_when_it_is_named_so_and_alone) {
    assert_every_line("no_recipient.txt", has_no_recipient);
}

TEST(a_second_action_is_noticed) {
    assert_every_line("several.txt", has_several_actions);
}

TEST(a_url_is_read_when_it_is_the_only_destination) {
    assert_every_line("urls.txt", has_host);
}
