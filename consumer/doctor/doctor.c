#include "consumer/doctor/exam.h"

#include "consumer/serve/rebuild.h"
#include "reconcile/keys/keys.h"
#include "reconcile/trust/stamp.h"
#include "solver/policy/policy_set.h"
#include "solver/remote/remote.h"

#include <sys/stat.h>

static void exam_policies(struct exam *exam) {
    const char *path = exam->settings->policy;
    if (!path) {
        exam_report(exam, "policy", FINDING_PROBLEM, "give -p POLICY, or set policy", "no policy is set");
        return;
    }
    struct error error;
    struct policy_set *set = policy_set_load(path, &error);
    if (!set) {
        exam_problem(exam, "policy", &error, "mend the file; `interlock policy lint` checks it alone");
        return;
    }
    exam->history_ms = rebuild_horizon_ms(exam->settings, set);
    for (size_t i = 0; i < policy_set_count(set); i++) {
        const struct policy *policy = policy_set_at(set, i);
        exam_report(exam, "policy", FINDING_OK, NULL, "%.*s compiles (rules: %zu, totals: %zu)",
                    STR_ARG(policy->name), policy->rule_count, policy->total_count);
    }
    policy_set_release(set);
}

static void exam_secrecy(struct exam *exam, const char *subject, const char *path) {
    struct stat status;
    bool open = stat(path, &status) == 0 && (status.st_mode & S_IRWXO);
    exam_report(exam, subject, open ? FINDING_WARNING : FINDING_OK,
                arena_printf(exam->arena, "chmod o-rwx %s", path).ptr,
                open ? "%s is open to every user of this machine" : "%s loads", path);
}

static void exam_signing_key(struct exam *exam) {
    const char *path = exam->settings->key, *remedy = "make one with `interlock keygen KEY`, and set key";
    struct error error = {"no signing key is set"};
    struct signing_key *key = path ? signing_key_load(path, &error) : NULL;
    if (key)
        exam_secrecy(exam, "key", path);
    else
        exam_problem(exam, "key", &error, remedy);
    signing_key_free(key);
}

static void exam_public_keys(struct exam *exam, const char *subject, struct str_list paths) {
    struct error error;
    struct keyring *keyring = keyring_load(paths, &error);
    if (!keyring)
        exam_problem(exam, subject, &error, "name the KEY.pub that `interlock keygen KEY` wrote");
    else if (paths.count)
        exam_report(exam, subject, FINDING_OK, NULL, "every file loads (%zu)", paths.count);
    keyring_free(keyring);
}

static void exam_stamps(struct exam *exam) {
    const struct settings *settings = exam->settings;
    const char *remedy =
        "make keys with `interlock stamp-keygen FILE`, set stamp_keys, and leave trust_agents off";
    struct error error = {"no stamp keys are set, so no record would be accepted"};
    struct stamp_keys *keys = settings->stamp_keys ? stamp_keys_load(settings->stamp_keys, &error) : NULL;
    if (keys)
        exam_secrecy(exam, "stamps", settings->stamp_keys);
    else if (settings->stamp_keys || !settings->trust_agents)
        exam_problem(exam, "stamps", &error, remedy);
    stamp_keys_free(keys);
    if (settings->trust_agents)
        exam_report(exam, "stamps", FINDING_WARNING, remedy,
                    "trust_agents is on, so an agent can take a new name and with it a new budget");
    if (settings->stamp_keys && settings->stamp_lifetime_ms + STAMP_SKEW_MS > settings->id_lifetime_ms)
        exam_report(exam, "stamps", FINDING_PROBLEM,
                    "set stamp_lifetime below id_lifetime, by a minute or more",
                    "a stamp outlives the memory of its id, so a stamped action could run twice");
}

static void exam_remote(struct exam *exam) {
    const char *remote = exam->settings->remote;
    const char *remedy = "run `interlock verifier` and set remote to its URL";
    struct error error;
    if (!remote)
        exam_report(exam, "remote", FINDING_PROBLEM, arena_printf(exam->arena, "%s, or to none", remedy).ptr,
                    "no remote verifier is set");
    else if (strcmp(remote, "none") == 0)
        exam_report(exam, "remote", FINDING_WARNING, remedy, "remote is none, so one verifier decides alone");
    else if (!remote_probe(exam->settings, &error))
        exam_problem(exam, "remote", &error, "check that it runs, and the settings remote and remote_token");
    else if (strstr(remote, "://"))
        exam_report(exam, "remote", FINDING_OK, NULL, "the verifier answers and takes the token");
    else
        exam_report(exam, "remote", FINDING_OK, NULL, "the settings of %s are whole; no paid call was made",
                    remote);
}

struct findings doctor_examine(const struct settings *settings, bool create_topics, struct arena *arena) {
    struct exam exam = {settings, arena, {0}, settings->id_lifetime_ms};
    exam_policies(&exam);
    exam_signing_key(&exam);
    exam_public_keys(&exam, "other_key", settings->other_keys);
    exam_public_keys(&exam, "approver_key", settings->approver_keys);
    exam_public_keys(&exam, "executor_key", settings->executor_keys);
    exam_stamps(&exam);
    exam_kafka(&exam, create_topics);
    exam_redis(&exam);
    exam_remote(&exam);
    return exam.findings;
}
