// One self-contained HTML page about a stream of decisions. Memory does not grow with the stream: the rows
// wait in a temporary file, and the browser unpacks them a chunk at a time.
#pragma once

#include "consumer/replay/summary.h"

struct page;

// `policies` give the rules' wording and the caps, and may be NULL. They must outlive the page.
MUST_USE struct page *page_new(const struct policy_set *policies, struct error *error);
void page_free(struct page *page); // takes NULL

// `suspect` marks a decision that failed verification.
MUST_USE bool page_add(struct page *page, const struct replayed *entry, bool suspect, struct error *error);

enum page_status { PAGE_VERIFIED, PAGE_BREACHED, PAGE_UNCHECKED, PAGE_REPLAYED };

struct page_heading {
    enum page_status status;
    str source;            // what was read
    struct str_list notes; // what the verification found, or could not show
    bool is_backtest;
};

// The path "-" is standard output.
MUST_USE bool page_write(struct page *page, const struct page_heading *heading, const char *path,
                         struct error *error);
