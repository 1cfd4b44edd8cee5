#include "consumer/source/csv_row.h"

// Where the quote is that closes a cell open at `at`, or the length of the text.
static size_t closing_quote(str text, size_t at) {
    for (; at < text.len; at++) {
        if (text.ptr[at] != '"')
            continue;
        if (at + 1 == text.len || text.ptr[at + 1] != '"')
            break;
        at++;
    }
    return at < text.len ? at : text.len;
}

static size_t skip_blanks(str text, size_t at) {
    while (at < text.len && text.ptr[at] == ' ')
        at++;
    return at;
}

static size_t cell_end(str text, size_t at, char delimiter) {
    while (at < text.len && text.ptr[at] != delimiter)
        at++;
    return at;
}

bool csv_row_continues(str line, char delimiter, bool open) {
    for (size_t at = 0; at <= line.len; at = cell_end(line, at, delimiter) + 1, open = false) {
        if (!open) {
            at = skip_blanks(line, at);
            open = at < line.len && line.ptr[at] == '"';
            at += open;
        }
        if (open && (at = closing_quote(line, at)) == line.len)
            return true;
    }
    return false;
}

static str undouble_quotes(struct arena *arena, str text) {
    char *plain = arena_alloc(arena, text.len);
    size_t len = 0;
    for (size_t i = 0; i < text.len; i += text.ptr[i] == '"' ? 2 : 1)
        plain[len++] = text.ptr[i];
    return (str){plain, len};
}

bool csv_row_split(struct arena *arena, str row, char delimiter, struct str_list *cells) {
    str *items = NULL;
    size_t count = 0;
    for (size_t at = 0, end; at <= row.len; at = end + 1) {
        size_t first = skip_blanks(row, at);
        if (first == row.len || row.ptr[first] != '"') {
            end = cell_end(row, at, delimiter);
            *ARENA_PUSH(arena, items, count) = str_slice(row, at, end);
            continue;
        }
        size_t close = closing_quote(row, first + 1);
        end = skip_blanks(row, close + 1);
        if (close == row.len || (end < row.len && row.ptr[end] != delimiter))
            return false;
        *ARENA_PUSH(arena, items, count) = undouble_quotes(arena, str_slice(row, first + 1, close));
    }
    *cells = (struct str_list){items, count};
    return true;
}
