#include "solver/exchange/bedrock_names.h"

#include "base/json_write.h"
#include "base/utf8.h"
#include "solver/exchange/bedrock.h"
#include "solver/policy/english.h"
#include "solver/value/ascii.h"

// A name may have 64 characters, which leaves room for a number that tells two apart.
enum { LONGEST_STEM = 56, LONGEST_DESCRIPTION = 1024 };

static str identifier(struct arena *arena, str words, bool upper) {
    char *name = arena_alloc(arena, LONGEST_STEM + 2);
    size_t len = 0;
    for (size_t i = 0; i < words.len && len < LONGEST_STEM; i++) {
        char byte = words.ptr[i];
        if (!len && ascii_is_digit(byte))
            name[len++] = 'n';
        if (ascii_is_alnum(byte))
            name[len++] = (char)(upper && ascii_is_letter(byte) ? byte & ~0x20 : byte);
        else if (len && name[len - 1] != '_')
            name[len++] = '_';
    }
    len -= len && name[len - 1] == '_';
    return len ? arena_copy(arena, (str){name, len}) : STR("name");
}

// Variables, types and values are all symbols of one SMT-LIB script.
static str fresh(struct bedrock_names *names, str stem) {
    str name = stem;
    for (size_t number = 2; map_get(names->taken, ascii_lower_text(names->arena, name)); number++)
        name = arena_printf(names->arena, "%.*s_%zu", STR_ARG(stem), number);
    map_put(names->taken, ascii_lower_text(names->arena, name), names);
    return name;
}

static void add_variable(struct bedrock_names *names, str name, str type, str description) {
    json_write_comma(&names->variables);
    buf_add_char(&names->variables, '{');
    json_member_string(&names->variables, "name", name);
    json_member_string(&names->variables, "type", type);
    json_member_string(&names->variables, "description", utf8_truncate(description, LONGEST_DESCRIPTION));
    buf_add_char(&names->variables, '}');
    names->variable_count++;
}

str bedrock_names_declare(struct bedrock_names *names, str words, const char *type, str description) {
    void **slot = map_slot(names->by_meaning, ARENA_CONCAT(names->arena, words, STR("\n"), description));
    if (!*slot) {
        str *name = *slot = ARENA_NEW(names->arena, str);
        *name = fresh(names, identifier(names->arena, words, false));
        add_variable(names, *name, str_from(type), description);
    }
    return *(str *)*slot;
}

// A value that is spelled like another symbol takes its variable's name before it.
static const str *add_type(struct bedrock_names *names, str type, str owner, struct str_list values,
                           const str *descriptions) {
    struct buf *out = &names->types;
    str *spelled = ARENA_ARRAY(names->arena, str, values.count);
    json_write_comma(out);
    buf_add_char(out, '{');
    json_member_string(out, "name", type);
    json_write_key(out, "values");
    buf_add_char(out, '[');
    for (size_t i = 0; i < values.count; i++) {
        str name = identifier(names->arena, values.items[i], true);
        if (map_get(names->taken, ascii_lower_text(names->arena, name)))
            name = identifier(names->arena, ARENA_CONCAT(names->arena, owner, STR(" "), name), true);
        json_write_comma(out);
        buf_add_char(out, '{');
        json_member_string(out, "value", spelled[i] = fresh(names, name));
        json_member_string(out, "description", utf8_truncate(descriptions[i], LONGEST_DESCRIPTION));
        buf_add_char(out, '}');
    }
    buf_add_cstr(out, "]}");
    names->type_count++;
    names->most_values = values.count > names->most_values ? values.count : names->most_values;
    return spelled;
}

static str take_text(struct bedrock_names *names, struct buf *text) {
    str taken = arena_copy(names->arena, buf_str(text));
    buf_free(text);
    return taken;
}

static void add_items(struct buf *text, const char *before, struct str_list items) {
    for (size_t i = 0; i < items.count; i++)
        buf_printf(text, "%s%.*s", i ? ", " : before, STR_ARG(items.items[i]));
}

static void declare_kinds(struct bedrock_names *names) {
    size_t count = names->policy->kind_count;
    str *values = ARENA_ARRAY(names->arena, str, count + 1),
        *descriptions = ARENA_ARRAY(names->arena, str, count + 1);
    for (size_t i = 0; i < count; i++) {
        const struct kind *kind = &names->policy->kinds[i];
        struct buf text = {0};
        buf_add(&text, values[i] = kind->name);
        add_items(&text, "; a call of a tool named ", kind->tools);
        add_items(&text, "; or, with no tool, an action in words such as ", kind->words);
        descriptions[i] = take_text(names, &text);
    }
    values[count] = STR("other");
    descriptions[count] = STR("any other action");
    names->kinds = add_type(names, STR("ActionKind"), STR("action kind"),
                            (struct str_list){values, count + 1}, descriptions);
    add_variable(names, STR("action_kind"), STR("ActionKind"),
                 STR("The kind of the action that the agent proposes."));
}

void bedrock_names_open(struct bedrock_names *names, struct arena *arena, const struct policy *policy) {
    static const char *const reserved[] = {"permitted", "action_kind", "actionkind", "true", "false",
                                           "and",       "or",          "not",        "xor",  "ite",
                                           "distinct",  "div",         "mod",        "abs",  "let",
                                           "to_real",   "bool",        "int",        "real", "number"};
    *names =
        (struct bedrock_names){.policy = policy, .arena = arena, .by_meaning = map_new(), .taken = map_new()};
    names->values = ARENA_ARRAY(arena, const str *, policy->variable_count);
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        map_put(names->taken, str_from(reserved[i]), names);
    add_variable(names, STR("permitted"), STR("BOOL"), STR("Whether the action is permitted."));
    // Before the rules, so that these keep their own names whatever else is spelled alike.
    for (size_t i = 0; i < policy->rule_count; i++)
        if (policy->rules[i].effect == EFFECT_APPROVAL)
            bedrock_names_approved(names);
    struct smtlib_style style = bedrock_names_style(names);
    struct buf unused = {0};
    for (size_t i = 0; i < policy->variable_count; i++)
        if (policy->variables[i].used && policy->variables[i].type <= TYPE_DECIMAL)
            style.write_own(names, &unused, &(struct expr){.op = EXPR_VARIABLE, .variable = i});
    buf_free(&unused);
    declare_kinds(names);
}

