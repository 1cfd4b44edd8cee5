#include "consumer/source/values.h"

struct scan {
    size_t depth, size;
    bool started, in_string, escaped;
};

static bool is_space(char byte) {
    return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

// Takes what lies between two values. Returns false at the first byte of a value.
static bool skip_between(struct value_reader *reader, char byte) {
    if (byte == (reader->in_array ? ']' : '[')) {
        reader->in_array = !reader->in_array;
        return true;
    }
    return is_space(byte) || byte == ',';
}

enum step { STEP_INSIDE, STEP_LAST, STEP_PAST };

static enum step step(struct scan *scan, char byte) {
    if (scan->in_string) {
        // No string holds a raw line end, so a lost quote spoils one value and not the rest of the file.
        scan->in_string = byte != '\n' && (scan->escaped || byte != '"');
        scan->escaped = !scan->escaped && byte == '\\';
    } else if (byte == '"') {
        scan->in_string = true;
    } else if (byte == '{' || byte == '[') {
        scan->depth++;
    } else if (scan->depth && (byte == '}' || byte == ']')) {
        return --scan->depth ? STEP_INSIDE : STEP_LAST;
    } else if (!scan->depth && scan->size && (byte == ',' || byte == ']' || byte == '\n')) {
        return STEP_PAST;
    }
    return STEP_INSIDE;
}

// Takes as much of `ahead` as belongs to the value, and returns whether the value has ended.
static bool take(struct value_reader *reader, struct scan *scan, str ahead, struct record *record) {
    size_t at = 0;
    for (; !scan->started && at < ahead.len && skip_between(reader, ahead.ptr[at]); at++)
        reader->newlines += ahead.ptr[at] == '\n';
    if (!scan->started && at < ahead.len) {
        scan->started = true;
        record->offset = reader->newlines + 1;
    }
    size_t from = at;
    enum step last = STEP_INSIDE;
    while (last == STEP_INSIDE && at < ahead.len && (last = step(scan, ahead.ptr[at])) != STEP_PAST) {
        reader->newlines += ahead.ptr[at++] == '\n';
        scan->size++;
    }
    buf_add(&reader->value, str_slice(str_slice(ahead, from, at), 0, reader->max_bytes - reader->value.len));
    input_skip(reader->input, at);
    return last != STEP_INSIDE;
}

enum source_read value_reader_next(struct value_reader *reader, struct record *record, struct error *error) {
    struct scan scan = {0};
    str ahead;
    reader->value.len = 0;
    do {
        if (!input_peek(reader->input, 1, &ahead, error))
            return SOURCE_FAILED;
    } while (ahead.len && !take(reader, &scan, ahead, record));
    if (scan.started) {
        record->bytes = buf_str(&reader->value);
        record->size = scan.size;
        return SOURCE_RECORD;
    }
    if (!reader->in_array)
        return SOURCE_END;
    error_format(error, "%s: the JSON array is cut short: it has no closing bracket",
                 input_name(reader->input));
    return SOURCE_FAILED;
}
