// Bytes from the system's secure generator. Any thread may call it.
#pragma once

#include <stddef.h>

void random_fill(void *bytes, size_t size);
