// Prints an action that waits for approval, for a program or for the person who is to judge it.
#pragma once

#include "consumer/approve/holds.h"

// For a person nothing is cut short, and what a terminal would hide or obey is spelled out.
void hold_print(const struct hold *hold, bool json);
