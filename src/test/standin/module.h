// What the stand-in driver, its compilers and the modules that it builds agree on.

#pragma once

#include <stddef.h>

#define IMAGE_MARK "// stand-in image"

struct StandInKernel {
    size_t argumentBytes;
    int arrays;
    size_t arrayOffsets[64];
    void (*run)(const char* arguments, unsigned blocks, unsigned threads);
};
