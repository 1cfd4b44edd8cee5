#include "base/input.h"

#include "base/buf.h"
#include "base/utf8.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { CHUNK = 128 * 1024, SNIFFED = 4, MAX_TEXT_FILE_MIB = 512 };

// Bytes that one step has made and the next has not yet taken.
struct stage {
    struct buf bytes;
    size_t taken;
    bool ended;
};

// Three steps: the file, then gzip undone, then UTF-8. `top` is the last that this file needs.
struct input {
    char *name;
    int fd;
    int64_t size, read_bytes;
    struct stage raw, inflated, converted, *bytes, *top;
    bool is_gzip, inside_member;
    z_stream gzip;
    const char *encoding; // NULL when nothing is converted
    iconv_t converter;
    bool after_return; // the last line ended in CR, so an LF next belongs to it
    struct buf cut_line;
};

static str waiting(const struct stage *stage) {
    return str_slice(buf_str(&stage->bytes), stage->taken, stage->bytes.len);
}

static char *make_room(struct stage *stage) {
    if (stage->taken) {
        stage->bytes.len -= stage->taken;
        memmove(stage->bytes.data, stage->bytes.data + stage->taken, stage->bytes.len);
        stage->taken = 0;
    }
    return buf_reserve(&stage->bytes, CHUNK);
}

static bool fill(struct input *input, struct stage *stage, size_t min_len, struct error *error);

static bool read_more(struct input *input, struct error *error) {
    char *room = make_room(&input->raw);
    ssize_t got;
    do
        got = read(input->fd, room, CHUNK);
    while (got < 0 && errno == EINTR);
    if (got < 0)
        return error_set(error, "cannot read %s: %s", input->name, strerror(errno));
    input->raw.bytes.len += (size_t)got;
    input->read_bytes += got;
    input->raw.ended = got == 0;
    return true;
}

