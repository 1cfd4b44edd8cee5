#include "consumer/serve/node.h"

#include "base/stop.h"

void node_set_edition(struct node *node, struct edition *edition) {
    pthread_mutex_lock(&node->lock);
    struct edition *old = node->edition;
    node->edition = edition;
    pthread_mutex_unlock(&node->lock);
    edition_release(old);
}

struct edition *node_newer_edition(struct node *node, const struct edition *known) {
    pthread_mutex_lock(&node->lock);
    struct edition *edition = node->edition == known ? NULL : edition_retain(node->edition);
    pthread_mutex_unlock(&node->lock);
    return edition;
}

void node_fail(struct node *node, const struct error *failure) {
    pthread_mutex_lock(&node->lock);
    if (!node->failed)
        node->failure = *failure;
    node->failed = true;
    pthread_mutex_unlock(&node->lock);
    stop_request();
}
