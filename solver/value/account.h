// Account identifiers, and the formats in which case and spaces carry no meaning.
#pragma once

#include "base/arena.h"

// Whether text without spaces has an IBAN's shape. The check digits are the bank's to test.
bool account_is_iban(str text);

// An IBAN in upper case and 0x hex in lower case, both without spaces; anything else as it is.
// False for text that is blank or disguised.
MUST_USE bool account_read(struct arena *arena, str text, str *account);
