#include "consumer/source/csv.h"

#include "base/json_write.h"
#include "base/utf8.h"
#include "consumer/source/csv_cell.h"
#include "consumer/source/csv_header.h"
#include "consumer/source/csv_row.h"

#include <stdlib.h>

enum { MOST_TITLE_LINES = 30 };

struct csv_reader {
    struct input *input;
    struct arena *lasting, *arena; // the second is a row's
    struct csv_header header;
    str header_line;
    struct cell_style style;
    size_t max_bytes;
    int64_t lines;
    struct buf row, json;
};

bool csv_has_header(str start) {
    struct arena *arena = arena_new();
    bool found = false;
    for (size_t lines = 0, from = 0, to = 0; !found && lines < MOST_TITLE_LINES && from < start.len;
         from = ++to) {
        while (to < start.len && start.ptr[to] != '\n' && start.ptr[to] != '\r')
            to++;
        lines += to > from;
        found = csv_header_delimiter(arena, str_slice(start, from, to)) != 0;
    }
    arena_free(arena);
    return found;
}

static bool read_header(struct csv_reader *reader, const struct file_options *options, struct error *error) {
    struct input_line line;
    do {
        if (!input_line(reader->input, reader->max_bytes, &line, error))
            return false;
        reader->lines++;
        arena_reset(reader->arena);
    } while (!line.end && !csv_header_delimiter(reader->arena, line.text));
    reader->header_line = arena_copy(reader->lasting, line.text);
    if (!csv_header_read(reader->lasting, reader->header_line, options->policies, &reader->header, error))
        return error_wrap(error, "%s:%lld", input_name(reader->input), (long long)reader->lines);
    reader->style = (struct cell_style){reader->header.delimiter, options->decimal_mark, NULL};
    if (options->time_zone)
        reader->style.zone = zone_load(reader->lasting, str_from(options->time_zone), error);
    return !options->time_zone || reader->style.zone;
}

struct csv_reader *csv_reader_open(struct input *input, const struct file_options *options,
                                   struct error *error) {
    struct csv_reader *reader = MEMORY_NEW(struct csv_reader);
    *reader = (struct csv_reader){
        .input = input, .lasting = arena_new(), .arena = arena_new(), .max_bytes = options->max_record_bytes};
    if (read_header(reader, options, error))
        return reader;
    csv_reader_close(reader);
    return NULL;
}

void csv_reader_close(struct csv_reader *reader) {
    if (!reader)
        return;
    arena_free(reader->lasting);
    arena_free(reader->arena);
    buf_free(&reader->row);
    buf_free(&reader->json);
    free(reader);
}

// Reads lines until no quoted cell is open. A quote that is never closed would swallow the rows after it,
// so that ends the file with an error.
static enum source_read read_row(struct csv_reader *reader, struct record *record, struct error *error) {
    reader->row.len = 0;
    record->offset = reader->lines + 1;
    for (bool open = false;;) {
        struct input_line line;
        if (!input_line(reader->input, reader->max_bytes, &line, error))
            return SOURCE_FAILED;
        if (open && (line.end || reader->row.len + line.length > reader->max_bytes)) {
            error_format(error, "%s:%lld: a quoted cell is not closed within the limit on a record's size",
                         input_name(reader->input), (long long)record->offset);
            return SOURCE_FAILED;
        }
        if (line.end)
            return SOURCE_END;
        reader->lines++;
        buf_add(&reader->row, line.text);
        record->bytes = buf_str(&reader->row);
        record->size = reader->row.len + line.length - line.text.len;
        open = line.length == line.text.len && csv_row_continues(line.text, reader->header.delimiter, open);
        if (!open)
            return SOURCE_RECORD;
        buf_add_char(&reader->row, '\n');
    }
}

static bool write_json_cell(struct csv_reader *reader, str cell, struct error *error) {
    const struct json *value = json_parse(reader->arena, cell, error);
    if (value)
        json_write(&reader->json, value);
    return value != NULL;
}

