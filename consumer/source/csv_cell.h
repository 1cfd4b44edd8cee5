// Numbers and times as spreadsheets write them, put into the plain form. Nothing is guessed.
#pragma once

#include "base/zone.h"

struct cell_style {
    char delimiter, decimal_mark; // the second is 0 unless the user has said
    const struct zone *zone;      // or NULL
};

// Takes out thousands separators and makes a decimal comma a point. What is no such number stays as it is.
// False when the separator could be either.
MUST_USE bool csv_cell_number(struct arena *arena, const struct cell_style *style, str *cell,
                              struct error *error);

// Gives a local time such as "2026-03-02 15:00" its offset. Any other text stays as it is.
MUST_USE bool csv_cell_time(struct arena *arena, const struct cell_style *style, str *cell,
                            struct error *error);
