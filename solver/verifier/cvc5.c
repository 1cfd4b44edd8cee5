#include "solver/verifier/cvc5.h"

#include "base/clock.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LIFE_PROBLEMS = 500, LIFE_BYTES = 4 << 20, PATIENCE_MS = 20 * SECOND_MS, READ_BYTES = 4096 };

#define END_MARK "\"end\""

struct cvc5 {
    char *program;
    pid_t pid; // 0 when none runs
    int fd;
    size_t problems, bytes; // that this process has had
    struct buf input, output;
};

static void end_process(struct cvc5 *cvc5) {
    if (!cvc5->pid)
        return;
    close(cvc5->fd);
    kill(cvc5->pid, SIGKILL);
    while (waitpid(cvc5->pid, NULL, 0) < 0 && errno == EINTR)
        continue;
    cvc5->pid = 0;
}

// The process has a group of its own, so that Ctrl-C lets us finish. It ends when its input does.
static int spawn(char *program, int fd, pid_t *pid) {
    // Work is bounded in resource units, not by time, so that answers repeat.
    char *arguments[] = {
        program, "--lang=smt2", "--incremental", "--produce-models", "--strings-exp", "--rlimit-per=2000000",
        NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fd, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fd, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    int code = posix_spawnp(pid, program, &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return code;
}

static bool start_process(struct cvc5 *cvc5, struct error *error) {
    int ends[2];
    pid_t pid;
    // A socket, because a write to one can be kept from raising SIGPIPE.
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return error_set(error, "cannot run %s: %s", cvc5->program, strerror(errno));
    int code = spawn(cvc5->program, ends[1], &pid);
    close(ends[1]);
    if (code != 0) {
        close(ends[0]);
        return error_set(error, "cannot run %s: %s (it is Debian's package cvc5)", cvc5->program,
                         strerror(code));
    }
    cvc5->pid = pid;
    cvc5->fd = ends[0];
    cvc5->problems = cvc5->bytes = cvc5->input.len = 0;
    buf_add(&cvc5->input, STR("(set-logic QF_UFSNIRA)(push 1)\n"));
    return true;
}

// Between problems it prints nothing, so anything to read is its end.
static bool has_died(const struct cvc5 *cvc5) {
    struct pollfd event = {.fd = cvc5->fd, .events = POLLIN};
    return poll(&event, 1, 0) > 0;
}

bool cvc5_begin(struct cvc5 *cvc5, struct error *error) {
    if (cvc5->pid && (cvc5->problems++ >= LIFE_PROBLEMS || cvc5->bytes >= LIFE_BYTES || has_died(cvc5)))
        end_process(cvc5);
    if (!cvc5->pid)
        return start_process(cvc5, error);
    buf_add(&cvc5->input, STR("(pop 1)(push 1)\n"));
    return true;
}

// Writes and reads together, since either side's buffer may fill.
static bool converse(struct cvc5 *cvc5, struct error *error) {
    int64_t deadline_ms = clock_monotonic_ms() + PATIENCE_MS;
    str unsent = buf_str(&cvc5->input);
    while (!str_ends_with(buf_str(&cvc5->output), STR(END_MARK "\n"))) {
        struct pollfd event = {.fd = cvc5->fd, .events = unsent.len ? POLLIN | POLLOUT : POLLIN};
        int64_t left_ms = deadline_ms - clock_monotonic_ms();
        if (left_ms <= 0)
            return error_set(error, "cvc5 took too long");
        poll(&event, 1, (int)left_ms);
        if (event.revents & POLLOUT) {
            ssize_t sent = send(cvc5->fd, unsent.ptr, unsent.len, MSG_NOSIGNAL | MSG_DONTWAIT);
            unsent = str_slice(unsent, sent > 0 ? (size_t)sent : 0, unsent.len);
        }
        if (event.revents & ~POLLOUT) {
            ssize_t got = recv(cvc5->fd, buf_reserve(&cvc5->output, READ_BYTES), READ_BYTES, MSG_DONTWAIT);
            if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR))
                return error_set(error, "cvc5 stopped: %.200s", buf_cstr(&cvc5->output));
            cvc5->output.len += got > 0 ? (size_t)got : 0;
        }
    }
    // After an assertion that it refused, its answers would be to another problem.
    if (str_contains(buf_str(&cvc5->output), STR("(error")))
        return error_set(error, "cvc5 says %.200s", buf_cstr(&cvc5->output));
    return true;
}

bool cvc5_run(struct cvc5 *cvc5, str commands, str *output, struct error *error) {
    buf_add(&cvc5->input, commands);
    buf_add(&cvc5->input, STR("\n(echo " END_MARK ")\n"));
    cvc5->bytes += cvc5->input.len;
    cvc5->output.len = 0;
    bool answered = converse(cvc5, error);
    cvc5->input.len = 0;
    if (answered)
        *output = str_trim(str_slice(buf_str(&cvc5->output), 0, cvc5->output.len - sizeof END_MARK));
    else
        end_process(cvc5);
    return answered;
}

static bool works(struct cvc5 *cvc5, struct error *error) {
    str output;
    if (!cvc5_begin(cvc5, error))
        return false;
    if (!cvc5_run(cvc5, STR("(assert (> 1 2))(check-sat)"), &output, error) || !str_is(output, "unsat"))
        return error_set(error, "%s does not answer as cvc5 does", cvc5->program);
    return true;
}

struct cvc5 *cvc5_new(const char *program, struct error *error) {
    struct cvc5 *cvc5 = MEMORY_NEW(struct cvc5);
    cvc5->program = memory_strdup(program);
    if (works(cvc5, error))
        return cvc5;
    cvc5_free(cvc5);
    return NULL;
}

void cvc5_free(struct cvc5 *cvc5) {
    if (!cvc5)
        return;
    end_process(cvc5);
    buf_free(&cvc5->input);
    buf_free(&cvc5->output);
    free(cvc5->program);
    free(cvc5);
}
