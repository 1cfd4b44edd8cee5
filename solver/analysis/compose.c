#include "solver/analysis/compose.h"

#include "base/clock.h"
#include "base/json_write.h"
#include "solver/analysis/regex_sample.h"
#include "solver/extract/path.h"
#include "solver/local/applies.h"
#include "solver/value/pattern.h"

enum { MAX_COUNTED = 5000 };

struct page {
    struct arena *arena;
    struct map *keys;
    struct json args, context;
    struct buf text, evidence, phrases;
    bool *written; // per cell
    bool is_call;
    int64_t time_ms;
};

// The member with this key or, in an array, the element at this index; a new one is null.
static struct json *child(struct page *page, struct json *parent, str key, size_t index) {
    struct json **link = &parent->first;
    for (size_t i = 0; *link; link = &(*link)->next, i++)
        if (parent->type == JSON_ARRAY ? i == index : str_eq((*link)->key, key))
            return *link;
    *link = ARENA_NEW(page->arena, struct json);
    (*link)->key = key;
    parent->count++;
    return *link;
}

// What is there already stays.
static void put(struct page *page, struct json *at, struct path path, const struct json *leaves,
                size_t count) {
    if (!path.step_count) {
        if (at->type == JSON_NULL && count) {
            at->type = leaves->type;
            at->text = leaves->text;
        }
        return;
    }
    const struct path_step *step = path.steps++;
    path.step_count--;
    enum json_type needed = step->each ? JSON_ARRAY : JSON_OBJECT;
    if (at->type != JSON_NULL && at->type != needed)
        return;
    at->type = needed;
    for (size_t i = 0; step->each && i < count; i++)
        put(page, child(page, at, (str){0}, i), path, &leaves[i], 1);
    if (!step->each)
        put(page, child(page, at, step->key, 0), path, leaves, count);
}

static struct json leaf_of(enum value_type type, str text) {
    if (type == TYPE_BOOL)
        return (struct json){.type = str_is(text, "true") ? JSON_TRUE : JSON_FALSE};
    return (struct json){.type = value_type_is_number(type) ? JSON_NUMBER : JSON_STRING, .text = text};
}

static void put_entry(struct page *page, struct json *root, str path, const struct variable *variable,
                      const struct source *source, struct entry entry, bool garbled) {
    int64_t counted = 0;
    bool counts = source->reduce == REDUCE_COUNT && !garbled && str_to_int(entry.values[0], &counted);
    size_t count = garbled  ? 1
                   : counts ? (size_t)(counted < 0 || counted > MAX_COUNTED ? 0 : counted)
                            : entry.count;
    struct json *leaves = ARENA_ARRAY(page->arena, struct json, count);
    for (size_t i = 0; i < count; i++)
        leaves[i] = garbled ? (struct json){.type = JSON_OBJECT}
                            : leaf_of(variable->type, counts ? STR("1") : entry.values[i]);
    put(page, root, path_compile(page->arena, page->keys, path), leaves, count);
}

static void say(struct buf *text, str lead, str words) {
    if (text->len && words.len)
        buf_add_char(text, ' ');
    buf_add(text, lead);
    buf_add(text, words);
}

// The pattern's sample, with `value` in place of what its first group matches.
static str fill_pattern(struct arena *arena, const struct source *source, str value) {
    str sample = regex_sample(arena, source->pattern_source), found;
    size_t position = 0;
    if (pattern_find(source->pattern, sample, &position, &found) != PATTERN_MATCH || !found.len)
        return ARENA_CONCAT(arena, sample, value);
    size_t start = (size_t)(found.ptr - sample.ptr);
    return ARENA_CONCAT(arena, str_slice(sample, 0, start), value,
                        str_slice(sample, start + found.len, sample.len));
}

static void state_in_text(struct page *page, const struct source *source, struct entry entry, str unit) {
    for (size_t i = 0; i < entry.count; i++) {
        bool addressed = source->reader == READER_ADDRESS || source->reader == READER_EMAIL;
        say(&page->text, addressed ? STR("to ") : STR(""),
            source->reader == READER_PATTERN ? fill_pattern(page->arena, source, entry.values[i])
                                             : entry.values[i]);
        if (source->reader == READER_AMOUNT)
            say(&page->text, STR(""), unit.len || !source->units.count ? unit : source->units.items[0]);
    }
}

static void attach_evidence(struct page *page, str kind, int64_t age_ms) {
    json_write_comma(&page->evidence);
    buf_add_char(&page->evidence, '{');
    json_member_string(&page->evidence, "kind", kind);
    buf_add(&page->evidence, STR(",\"ref\":\"1\",\"time\":\""));
    clock_write(&page->evidence, page->time_ms - age_ms);
    buf_add(&page->evidence, STR("\"}"));
}

