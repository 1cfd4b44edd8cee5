// Runs an action as a command, with the action on its standard input and no shell in between.
#include "consumer/gate/executor.h"

#include "base/clock.h"
#include "consumer/gate/status_set.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define KEY_VARIABLE "IDEMPOTENCY_KEY="

// No shell, runtime or sysexits.h gives 110, so a crash cannot pass for a certain failure.
static const struct status_range failed_range = {"failed_exit", 1, 255, 110};

enum { GRACE_MS = 2000, LONGEST_PAUSE_MS = 20 };

struct command_executor {
    struct executor executor;
    const char *path;
    char **words;
    int64_t time_limit_ms;
    struct status_set failed;
};

// Ours, less Interlock's own settings: those can hold secrets that are not the command's.
static char **make_environment(struct arena *arena, const struct job *job) {
    char **variables = NULL;
    size_t count = 0;
    for (char **variable = environ; *variable; variable++) {
        str text = str_from(*variable);
        if (!str_starts_with(text, STR("INTERLOCK_")) && !str_starts_with(text, STR(KEY_VARIABLE)))
            *ARENA_PUSH(arena, variables, count) = *variable;
    }
    *ARENA_PUSH(arena, variables, count) = arena_cstr(arena, ARENA_CONCAT(arena, STR(KEY_VARIABLE), job->id));
    *ARENA_PUSH(arena, variables, count) = NULL;
    return variables;
}

// It leads a process group, so that the time limit reaches its children and Ctrl-C reaches only the gate.
static int spawn(const struct command_executor *command, int input, char **environment, pid_t *pid) {
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    posix_spawn_file_actions_init(&files);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
    int failure = posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
    if (!failure)
        failure = posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    if (!failure)
        failure = posix_spawn(pid, command->path, &files, &attributes, command->words, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

// The input is a file in memory and not a pipe, so a gate that dies never leaves the command half an action.
static int start(const struct command_executor *command, const struct job *job, struct arena *arena,
                 pid_t *pid) {
    str line = ARENA_CONCAT(arena, job->action, STR("\n"));
    int input = memfd_create("action", MFD_CLOEXEC);
    if (input < 0)
        return errno;
    int failure = pwrite(input, line.ptr, line.len, 0) == (ssize_t)line.len
                      ? spawn(command, input, make_environment(arena, job), pid)
                      : ENOSPC;
    close(input);
    return failure;
}

// It does not reap the process, so its id stays ours to signal.
static bool ends_within(pid_t pid, int64_t limit_ms, siginfo_t *end) {
    int64_t start_ms = clock_monotonic_ms();
    for (;;) {
        *end = (siginfo_t){0};
        if (waitid(P_PID, (id_t)pid, end, WEXITED | WNOHANG | WNOWAIT) != 0 || end->si_pid == pid)
            return true;
        int64_t spent_ms = clock_monotonic_ms() - start_ms, pause_ms = 1 + spent_ms / 10;
        if (spent_ms >= limit_ms)
            return false;
        clock_sleep_ms(pause_ms < LONGEST_PAUSE_MS ? pause_ms : LONGEST_PAUSE_MS);
    }
}

static struct ending run(const struct executor *executor, const struct job *job, struct arena *arena) {
    const struct command_executor *command = (const struct command_executor *)executor;
    pid_t pid = 0;
    int failure = start(command, job, arena, &pid);
    if (failure)
        return (struct ending){REPORT_FAILED,
                               arena_printf(arena, "the command did not start: %s", strerror(failure))};
    siginfo_t end;
    bool in_time = ends_within(pid, command->time_limit_ms, &end);
    if (!in_time) {
        kill(-pid, SIGTERM);
        ends_within(pid, GRACE_MS, &end);
        kill(-pid, SIGKILL);
        kill(pid, SIGKILL); // it may have left its group
    }
    waitpid(pid, NULL, 0);
    if (!in_time)
        return (struct ending){REPORT_UNKNOWN, STR("the command ran past its time limit")};
    if (end.si_code != CLD_EXITED)
        return (struct ending){REPORT_UNKNOWN, arena_printf(arena, "ended by signal %d", end.si_status)};
    enum report_status status = end.si_status == 0                                ? REPORT_EXECUTED
                                : status_set_has(&command->failed, end.si_status) ? REPORT_FAILED
                                                                                  : REPORT_UNKNOWN;
    return (struct ending){status, arena_printf(arena, "exit status %d", end.si_status)};
}

static bool is_program(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

static const char *find_program(struct arena *arena, const char *name) {
    if (strchr(name, '/'))
        return is_program(name) ? name : NULL;
    const char *search = getenv("PATH");
    for (str folder, rest = str_from(search ? search : "/usr/bin:/bin"); rest.len;) {
        str_cut(rest, ':', &folder, &rest);
        const char *path = arena_printf(arena, "%.*s/%s", STR_ARG(folder), name).ptr;
        if (folder.len && is_program(path))
            return path;
    }
    return NULL;
}

const struct executor *command_executor_new(const struct settings *settings, char **words,
                                            struct arena *arena, struct error *error) {
    struct command_executor *command = ARENA_NEW(arena, struct command_executor);
    command->executor.run = run;
    command->path = find_program(arena, words[0]);
    command->words = words;
    command->time_limit_ms = settings->time_limit_ms;
    if (!command->path) {
        error_format(error, "cannot run %s: there is no such program, or it is not executable", words[0]);
        return NULL;
    }
    signal(SIGCHLD, SIG_DFL); // were it ignored, exit statuses would be lost
    return status_set_read(&command->failed, settings->failed_exits, failed_range, error) ? &command->executor
                                                                                          : NULL;
}
