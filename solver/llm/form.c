#include "solver/llm/form.h"

#include "base/embed.h"
#include "base/json_write.h"

EMBEDDED(extract_prompt_txt);

static bool is_open_to_a_model(const struct source *source, const struct action *action,
                               const struct value *value) {
    if (source->trusted.len || source->evidence.len || value->state == VALUE_UNREADABLE)
        return false;
    if (source->phrases.count)
        return !value->flag;
    return !source->args.count ||
           (!action->tool.len && (value->state != VALUE_KNOWN || value->source != FACT_FROM_ARG));
}

// Every source that applies must be open to a model, since all of them share the one value.
static const struct source *described_source(const struct variable *variable, const struct action *action,
                                             const struct facts *facts, const struct value *value) {
    const struct source *described = NULL;
    for (size_t i = 0; i < variable->source_count; i++) {
        const struct source *source = &variable->sources[i];
        if (!extract_source_applies(source, facts->kinds))
            continue;
        if (!is_open_to_a_model(source, action, value))
            return NULL;
        described = source->describe.len ? source : described;
    }
    return described;
}

struct form form_for(const struct policy *policy, const struct action *action, const struct facts *facts,
                     struct arena *arena) {
    struct form form = {0};
    for (size_t i = 0; i < policy->variable_count; i++) {
        const struct value *value = &facts->values[i];
        const struct source *source = described_source(&policy->variables[i], action, facts, value);
        bool recorded = value->source == FACT_FROM_LLM;
        if (source && !recorded &&
            (policy->variables[i].used || (facts->awaits_values && source->kind != EVERY_KIND)))
            *ARENA_PUSH(arena, form.fields, form.count) = (struct form_field){i, source};
    }
    return form;
}

static void write_strings(struct buf *out, struct str_list strings) {
    for (size_t i = 0; i < strings.count; i++) {
        buf_add_cstr(out, i ? "," : "");
        json_write_string(out, strings.items[i]);
    }
}

void form_write_prompt(struct buf *out, const struct policy *policy, struct form form) {
    static const char *const kinds_of_value[] = {
        [TYPE_BOOL] = "true or false",
        [TYPE_INTEGER] = "a whole number",
        [TYPE_DECIMAL] = "a number",
        [TYPE_STRING] = "text",
        [TYPE_ENUM] = "one of ",
        [TYPE_ACCOUNT] = "an account",
        [TYPE_EMAIL] = "an e-mail address",
        [TYPE_URL] = "a URL",
        [TYPE_PATH] = "a file path",
    };
    buf_add(out, embedded_extract_prompt_txt);
    for (const struct form_field *field = form.fields; field < form.fields + form.count; field++) {
        const struct variable *variable = &policy->variables[field->variable];
        buf_add_cstr(out, "- ");
        json_write_string(out, variable->name);
        buf_printf(out, " (%s%s", variable->is_list ? "a list, each " : "", kinds_of_value[variable->type]);
        write_strings(out, variable->values);
        buf_add_cstr(out, field->source->units.count ? "; null unless it is stated in one of " : "");
        write_strings(out, field->source->units);
        buf_printf(out, "): %.*s\n", STR_ARG(field->source->describe));
    }
}

static void write_property(struct buf *out, const struct variable *variable) {
    const char *type = variable->type == TYPE_BOOL ? "boolean" : "string";
    if (variable->is_list)
        buf_printf(out, "{\"type\":[\"array\",\"null\"],\"items\":{\"type\":\"%s\"", type);
    else
        buf_printf(out, "{\"type\":[\"%s\",\"null\"]", type);
    if (variable->type == TYPE_ENUM) {
        buf_add_cstr(out, ",\"enum\":[");
        write_strings(out, variable->values);
        buf_add_cstr(out, variable->is_list ? "]" : ",null]");
    }
    buf_add_cstr(out, variable->is_list ? "}}" : "}");
}

void form_write_schema(struct buf *out, const struct policy *policy, struct form form) {
    buf_add_cstr(out, "{\"type\":\"object\",\"properties\":{");
    for (size_t i = 0; i < form.count; i++) {
        json_write_comma(out);
        json_write_string(out, policy->variables[form.fields[i].variable].name);
        buf_add_char(out, ':');
        write_property(out, &policy->variables[form.fields[i].variable]);
    }
    buf_add_cstr(out, "},\"required\":[");
    for (size_t i = 0; i < form.count; i++) {
        json_write_comma(out);
        json_write_string(out, policy->variables[form.fields[i].variable].name);
    }
    buf_add_cstr(out, "],\"additionalProperties\":false}");
}

void form_write_action(struct buf *out, const struct action *action) {
    buf_add_char(out, '{');
    if (action->tool.len)
        json_member_string(out, "tool", action->tool);
    if (action->args) {
        json_write_key(out, "args");
        json_write_sorted(out, action->args);
    }
    if (action->text.len)
        json_member_string(out, "text", action->text);
    buf_add_char(out, '}');
}

// A number passes for a string, since its digits reach us as they were written. A string outside an enum
// passes too, and is unknown like any other.
static bool fits(const struct json *property, const struct json *value) {
    const struct json *types = json_get(property, "type");
    str type = json_string(json_is(types, JSON_ARRAY) ? types->first : types);
    if (value->type == JSON_NULL)
        return json_is(types, JSON_ARRAY);
    if (str_is(type, "boolean"))
        return value->type == JSON_TRUE || value->type == JSON_FALSE;
    if (str_is(type, "string"))
        return value->type == JSON_STRING || value->type == JSON_NUMBER;
    bool all = value->type == JSON_ARRAY;
    for (const struct json *item = value->first; all && item; item = item->next)
        all = fits(json_get(property, "items"), item);
    return all;
}

static bool check_members(const struct json *properties, const struct json *object, struct error *error) {
    if (object->type != JSON_OBJECT)
        return error_set(error, "its message is no JSON object");
    for (const struct json *property = json_first(properties); property; property = property->next) {
        const struct json *value = json_find(object, property->key);
        if (!value || !fits(property, value))
            return error_set(error, "its message %s '%.*s'", value ? "has the wrong type for" : "lacks",
                             STR_ARG(property->key));
    }
    return object->count == properties->count ||
           error_set(error, "its message has keys that were not asked for");
}

const struct json *form_read(struct arena *arena, const struct json *schema, str answer,
                             struct error *error) {
    const struct json *object = json_parse(arena, answer, error);
    if (!object)
        error_prepend(error, "its message is not JSON");
    return object && check_members(json_get(schema, "properties"), object, error) ? object : NULL;
}
