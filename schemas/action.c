#include "schemas/action.h"

#include "base/utf8.h"

const char *const boundary_names[] = {"action_execute", "memory_write"};
const char *const report_status_names[] = {"executed", "failed", "unknown"};

static bool check_name(const char *field, str name, struct error *error) {
    if (name.len > ACTION_MAX_NAME_BYTES)
        return error_set(error, "\"%s\" is over the limit of %d bytes", field, ACTION_MAX_NAME_BYTES);
    // A program in C would read only what comes before it.
    if (name.len && memchr(name.ptr, '\0', name.len))
        return error_set(error, "\"%s\" holds a NUL character", field);
    return true;
}

static bool check_tree(const struct json *container, size_t depth, size_t *values, struct error *error) {
    if (depth > ACTION_MAX_DEPTH)
        return error_set(error, "nesting in \"args\" or \"context\" is over the limit of %d levels",
                         ACTION_MAX_DEPTH);
    *values += container->count;
    if (*values > ACTION_MAX_VALUES)
        return error_set(error, "\"args\" and \"context\" are over the limit of %d values",
                         ACTION_MAX_VALUES);
    for (const struct json *item = container->first; item; item = item->next)
        if (item->type >= JSON_ARRAY && !check_tree(item, depth + 1, values, error))
            return false;
    return true;
}

bool action_validate(const struct action *action, struct error *error) {
    if (!check_name("id", action->id, error) || !check_name("agent", action->agent, error) ||
        !check_name("run", action->run, error) || !check_name("policy", action->policy, error) ||
        !check_name("tool", action->tool, error))
        return false;
    if (!action->agent.len)
        return error_set(error, "the action has no \"agent\"");
    if (action->approval && action->report)
        return error_set(error, "\"approval\" beside \"report\" can be read two ways");
    if (!action->tool.len && !action->text.len && !action->report)
        return error_set(error, "the action needs one of \"tool\", \"text\" or \"call\"");
    if (action->evidence_count > ACTION_MAX_EVIDENCE)
        return error_set(error, "\"evidence\" is over the limit of %d items", ACTION_MAX_EVIDENCE);
    size_t values = 0;
    return (!action->args || check_tree(action->args, 1, &values, error)) &&
           (!action->context || check_tree(action->context, 1, &values, error));
}

static str if_sound(str name) {
    struct error ignored;
    return check_name("", name, &ignored) && utf8_valid(name) ? name : (str){0};
}

void action_keep_names(struct action *action) {
    *action = (struct action){.id = if_sound(action->id),
                              .agent = if_sound(action->agent),
                              .run = if_sound(action->run),
                              .time_ms = TIME_ABSENT};
}
