#include "base/fault.h"

#ifdef INTERLOCK_FAULTS

#include "base/log.h"
#include "base/str.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

static void strike(const char *variable, const char *name, atomic_long *visits, int signal_number) {
    str wanted, visit_text;
    int64_t visit = 1;
    if (str_cut(str_from(getenv(variable)), ':', &wanted, &visit_text) && !str_to_int(visit_text, &visit))
        return;
    if (!str_is(wanted, name) || ++*visits != visit)
        return;
    log_warning("%s at %s", variable, name);
    raise(signal_number);
}

void fault_point(const char *name) {
    static atomic_long crash_visits, pause_visits;
    strike("FAULT_CRASH", name, &crash_visits, SIGKILL);
    strike("FAULT_PAUSE", name, &pause_visits, SIGSTOP);
}

bool fault_without(const char *safeguard) {
    str rest = str_from(getenv("FAULT_WITHOUT")), name;
    for (bool more = rest.len > 0; more;) {
        more = str_cut(rest, ',', &name, &rest);
        if (str_is(name, safeguard))
            return true;
    }
    return false;
}

#endif