// Cells are text, so 007 stays 007. Only truth values, lists and objects are given their JSON type.
static bool write_value(struct csv_reader *reader, const struct column *column, str cell,
                        struct error *error) {
    struct error not_json;
    bool is_value = column->use >= COLUMN_ARGUMENT && !column->is_text;
    if (column->use == COLUMN_JSON)
        return write_json_cell(reader, cell, error);
    if (column->use == COLUMN_TIME && !csv_cell_time(reader->arena, &reader->style, &cell, error))
        return false;
    if (is_value && column->is_number && !csv_cell_number(reader->arena, &reader->style, &cell, error))
        return false;
    if (is_value && (str_eq_nocase(cell, STR("true")) || str_eq_nocase(cell, STR("false"))))
        buf_add(&reader->json, cell.len == 4 ? STR("true") : STR("false"));
    else if (!is_value || (cell.ptr[0] != '[' && cell.ptr[0] != '{') ||
             !write_json_cell(reader, cell, &not_json))
        json_write_string(&reader->json, cell);
    return true;
}

// Closes and opens objects to get from the member `from` to the member `to`, both dotted paths.
static void move_to_member(struct buf *json, str from, str to) {
    size_t shared = 0;
    for (size_t i = 0; i < from.len && i < to.len && from.ptr[i] == to.ptr[i]; i++)
        shared = to.ptr[i] == '.' ? i + 1 : shared;
    for (size_t i = shared; i < from.len; i++)
        if (from.ptr[i] == '.')
            buf_add_char(json, '}');
    str key, rest = str_slice(to, shared, to.len);
    for (bool deeper = to.len > 0; deeper;) {
        deeper = str_cut(rest, '.', &key, &rest);
        json_write_comma(json);
        json_write_string(json, key);
        buf_add(json, deeper ? STR(":{") : STR(":"));
    }
}

static bool write_action(struct csv_reader *reader, struct str_list cells, struct error *error) {
    const struct csv_header *header = &reader->header;
    str last = {0};
    reader->json.len = 0;
    buf_add_char(&reader->json, '{');
    for (size_t i = 0; i < header->count; i++) {
        size_t index = header->by_name[i];
        const struct column *column = &header->columns[index];
        str cell = index < cells.count ? str_trim(cells.items[index]) : (str){0};
        if (column->use == COLUMN_IGNORED || !cell.len)
            continue;
        str parent = column->use == COLUMN_ARGUMENT  ? STR("args.")
                     : column->use == COLUMN_CONTEXT ? STR("context.")
                                                     : STR("");
        str path = ARENA_CONCAT(reader->arena, parent, column->name);
        move_to_member(&reader->json, last, path);
        if (!write_value(reader, column, cell, error))
            return error_wrap(error, "column %.*s", STR_ARG(column->name));
        last = path;
    }
    move_to_member(&reader->json, last, (str){0});
    buf_add_char(&reader->json, '}');
    return true;
}

// How many cells there are up to the last that holds something.
static size_t filled_count(struct str_list cells) {
    while (cells.count && !str_trim(cells.items[cells.count - 1]).len)
        cells.count--;
    return cells.count;
}

// Sets `*skipped` for an empty row, or the header again where files were joined.
static bool convert_row(struct csv_reader *reader, str row, bool *skipped, struct error *error) {
    struct str_list cells;
    size_t valid = utf8_valid_prefix(row);
    if (valid < row.len)
        return error_set(error, "byte 0x%02X is not UTF-8; save the file as UTF-8", (uint8_t)row.ptr[valid]);
    if (!csv_row_split(reader->arena, row, reader->header.delimiter, &cells))
        return error_set(error, "text follows the closing quote of a cell");
    if (filled_count(cells) > reader->header.count)
        return error_set(error, "it has %zu cells and the header %zu; quote a cell that holds the delimiter",
                         filled_count(cells), reader->header.count);
    *skipped = !filled_count(cells) || str_ends_with(row, reader->header_line);
    return *skipped || write_action(reader, cells, error);
}

enum source_read csv_reader_next(struct csv_reader *reader, struct record *record, struct error *error) {
    for (;;) {
        struct error fault;
        bool skipped = false;
        arena_reset(reader->arena);
        enum source_read read = read_row(reader, record, error);
        if (read != SOURCE_RECORD || record->size > reader->max_bytes)
            return read;
        if (!convert_row(reader, record->bytes, &skipped, &fault)) {
            record->refusal.code = STR("unreadable");
            record->refusal.message = arena_printf(reader->arena, "The row on line %lld cannot be read: %s.",
                                                   (long long)record->offset, fault.message);
            return SOURCE_RECORD;
        }
        if (!skipped) {
            record->bytes = buf_str(&reader->json);
            record->size = record->bytes.len;
            return SOURCE_RECORD;
        }
    }
}