static void state(struct page *page, const struct variable *variable, const struct source *source,
                  struct entry entry, const struct twist *twist) {
    bool raised = variable->type == TYPE_BOOL && entry.count && str_is(entry.values[0], "true");
    if (source->trusted.len) {
        bool listed =
            (variable->is_list || source->reduce != REDUCE_NONE) && !str_contains(source->trusted, STR("[]"));
        put_entry(page, &page->context,
                  ARENA_CONCAT(page->arena, source->trusted, listed ? STR("[]") : STR("")), variable, source,
                  entry, twist->garbled);
    } else if (source->evidence.len) {
        if (raised)
            attach_evidence(page, source->evidence, twist->age_ms);
    } else if (source->phrases.count && (!source->args.count || twist->phrase)) {
        if (raised)
            say(&page->phrases, STR(""), source->phrases.items[twist->phrase ? twist->phrase - 1 : 0]);
    } else if (source->args.count && (page->is_call || source->reader == READER_NONE || twist->garbled)) {
        put_entry(page, &page->args, source->args.items[twist->arg], variable, source, entry, twist->garbled);
        str unit_arg = source->unit_args.count ? source->unit_args.items[0] : STR("currency");
        if (twist->unit.len)
            put(page, &page->args, path_compile(page->arena, page->keys, unit_arg),
                &(struct json){.type = JSON_STRING, .text = twist->unit}, 1);
    } else if (source->reader != READER_NONE) {
        state_in_text(page, source, entry, twist->unit);
    }
}

static void state_twisted(struct page *page, const struct world *world, const struct draft *draft,
                          const struct twist *twist) {
    const struct variable *variable = &world->policies[twist->side]->variables[twist->variable];
    size_t cell = world->cells.of[twist->side][twist->variable];
    struct entry entry = draft->entries[cell];
    str value = twist->value;
    if (value.len)
        entry = (struct entry){true, &value, 1};
    if (!twist->omitted && (entry.given || twist->garbled))
        state(page, variable, source_for(variable, draft->kinds[twist->side]), entry, twist);
    page->written[cell] = true;
    for (size_t side = 0; side < world->side_count; side++) {
        size_t namesake = policy_find_variable(world->policies[side], variable->name);
        if (namesake != NO_INDEX)
            page->written[world->cells.of[side][namesake]] = true;
    }
}

static void state_side(struct page *page, const struct world *world, const struct draft *draft, size_t side) {
    const struct policy *policy = world->policies[side];
    for (size_t i = 0; i < policy->variable_count; i++) {
        const struct source *source = source_for(&policy->variables[i], draft->kinds[side]);
        size_t cell = world->cells.of[side][i];
        if (source && draft->entries[cell].given && !page->written[cell])
            state(page, &policy->variables[i], source, draft->entries[cell], &(struct twist){0});
        page->written[cell] |= source != NULL;
    }
}

static bool counts_by_run(const struct world *world) {
    for (size_t side = 0; side < world->side_count; side++)
        for (size_t i = 0; i < world->policies[side]->total_count; i++)
            if (world->policies[side]->totals[i].per_run)
                return true;
    return false;
}

static void write_object(struct buf *out, const char *key, const struct json *object) {
    if (object->first) {
        json_write_key(out, key);
        json_write(out, object);
    }
}

static void write_page(struct buf *out, struct page *page, const struct draft *draft) {
    if (page->is_call)
        json_member_string(out, "tool", draft->tool);
    if (page->phrases.len)
        say(&page->text, STR(""), buf_str(&page->phrases));
    if (page->text.len)
        json_member_string(out, "text", buf_str(&page->text));
    write_object(out, "args", &page->args);
    write_object(out, "context", &page->context);
    if (page->evidence.len) {
        buf_add(out, STR(",\"evidence\":["));
        buf_add(out, buf_str(&page->evidence));
        buf_add_char(out, ']');
    }
    if (draft->writes_memory)
        json_member_string(out, "boundary", STR("memory_write"));
}

str compose(const struct world *world, const struct draft *draft, struct moment moment, size_t first_side,
            const struct twist *twist, struct arena *arena) {
    struct page page = {arena, map_new(), .written = ARENA_ARRAY(arena, bool, world->cells.count),
                        .is_call = draft->tool.len > 0, .time_ms = moment.time_ms};
    buf_add(&page.text, draft->cues);
    if (twist && !twist->without_run)
        state_twisted(&page, world, draft, twist);
    for (size_t i = 0; i < world->side_count; i++)
        state_side(&page, world, draft, (first_side + i) % world->side_count);

    struct buf out = {0};
    buf_printf(&out, "{\"agent\":\"agent-%zu\",", moment.agent);
    if (counts_by_run(world) && !(twist && twist->without_run))
        buf_printf(&out, "\"run\":\"run-%zu\",", moment.run);
    buf_add(&out, STR("\"time\":\""));
    clock_write(&out, moment.time_ms);
    buf_add_char(&out, '"');
    write_page(&out, &page, draft);
    buf_add_char(&out, '}');
    str action = arena_copy(arena, buf_str(&out));
    buf_free(&out);
    buf_free(&page.text);
    buf_free(&page.evidence);
    buf_free(&page.phrases);
    map_free(page.keys);
    return action;
}
