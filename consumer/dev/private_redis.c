#include "consumer/dev/private_redis.h"

#include "base/clock.h"
#include "reconcile/redis/redis.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NOT_FOUND_STATUS = 127, START_TIMEOUT_MS = 30 * SECOND_MS, POLL_MS = 2 };

static void become_server(pid_t parent, const char *folder, const char *socket_path) {
    // In a group of its own, so that Ctrl-C reaches only us and Redis outlasts the last batch.
    setpgid(0, 0);
    int null = open("/dev/null", O_RDWR);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent && null >= 0) {
        for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
            dup2(null, fd);
        execlp("redis-server", "redis-server", "--port", "0", "--unixsocket", socket_path, "--save", "",
               "--dir", folder, NULL);
    }
    _exit(NOT_FOUND_STATUS);
}

static bool await_server(const struct settings *settings, pid_t *pid, struct error *error) {
    for (int64_t deadline_ms = clock_monotonic_ms() + START_TIMEOUT_MS; clock_monotonic_ms() < deadline_ms;) {
        struct redis *redis = redis_open(settings, error);
        redis_close(redis);
        if (redis)
            return true;
        int status;
        if (waitpid(*pid, &status, WNOHANG) == *pid) {
            *pid = 0;
            if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_FOUND_STATUS)
                return error_set(error,
                                 "dev needs the program redis-server: install the package of that name");
            return error_set(error, "redis-server ended at once, and did not listen on %s", settings->redis);
        }
        clock_sleep_ms(POLL_MS);
    }
    return false;
}

bool private_redis_start(const char *folder, struct settings *settings, struct arena *arena, pid_t *pid,
                         struct error *error) {
    settings->redis = arena_printf(arena, "%s/redis", folder).ptr;
    settings->redis_user = settings->redis_password = NULL;
    settings->redis_database = 0;
    pid_t parent = getpid(), child = fork();
    if (child < 0)
        return error_set(error, "cannot start redis-server: %s", strerror(errno));
    if (child == 0)
        become_server(parent, folder, settings->redis);
    *pid = child;
    return await_server(settings, pid, error);
}

void private_redis_stop(pid_t pid) {
    if (!pid)
        return;
    kill(pid, SIGKILL);
    while (waitpid(pid, NULL, 0) < 0 && errno == EINTR)
        continue;
}
