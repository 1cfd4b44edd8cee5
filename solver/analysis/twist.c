#include "solver/analysis/twist.h"

#include "solver/local/applies.h"

struct builder {
    struct arena *arena;
    struct twist *items;
    size_t count;
};

static struct twist *add(struct builder *builder, struct twist base) {
    struct twist *twist = ARENA_PUSH(builder->arena, builder->items, builder->count);
    *twist = base;
    return twist;
}

static void add_for_source(struct builder *builder, struct twist base, const struct variable *variable,
                           const struct source *source) {
    for (size_t i = 0; i < source->args.count; i++)
        add(builder, base)->arg = i;
    for (size_t i = 0; i < variable->values.count; i++)
        add(builder, base)->value = variable->values.items[i];
    for (size_t i = 0; i < source->units.count; i++)
        add(builder, base)->unit = source->units.items[i];
    if (value_type_is_number(variable->type)) {
        add(builder, base)->unit = STR("XTS"); // the currency code that is reserved for tests
        add(builder, base)->value = STR("1.5");
    }
    if (variable->type != TYPE_BOOL && !value_type_is_number(variable->type))
        add(builder, base)->value = STR("some other text");
    base.value = STR("true");
    for (size_t i = 0; i < source->phrases.count; i++)
        add(builder, base)->phrase = i + 1;
    if (source->evidence.len) {
        add(builder, base)->age_ms = source->max_age_ms;
        add(builder, base)->age_ms = source->max_age_ms + 1;
    }
}

size_t twist_list(const struct world *world, const struct draft *draft, struct arena *arena,
                  struct twist **twists) {
    struct builder builder = {arena, NULL, 0};
    for (size_t side = 0; side < world->side_count; side++) {
        const struct policy *policy = world->policies[side];
        for (size_t i = 0; i < policy->variable_count; i++) {
            const struct source *source = source_for(&policy->variables[i], draft->kinds[side]);
            struct twist base = {.side = side, .variable = i};
            if (!source || !policy->variables[i].used)
                continue;
            if (!world->cells.items[world->cells.of[side][i]].shared)
                add_for_source(&builder, base, &policy->variables[i], source);
            add(&builder, base)->omitted = true;
            add(&builder, base)->garbled = true;
        }
    }
    add(&builder, (struct twist){.without_run = true});
    *twists = builder.items;
    return builder.count;
}
