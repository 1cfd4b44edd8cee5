// Data files that the build compiles in: any .avsc, .lua, .yaml, .txt, .html, .css or .js in a layer.
// `EMBEDDED(commit_lua);` declares `embedded_commit_lua`, the text of commit.lua with a NUL after it.
#pragma once

#include "base/str.h"

#define EMBEDDED(name) extern const str embedded_##name
