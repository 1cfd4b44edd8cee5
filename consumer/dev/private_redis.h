// A redis-server that only this process uses: on a socket in its folder, keeping nothing on disk.
#pragma once

#include "base/settings.h"

#include <sys/types.h>

// Call from the main thread: the server is killed when the thread that started it ends.
// Points the Redis settings at it. `*pid` is set as soon as there is a process to stop.
MUST_USE bool private_redis_start(const char *folder, struct settings *settings, struct arena *arena,
                                  pid_t *pid, struct error *error);
void private_redis_stop(pid_t pid); // takes 0
