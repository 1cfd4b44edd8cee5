// Reads files as people save them: gzip is undone, a byte-order mark dropped, UTF-16 and UTF-32 turned
// into UTF-8. Other bytes pass unchanged. The path "-" is standard input. Errors name the file.
#pragma once

#include "base/arena.h"
#include "base/error.h"

struct input;

MUST_USE struct input *input_open(const char *path, struct error *error);
void input_close(struct input *input); // takes NULL
const char *input_name(const struct input *input);

// The bytes ahead, at least `min_len` of them unless the file ends first; empty at its end.
// They stay valid until the next input_peek or input_line.
MUST_USE bool input_peek(struct input *input, size_t min_len, str *bytes, struct error *error);
void input_skip(struct input *input, size_t len); // at most what was peeked

// Whether the next line may have to wait for a pipe's writer: the time to flush what is done.
bool input_would_wait(const struct input *input);

// How much of the file has been read, from 0 to 100; -1 when its size is not known.
int input_percent(const struct input *input);

struct input_line {
    str text;      // without its LF, CRLF or CR; valid until the next read
    size_t length; // of the whole line; above text.len when the line was cut at the limit
    bool end;      // there was no line left
};

// The next line, holding at most `max_len` bytes of it however long it is.
MUST_USE bool input_line(struct input *input, size_t max_len, struct input_line *line, struct error *error);

// A whole text file, as valid UTF-8 with LF line ends and a NUL after it. Text in a legacy code page is
// refused, with its line.
MUST_USE bool input_read_text(const char *path, struct arena *arena, str *text, struct error *error);
