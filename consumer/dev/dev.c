#include "consumer/dev/dev.h"

#include "base/hex.h"
#include "base/random.h"
#include "consumer/dev/private_redis.h"
#include "consumer/submit/submit.h"
#include "producer/kafka_client.h"
#include "reconcile/keys/keys.h"
#include "solver/verifier/verifier.h"

#include <dirent.h>
#include <errno.h>
#include <librdkafka/rdkafka_mock.h>
#include <stdlib.h>
#include <unistd.h>

// The mock silently drops a partition's oldest records past 5 MiB, so far less may be unread at any time.
enum { WINDOW_COUNT = 1024, WINDOW_BYTES = 512 << 10, WINDOW_DECISION_BYTES = 2 << 20 };
enum { LONGEST_TEMPORARY_ROOT = 70 }; // a socket's whole path has at most 107 bytes

struct dev {
    struct settings settings;
    struct arena *arena;
    char *folder; // NULL until it exists
    pid_t redis;
    rd_kafka_t *host; // of the broker
    rd_kafka_mock_cluster_t *broker;
    struct policy_set *policies; // as at the start
    struct verifier *verifier;
    struct server *server;
};

static bool make_folder(struct dev *dev, struct error *error) {
    const char *root = getenv("TMPDIR");
    if (!root || root[0] != '/' || strlen(root) > LONGEST_TEMPORARY_ROOT)
        root = "/tmp";
    dev->folder = mkdtemp(arena_cstr(dev->arena, arena_printf(dev->arena, "%s/interlock-dev-XXXXXX", root)));
    return dev->folder || error_set(error, "cannot make a folder in %s: %s", root, strerror(errno));
}

static void remove_folder(const char *path) {
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
    rmdir(path);
}

static bool make_keys(struct dev *dev, struct error *error) {
    struct settings *settings = &dev->settings;
    if (!settings->stamp_keys) {
        settings->stamp_keys = arena_printf(dev->arena, "%s/stamp.keys", dev->folder).ptr;
        if (!stamp_keys_add(settings->stamp_keys, NULL, error))
            return false;
    }
    if (settings->key)
        return true;
    settings->key = arena_printf(dev->arena, "%s/signing.key", dev->folder).ptr;
    struct signing_key *key = signing_key_generate();
    bool saved = signing_key_save(key, settings->key, error);
    signing_key_free(key);
    return saved;
}

// The mock answers an empty fetch only when its wait is over.
static void forget_real_kafka(struct settings *settings) {
    static const str quick_fetches = STR_INIT("fetch.wait.max.ms=5");
    settings->kafka_properties = (struct str_list){&quick_fetches, 1};
    settings->kafka_tls = false;
    settings->brokers = settings->kafka_ca = settings->kafka_cert = settings->kafka_cert_key = NULL;
    settings->kafka_user = settings->kafka_password = settings->kafka_cert_password = NULL;
}

// One partition makes the verdicts those of the file's own order, whatever totals its agents share.
static bool start_broker(struct dev *dev, struct error *error) {
    struct settings *settings = &dev->settings;
    forget_real_kafka(settings);
    rd_kafka_conf_t *conf = kafka_conf_new(settings, RD_KAFKA_PRODUCER, error);
    dev->host = conf ? kafka_client_new(RD_KAFKA_PRODUCER, conf, error) : NULL;
    if (!dev->host)
        return false;
    dev->broker = rd_kafka_mock_cluster_new(dev->host, 1);
    if (!dev->broker)
        return error_set(error, "cannot start the embedded broker on loopback");
    settings->brokers = rd_kafka_mock_cluster_bootstraps(dev->broker);
    rd_kafka_mock_topic_create(dev->broker, settings->actions_topic, 1, 1);
    rd_kafka_mock_topic_create(dev->broker, settings->decisions_topic, 1, 1);
    return true;
}

static bool start_verifier(struct dev *dev, struct error *error) {
    struct settings *settings = &dev->settings;
    char token[16];
    random_fill(token, sizeof token);
    settings->remote_token = hex_text(dev->arena, (str){token, sizeof token}).ptr;
    settings->verifier_listen = "127.0.0.1:0";
    settings->verifier_certificate = settings->verifier_private_key = NULL;
    dev->verifier = verifier_start(settings, dev->policies, error);
    if (dev->verifier)
        settings->remote = verifier_url(dev->verifier);
    return dev->verifier != NULL;
}

static void on_reload(void *context, struct policy_set *policies) {
    struct dev *dev = context;
    if (dev->verifier)
        verifier_add_policies(dev->verifier, policies);
}

static void release(struct dev *dev) {
    verifier_stop(dev->verifier);
    policy_set_release(dev->policies);
    if (dev->broker)
        rd_kafka_mock_cluster_destroy(dev->broker);
    if (dev->host)
        rd_kafka_destroy(dev->host);
    private_redis_stop(dev->redis);
    if (dev->folder)
        remove_folder(dev->folder);
    arena_free(dev->arena);
    free(dev);
}

struct dev *dev_start(const struct settings *settings, struct error *error) {
    struct dev *dev = MEMORY_NEW(struct dev);
    const struct serve_options options = {.embedded = true, .on_reload = on_reload, .context = dev};
    dev->settings = *settings;
    dev->arena = arena_new();
    dev->policies = policy_set_load(settings->policy, error);
    if (dev->policies && make_folder(dev, error) && make_keys(dev, error) &&
        private_redis_start(dev->folder, &dev->settings, dev->arena, &dev->redis, error) &&
        (settings->remote || start_verifier(dev, error)) && start_broker(dev, error) &&
        (dev->server = serve_start(&dev->settings, &options, error)) != NULL)
        return dev;
    release(dev);
    return NULL;
}

const struct settings *dev_settings(const struct dev *dev) {
    return &dev->settings;
}

bool dev_run_file(struct dev *dev, const char *path, const struct dev_sink *sink, struct error *error) {
    struct stamp_keys *keys = stamp_keys_load(dev->settings.stamp_keys, error);
    const struct submit_config config = {
        .settings = &dev->settings,
        .path = path,
        .stamp_keys = keys,
        .policies = dev->policies,
        .on_decision = sink->on_decision,
        .on_pause = sink->on_pause,
        .context = sink->context,
        .window_count = WINDOW_COUNT,
        .window_bytes = WINDOW_BYTES,
        .window_decision_bytes = WINDOW_DECISION_BYTES,
        .max_record_bytes = (size_t)dev->settings.max_record_bytes + 1,
    };
    struct submit_summary summary;
    bool ok = keys && submit_file(&config, &summary, error);
    stamp_keys_free(keys);
    return ok;
}

void dev_wait(struct dev *dev) {
    serve_wait(dev->server);
}

bool dev_stop(struct dev *dev, struct error *error) {
    bool ok = serve_stop(dev->server, error);
    release(dev);
    return ok;
}