static bool inflate_more(struct input *input, struct error *error) {
    z_stream *gzip = &input->gzip;
    bool output_was_full = input->inside_member && gzip->avail_out == 0;
    if (!output_was_full && !fill(input, &input->raw, 1, error))
        return false;
    str packed = waiting(&input->raw);
    if (!packed.len && !output_was_full) {
        input->inflated.ended = true;
        return input->inside_member ? error_set(error, "%s: the gzip data is cut short", input->name) : true;
    }
    gzip->next_in = (Bytef *)packed.ptr;
    gzip->avail_in = (uInt)packed.len;
    gzip->next_out = (Bytef *)make_room(&input->inflated);
    gzip->avail_out = CHUNK;
    int status = inflate(gzip, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
        return error_set(error, "%s: the gzip data is damaged", input->name);
    input->raw.taken += packed.len - gzip->avail_in;
    input->inflated.bytes.len += CHUNK - gzip->avail_out;
    input->inside_member = status != Z_STREAM_END;
    if (!input->inside_member)
        inflateReset(gzip); // another member may follow
    return true;
}

static bool convert_more(struct input *input, struct error *error) {
    enum { LONGEST_CHARACTER = 4 };
    if (!fill(input, input->bytes, LONGEST_CHARACTER, error))
        return false;
    str wide = waiting(input->bytes);
    char *from = (char *)wide.ptr, *to = make_room(&input->converted);
    size_t left = wide.len, room = CHUNK;
    iconv(input->converter, &from, &left, &to, &room);
    if (wide.len && left == wide.len)
        return error_set(error, "%s: not valid %s, although it starts as that", input->name, input->encoding);
    input->bytes->taken += wide.len - left;
    input->converted.bytes.len += CHUNK - room;
    input->converted.ended = wide.len == 0;
    return true;
}

static bool fill(struct input *input, struct stage *stage, size_t min_len, struct error *error) {
    while (waiting(stage).len < min_len && !stage->ended) {
        bool filled = stage == &input->raw        ? read_more(input, error)
                      : stage == &input->inflated ? inflate_more(input, error)
                                                  : convert_more(input, error);
        if (!filled)
            return false;
    }
    return true;
}

// By its byte-order mark or, without one, by where the zero bytes of two ASCII characters fall.
static const char *wide_encoding(str start) {
    if (str_starts_with(start, STR("\xFF\xFE\0\0")))
        return "UTF-32LE";
    if (str_starts_with(start, STR("\0\0\xFE\xFF")))
        return "UTF-32BE";
    unsigned zeros = 0;
    for (size_t i = 0; i < SNIFFED && start.len >= SNIFFED; i++)
        zeros = zeros << 1 | (start.ptr[i] == '\0');
    if (str_starts_with(start, STR("\xFF\xFE")) || zeros == 0x5)
        return "UTF-16LE";
    return str_starts_with(start, STR("\xFE\xFF")) || zeros == 0xA ? "UTF-16BE" : NULL;
}

static bool detect_form(struct input *input, struct error *error) {
    enum { GZIP_WINDOW_BITS = 15 + 16 };
    input->bytes = &input->raw;
    if (!fill(input, &input->raw, SNIFFED, error))
        return false;
    if (str_starts_with(waiting(&input->raw), STR("\x1F\x8B"))) {
        if (inflateInit2(&input->gzip, GZIP_WINDOW_BITS) != Z_OK)
            return error_set(error, "%s: cannot start to undo gzip", input->name);
        input->is_gzip = true;
        input->bytes = &input->inflated;
        if (!fill(input, input->bytes, SNIFFED, error))
            return false;
    }
    input->top = input->bytes;
    const char *encoding = wide_encoding(waiting(input->bytes));
    if (encoding) {
        input->converter = iconv_open("UTF-8", encoding);
        if ((intptr_t)input->converter == -1)
            return error_set(error, "%s: this system cannot read %s", input->name, encoding);
        input->encoding = encoding;
        input->top = &input->converted;
    }
    for (const str mark = STR("\xEF\xBB\xBF");; input->top->taken += mark.len) {
        if (!fill(input, input->top, mark.len, error))
            return false;
        if (!str_starts_with(waiting(input->top), mark))
            return true;
    }
}

struct input *input_open(const char *path, struct error *error) {
    bool standard = strcmp(path, "-") == 0;
    int fd = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        error_format(error, "cannot open %s: %s", path, strerror(errno));
        return NULL;
    }
    struct input *input = MEMORY_NEW(struct input);
    struct stat status;
    input->name = memory_strdup(standard ? "standard input" : path);
    input->fd = fd;
    input->size = fstat(fd, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
    if (detect_form(input, error))
        return input;
    input_close(input);
    return NULL;
}

void input_close(struct input *input) {
    if (!input)
        return;
    if (input->is_gzip)
        inflateEnd(&input->gzip);
    if (input->encoding)
        iconv_close(input->converter);
    close(input->fd);
    buf_free(&input->raw.bytes);
    buf_free(&input->inflated.bytes);
    buf_free(&input->converted.bytes);
    buf_free(&input->cut_line);
    free(input->name);
    free(input);
}

const char *input_name(const struct input *input) {
    return input->name;
}

bool input_peek(struct input *input, size_t min_len, str *bytes, struct error *error) {
    if (!fill(input, input->top, min_len, error))
        return false;
    *bytes = waiting(input->top);
    return true;
}

void input_skip(struct input *input, size_t len) {
    assert(len <= waiting(input->top).len);
    input->top->taken += len;
}

bool input_would_wait(const struct input *input) {
    str ahead = waiting(input->top);
    return !input->size && !input->top->ended && !memchr(ahead.ptr, '\n', ahead.len);
}

int input_percent(const struct input *input) {
    if (!input->size)
        return -1;
    return input->read_bytes >= input->size ? 100 : (int)(input->read_bytes * 100 / input->size);
}

// Where the first CR or LF is, or the length. A stretch at a time, since a file may have none of one.
static size_t find_line_end(str text, size_t from) {
    enum { STRETCH = 1024 };
    for (; from < text.len; from += STRETCH) {
        str part = str_slice(text, from, from + STRETCH);
        const char *feed = memchr(part.ptr, '\n', part.len);
        const char *carriage = memchr(part.ptr, '\r', feed ? (size_t)(feed - part.ptr) : part.len);
        if (carriage || feed)
            return (size_t)((carriage ? carriage : feed) - text.ptr);
    }
    return text.len;
}

bool input_line(struct input *input, size_t max_len, struct input_line *line, struct error *error) {
    str ahead;
    if (!input_peek(input, 1, &ahead, error))
        return false;
    if (input->after_return && ahead.len && ahead.ptr[0] == '\n')
        input_skip(input, 1);
    size_t end = 0, dropped = 0;
    for (;;) {
        if (!input_peek(input, end + 1, &ahead, error))
            return false;
        bool file_ended = ahead.len == end;
        end = find_line_end(ahead, end);
        if (end < ahead.len || file_ended)
            break;
        if (end > max_len) {
            if (!dropped) {
                input->cut_line.len = 0;
                buf_add(&input->cut_line, str_slice(ahead, 0, max_len));
            }
            input_skip(input, end);
            dropped += end;
            end = 0;
        }
    }
    line->length = dropped + end;
    line->text = dropped ? buf_str(&input->cut_line) : str_slice(ahead, 0, end < max_len ? end : max_len);
    line->end = !line->length && !ahead.len;
    input->after_return = end < ahead.len && ahead.ptr[end] == '\r';
    input_skip(input, end + (end < ahead.len));
    return true;
}

static bool read_lines(struct input *input, struct buf *text, struct error *error) {
    const size_t limit = (size_t)MAX_TEXT_FILE_MIB << 20;
    for (size_t number = 1;; number++) {
        struct input_line line;
        if (!input_line(input, limit, &line, error))
            return false;
        if (line.end)
            return true;
        if (text->len + line.length > limit)
            return error_set(error, "%s is over the limit of %d MiB", input->name, MAX_TEXT_FILE_MIB);
        size_t valid = utf8_valid_prefix(line.text);
        if (valid < line.text.len)
            return error_set(error, "%s:%zu:%zu: byte 0x%02X is not UTF-8; save the file as UTF-8",
                             input->name, number, utf8_length(str_slice(line.text, 0, valid)) + 1,
                             (uint8_t)line.text.ptr[valid]);
        buf_add(text, line.text);
        buf_add_char(text, '\n');
    }
}

bool input_read_text(const char *path, struct arena *arena, str *text, struct error *error) {
    struct input *input = input_open(path, error);
    struct buf content = {0};
    bool read = input && read_lines(input, &content, error);
    if (read)
        *text = arena_copy(arena, buf_str(&content));
    buf_free(&content);
    input_close(input);
    return read;
}
