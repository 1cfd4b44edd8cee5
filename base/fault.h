// Faults on demand, for testing the guarantees. They exist only in a build with INTERLOCK_FAULTS.
// docs/guarantees.md lists the names.
#pragma once

#include <stdbool.h>

#ifdef INTERLOCK_FAULTS

// With FAULT_CRASH=NAME or NAME:N in the environment, the process gets SIGKILL the first or Nth time that it
// comes here. With FAULT_PAUSE it gets SIGSTOP.
void fault_point(const char *name);

// Whether FAULT_WITHOUT, a list with commas, takes this safeguard out.
bool fault_without(const char *safeguard);

#else

static inline void fault_point(const char *name) {
    (void)name;
}

static inline bool fault_without(const char *safeguard) {
    (void)safeguard;
    return false;
}

#endif