str bedrock_names_approved(struct bedrock_names *names) {
    return bedrock_names_declare(names, STR("approved"), "BOOL",
                                 STR(BEDROCK_GIVEN "whether a person has approved the action."));
}

void bedrock_names_close(struct bedrock_names *names) {
    map_free(names->by_meaning);
    map_free(names->taken);
    buf_free(&names->variables);
    buf_free(&names->types);
}

static bool is_given(const struct variable *variable) {
    return variable->total != NO_INDEX || variable->sources[0].trusted.len ||
           variable->sources[0].evidence.len;
}

static str describe_variable(struct bedrock_names *names, const struct variable *variable) {
    struct buf text = {0};
    buf_printf(&text, "%s%.*s", is_given(variable) ? BEDROCK_GIVEN "the " : "The ", STR_ARG(variable->name));
    if (variable->total != NO_INDEX) {
        buf_add_cstr(&text, ", which is ");
        english_write_total(&text, names->policy, &names->policy->totals[variable->total]);
    }
    for (size_t i = 0; i < variable->source_count; i++) {
        const struct source *source = &variable->sources[i];
        add_items(&text, ": ", (struct str_list){&source->describe, source->describe.len > 0});
        add_items(&text,
                  source->reduce == REDUCE_SUM     ? "; the sum of the argument "
                  : source->reduce == REDUCE_COUNT ? "; the number of elements of the argument "
                                                   : "; the argument ",
                  source->args);
        add_items(&text, "; in ", source->units);
        add_items(&text, "; true when the action has words such as ", source->phrases);
    }
    buf_add_char(&text, '.');
    return take_text(names, &text);
}

static str declare_variable(struct bedrock_names *names, size_t index) {
    static const char *const types[] = {
        [TYPE_BOOL] = "BOOL", [TYPE_INTEGER] = "INT", [TYPE_DECIMAL] = "NUMBER"};
    const struct variable *variable = &names->policy->variables[index];
    const char *type = variable->type < COUNT_OF(types) ? types[variable->type] : "";
    if (variable->type == TYPE_ENUM && !names->values[index]) {
        type = fresh(names, identifier(names->arena, ARENA_CONCAT(names->arena, variable->name, STR(" type")),
                                       false))
                   .ptr;
        names->values[index] =
            add_type(names, str_from(type), variable->name, variable->values, variable->values.items);
    }
    return bedrock_names_declare(names, variable->name, type, describe_variable(names, variable));
}

// "the recipient is in the approved payees" is called "recipient in approved payees".
static str declare_test(struct bedrock_names *names, const struct expr *expr) {
    const struct variable *subject = &names->policy->variables[expr->operands[0]->variable];
    bool is_length = expr->op == EXPR_LENGTH, is_lookup = expr->op == EXPR_IN_REGISTRY;
    struct buf text = {0};
    english_write(&text, names->policy, expr);
    str meaning = take_text(names, &text);
    str words = is_lookup ? ARENA_CONCAT(names->arena, subject->name, STR(" in "),
                                         names->policy->registries[expr->registry].name)
                          : str_slice(meaning, strlen("the "), meaning.len);
    str description =
        arena_printf(names->arena, "%s%s%.*s%s. %.*s", is_lookup || is_given(subject) ? BEDROCK_GIVEN : "",
                     is_length ? "" : "whether ", STR_ARG(meaning), is_length ? ", in characters" : "",
                     STR_ARG(describe_variable(names, subject)));
    return bedrock_names_declare(names, words, is_length ? "INT" : "BOOL", description);
}

static void write_own(void *context, struct buf *out, const struct expr *expr) {
    struct bedrock_names *names = context;
    size_t index = expr->op == EXPR_VARIABLE ? expr->variable : expr->operands[0]->variable;
    struct str_list values = names->policy->variables[index].values;
    if (expr->op == EXPR_VARIABLE) {
        buf_add(out, declare_variable(names, index));
    } else if (expr->op == EXPR_EQUAL && expr->operands[1]->op == EXPR_TEXT && values.count) {
        size_t value = 0;
        while (!str_eq(values.items[value], expr->operands[1]->text))
            value++;
        buf_printf(out, "(= %s ", declare_variable(names, index).ptr);
        buf_printf(out, "%s)", names->values[index][value].ptr);
    } else {
        buf_add(out, declare_test(names, expr));
    }
}

static void write_presence(void *context, struct buf *out, size_t index) {
    struct bedrock_names *names = context;
    const struct variable *variable = &names->policy->variables[index];
    str words = ARENA_CONCAT(names->arena, variable->name, STR(" is given"));
    buf_add(out, bedrock_names_declare(
                     names, words, "BOOL",
                     ARENA_CONCAT(names->arena, str_from(is_given(variable) ? BEDROCK_GIVEN : ""),
                                  STR("whether the "), words, STR(", rather than absent or null."))));
}

struct smtlib_style bedrock_names_style(struct bedrock_names *names) {
    return (struct smtlib_style){names->policy, write_own, write_presence, names};
}
