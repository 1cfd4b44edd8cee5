#include "base/http/http.h"

#include "base/http/transfer.h"

bool http_fetch(const struct http_request *request, struct arena *arena, struct http_reply *reply,
                struct error *error) {
    struct transfer transfer = {0};
    *reply = (struct http_reply){.lasting = true};
    bool whole = transfer_begin(&transfer, request, error) &&
                 transfer_end(&transfer, curl_easy_perform(transfer.handle), reply, error);
    reply->body = arena_copy(arena, reply->body);
    reply->request_id = arena_copy(arena, reply->request_id);
    transfer_free(&transfer);
    return whole;
}
