#include "consumer/source/file.h"

#include "consumer/source/csv.h"
#include "consumer/source/values.h"
#include "schemas/container.h"

#include <stdlib.h>

enum { SNIFFED_BYTES = 64 * 1024 };

enum form { FORM_LINES, FORM_VALUES, FORM_CSV, FORM_AVRO };

struct file_source {
    struct input *input;
    enum form form;
    size_t max_bytes;
    int64_t lines;
    struct value_reader values;
    struct csv_reader *csv;
    struct container *container;
    struct error fault; // of the container's last record
};

static bool is_named_as_table(const char *path) {
    static const char *const endings[] = {".csv", ".tsv", ".csv.gz", ".tsv.gz"};
    str name = str_from(path);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        str ending = str_from(endings[i]);
        if (name.len > ending.len && str_eq_nocase(str_slice(name, name.len - ending.len, name.len), ending))
            return true;
    }
    return false;
}

// Whether JSON that starts so is an array of objects, or an object spread over lines.
static bool spans_lines(str start) {
    str line, after;
    str_cut(start, '\n', &line, &after);
    str inside = str_trim(str_slice(start, 1, start.len));
    if (start.ptr[0] == '[')
        return inside.len && (inside.ptr[0] == '{' || inside.ptr[0] == ']');
    return start.ptr[0] == '{' && !str_ends_with(str_trim(line), STR("}")) &&
           (str_starts_with(str_trim(after), STR("\"")) || str_trim(line).len == 1);
}

static bool detect_form(struct file_source *source, const char *path, struct error *error) {
    str ahead;
    if (!input_peek(source->input, 1, &ahead, error))
        return false;
    if (container_starts(ahead)) {
        source->form = FORM_AVRO;
        return true;
    }
    // A live pipe of JSON Lines must not be kept waiting for more.
    if (str_starts_with(ahead, STR("{\"")) && str_ends_with(str_trim(ahead), STR("}")) && !spans_lines(ahead))
        return true;
    if (!input_peek(source->input, SNIFFED_BYTES, &ahead, error))
        return false;
    str start = str_trim(str_slice(ahead, 0, SNIFFED_BYTES));
    if (str_starts_with(start, STR("PK\x03\x04")) || str_starts_with(start, STR("\xD0\xCF\x11\xE0")))
        return error_set(error, "%s is a workbook or a zip archive; save it as CSV",
                         input_name(source->input));
    if (start.len && spans_lines(start))
        source->form = FORM_VALUES;
    else if (start.len && start.ptr[0] != '{' && csv_has_header(start))
        source->form = FORM_CSV;
    else if (start.len && start.ptr[0] != '{' && is_named_as_table(path))
        return error_set(error,
                         "%s has no header: a row must name an agent column and a tool, text or call column",
                         input_name(source->input));
    return true;
}

struct file_source *file_source_open(const char *path, const struct file_options *options,
                                     struct error *error) {
    struct file_source *source = MEMORY_NEW(struct file_source);
    source->input = input_open(path, error);
    source->max_bytes = options->max_record_bytes;
    source->values = (struct value_reader){.input = source->input, .max_bytes = source->max_bytes};
    bool opened = source->input && detect_form(source, path, error);
    if (opened && source->form == FORM_CSV)
        opened = (source->csv = csv_reader_open(source->input, options, error)) != NULL;
    if (opened && source->form == FORM_AVRO)
        opened = (source->container = container_open(source->input, error)) != NULL;
    if (opened)
        return source;
    file_source_close(source);
    return NULL;
}

void file_source_close(struct file_source *source) {
    if (!source)
        return;
    csv_reader_close(source->csv);
    container_close(source->container);
    buf_free(&source->values.value);
    input_close(source->input);
    free(source);
}

// Files that were joined keep a byte-order mark at each seam, and DOS tools end one with Ctrl-Z.
static str without_marks(str line) {
    const str mark = STR("\xEF\xBB\xBF");
    if (str_starts_with(line, mark))
        line = str_slice(line, mark.len, line.len);
    return str_is(line, "\x1A") ? STR("") : str_trim(line);
}

static enum source_read next_line(struct file_source *source, struct record *record, struct error *error) {
    struct input_line line;
    do {
        if (!input_line(source->input, source->max_bytes, &line, error))
            return SOURCE_FAILED;
        if (line.end)
            return SOURCE_END;
        record->offset = ++source->lines;
        record->bytes = without_marks(line.text);
        record->size = line.length > line.text.len ? line.length : record->bytes.len;
    } while (!record->size);
    return SOURCE_RECORD;
}

static enum source_read next_in_container(struct file_source *source, struct record *record,
                                          struct error *error) {
    enum container_read read = container_next(source->container, &record->bytes, error);
    if (read == CONTAINER_END || read == CONTAINER_FAILED)
        return read == CONTAINER_END ? SOURCE_END : SOURCE_FAILED;
    record->offset = ++source->lines;
    record->size = record->bytes.len;
    if (read == CONTAINER_BAD_RECORD) {
        error_format(&source->fault, "The record cannot be read: %s.", error->message);
        record->refusal =
            (struct reason){.code = STR("unreadable"), .message = str_from(source->fault.message)};
    }
    return SOURCE_RECORD;
}

enum source_read file_source_next(struct file_source *source, struct record *record, struct error *error) {
    *record = (struct record){.partition = -1};
    switch (source->form) {
    case FORM_VALUES:
        return value_reader_next(&source->values, record, error);
    case FORM_CSV:
        return csv_reader_next(source->csv, record, error);
    case FORM_AVRO:
        return next_in_container(source, record, error);
    default:
        return next_line(source, record, error);
    }
}

int file_source_percent(const struct file_source *source) {
    return input_percent(source->input);
}

bool file_source_would_wait(const struct file_source *source) {
    return input_would_wait(source->input);
}
