#include "consumer/doctor/exam.h"

// Servers' answers are quoted, so the text passes through an error, which drops control characters.
static const char *printable(struct arena *arena, const char *text) {
    struct error clean;
    error_format(&clean, "%s", text);
    return arena_cstr(arena, str_from(clean.message));
}

void exam_report(struct exam *exam, const char *subject, enum finding_status status, const char *remedy,
                 const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = printable(exam->arena, arena_vprintf(exam->arena, format, arguments).ptr);
    va_end(arguments);
    *ARENA_PUSH(exam->arena, exam->findings.items, exam->findings.count) = (struct finding){
        subject, status, message, status == FINDING_OK ? NULL : printable(exam->arena, remedy)};
}

void exam_problem(struct exam *exam, const char *subject, const struct error *cause, const char *remedy) {
    exam_report(exam, subject, FINDING_PROBLEM, remedy, "%s", cause->message);
}
