#include "consumer/source/csv_header.h"

#include "consumer/source/csv_row.h"
#include "solver/value/ascii.h"

#include <stdlib.h>

static const struct {
    const char *name;
    enum column_use use;
} fields[] = {
    {"id", COLUMN_TEXT},   {"agent", COLUMN_TEXT},   {"run", COLUMN_TEXT},      {"policy", COLUMN_TEXT},
    {"tool", COLUMN_TEXT}, {"text", COLUMN_TEXT},    {"boundary", COLUMN_TEXT}, {"time", COLUMN_TIME},
    {"args", COLUMN_JSON}, {"context", COLUMN_JSON}, {"evidence", COLUMN_JSON}, {"call", COLUMN_JSON},
};

static const str *find_cell(struct str_list cells, const char *name) {
    for (size_t i = 0; i < cells.count; i++)
        if (str_eq_nocase(str_trim(cells.items[i]), str_from(name)))
            return &cells.items[i];
    return NULL;
}

char csv_header_delimiter(struct arena *arena, str line) {
    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        struct str_list cells;
        if (csv_row_split(arena, line, *delimiter, &cells) && find_cell(cells, "agent") &&
            (find_cell(cells, "tool") || find_cell(cells, "text") || find_cell(cells, "call")))
            return *delimiter;
    }
    return 0;
}

// Whether a heading is this name but for case, and spaces in place of underscores.
static bool spelled_alike(str heading, str name) {
    if (heading.len != name.len)
        return false;
    for (size_t i = 0; i < name.len; i++)
        if (ascii_lower(heading.ptr[i]) != ascii_lower(name.ptr[i]) &&
            (heading.ptr[i] != ' ' || name.ptr[i] != '_'))
            return false;
    return true;
}

static bool adopt_name(struct column *column, const str *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        str name = str_ends_with(names[i], STR("[]")) ? str_slice(names[i], 0, names[i].len - 2) : names[i];
        if (spelled_alike(column->name, name)) {
            column->name = name;
            return true;
        }
    }
    return false;
}

static void match_variable(struct column *column, const struct variable *variable) {
    for (size_t i = 0; i < variable->source_count; i++) {
        const struct source *source = &variable->sources[i];
        bool is_context = column->use == COLUMN_CONTEXT;
        if (!is_context)
            adopt_name(column, source->unit_args.items, source->unit_args.count);
        if (is_context ? !adopt_name(column, &source->trusted, 1)
                       : !adopt_name(column, source->args.items, source->args.count))
            continue;
        bool is_number = variable->type == TYPE_INTEGER || variable->type == TYPE_DECIMAL;
        column->is_number |= is_number;
        column->is_text |= !is_number && variable->type != TYPE_BOOL && !variable->is_list;
    }
}

static void match_policies(struct column *column, const struct policy_set *policies) {
    for (size_t i = 0; policies && i < policy_set_count(policies); i++) {
        const struct policy *policy = policy_set_at(policies, i);
        for (size_t j = 0; j < policy->variable_count; j++)
            match_variable(column, &policy->variables[j]);
    }
}

static bool take_prefix(str *heading, str prefix) {
    if (!str_eq_nocase(str_slice(*heading, 0, prefix.len), prefix))
        return false;
    *heading = str_slice(*heading, prefix.len, heading->len);
    return true;
}

static struct column read_column(struct arena *arena, str heading, bool recased, bool bare_arguments) {
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (str_eq_nocase(heading, str_from(fields[i].name)))
            return (struct column){.use = fields[i].use, .name = str_from(fields[i].name)};
    enum column_use use = take_prefix(&heading, STR("context."))                  ? COLUMN_CONTEXT
                          : take_prefix(&heading, STR("args.")) || bare_arguments ? COLUMN_ARGUMENT
                                                                                  : COLUMN_IGNORED;
    char *name = arena_cstr(arena, heading);
    for (size_t i = 0; recased && i < heading.len; i++)
        name[i] = ascii_lower(name[i]);
    return (struct column){.use = heading.len ? use : COLUMN_IGNORED, .name = {name, heading.len}};
}

static int compare_columns(const void *a, const void *b, void *columns) {
    const struct column *x = (const struct column *)columns + *(const size_t *)a;
    const struct column *y = (const struct column *)columns + *(const size_t *)b;
    return x->use != y->use ? (int)x->use - (int)y->use : str_compare(x->name, y->name);
}

bool csv_header_read(struct arena *arena, str line, const struct policy_set *policies,
                     struct csv_header *header, struct error *error) {
    struct str_list cells;
    header->delimiter = csv_header_delimiter(arena, line);
    if (!header->delimiter || !csv_row_split(arena, line, header->delimiter, &cells))
        return error_set(error, "a CSV header needs an agent column and a tool, text or call column");
    // Where `agent` has been given capitals, the arguments' names have too.
    bool recased = !str_is(str_trim(*find_cell(cells, "agent")), "agent");
    header->count = cells.count;
    header->columns = ARENA_ARRAY(arena, struct column, cells.count);
    header->by_name = ARENA_ARRAY(arena, size_t, cells.count);
    bool bare_arguments = !find_cell(cells, "args") && !find_cell(cells, "call");
    for (size_t i = 0; i < cells.count; i++) {
        header->columns[i] = read_column(arena, str_trim(cells.items[i]), recased, bare_arguments);
        if (header->columns[i].use >= COLUMN_ARGUMENT)
            match_policies(&header->columns[i], policies);
        header->by_name[i] = i;
    }
    qsort_r(header->by_name, header->count, sizeof *header->by_name, compare_columns, header->columns);
    for (size_t i = 1; i < header->count; i++) {
        const struct column *column = &header->columns[header->by_name[i]];
        if (column->use != COLUMN_IGNORED &&
            compare_columns(&header->by_name[i - 1], &header->by_name[i], header->columns) == 0)
            return error_set(error, "the column \"%.*s\" is repeated", STR_ARG(column->name));
    }
    return true;
}
