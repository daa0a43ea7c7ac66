// A stand-in for libcuda.so.1, for tests only. It is no GPU: it compiles a module's CUDA source with g++ and runs it
// on the calling thread. It is strict where a real driver may forgive, and it runs queued work only when the host
// waits, so that a missing wait shows.
//
// STANDIN_DRIVER_VERSION and STANDIN_MEMORY_BYTES in the environment change what it claims to be.

#include <dlfcn.h>
#include <unistd.h>

#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "module.h"

namespace {

enum Result {
    SUCCESS = 0,
    INVALID_VALUE = 1,
    OUT_OF_MEMORY = 2,
    NOT_INITIALIZED = 3,
    INVALID_DEVICE = 101,
    INVALID_IMAGE = 200,
    INVALID_CONTEXT = 201,
    NO_BINARY = 209,
    INVALID_HANDLE = 400,
    NOT_FOUND = 500,
    NOT_READY = 600,
    ILLEGAL_ADDRESS = 700,
};

constexpr unsigned MOST_THREADS = 1024;
constexpr size_t GUARD_BYTES = 256;
constexpr int POISON = 0xFF;

using Blocks = std::map<uintptr_t, size_t>;
using Stream = std::vector<std::function<void()>>;

struct Event {
    enum { UNUSED, QUEUED, DONE } state = UNUSED;
    std::chrono::steady_clock::time_point time;
};

bool initialized;
int retains;
int theContext;
thread_local void* current;
Result fault;
Blocks deviceBlocks;
Blocks pinnedBlocks;
std::vector<void*> freedBlocks;
std::set<Stream*> streams;
std::set<Event*> events;
std::set<void*> modules;
std::map<const StandInKernel*, void*> moduleOfKernel;

size_t setting(const char* name, size_t otherwise) {
    return getenv(name) ? strtoull(getenv(name), nullptr, 10) : otherwise;
}

size_t memoryBytes() {
    return setting("STANDIN_MEMORY_BYTES", size_t(4) << 30);
}

bool holds(const Blocks& blocks, uintptr_t address, size_t bytes) {
    auto after = blocks.upper_bound(address);
    return after != blocks.begin() && address + bytes <= std::prev(after)->first + std::prev(after)->second;
}

// New memory is poisoned, and so is a guard on each side of it.
uintptr_t allocate(Blocks& blocks, size_t bytes) {
    size_t whole = (bytes / GUARD_BYTES + 3) * GUARD_BYTES;
    auto address = uintptr_t(memset(aligned_alloc(GUARD_BYTES, whole), POISON, whole)) + GUARD_BYTES;
    blocks[address] = bytes;
    return address;
}

// Its address is not given out again while the context lives, so that a use after free always shows.
Result release(Blocks& blocks, uintptr_t address) {
    if (!blocks.erase(address)) return INVALID_VALUE;
    freedBlocks.push_back((void*)(address - GUARD_BYTES));
    return SUCCESS;
}

bool guardsAreWhole(uintptr_t address) {
    auto start = (const unsigned char*)address;
    const unsigned char* end = start + deviceBlocks.at(address);
    bool whole = true;
    for (size_t index = 0; index < GUARD_BYTES; index++)
        whole &= start[-1 - ptrdiff_t(index)] == POISON && end[index] == POISON;
    return whole;
}

// Work is checked when it is queued, and again when it runs, by which time its memory may have been freed.
Result enqueue(Stream* stream, std::function<bool()> valid, std::function<void()> work) {
    if (!streams.count(stream)) return INVALID_HANDLE;
    if (!valid()) return INVALID_VALUE;
    stream->push_back([=] {
        if (!valid()) fault = ILLEGAL_ADDRESS;
        if (!fault) work();
    });
    return SUCCESS;
}

Result copy(
    Stream* stream, const Blocks* targets, uintptr_t target, const Blocks* sources, uintptr_t source, size_t bytes) {
    return enqueue(
        stream, [=] { return holds(*targets, target, bytes) && holds(*sources, source, bytes); },
        [=] { memcpy((void*)target, (void*)source, bytes); });
}

// Compiles the source with an entry for each of its kernels, and loads the result. Builds are kept beside this library.
void* build(const std::string& source) {
    std::string text = "#include \"device.h\"\n" + source;
    for (size_t at = 0; (at = source.find("KERNEL ", at)) != std::string::npos;) {
        bool isDefinition = source[source.rfind('\n', at) + 1] == '#';
        at += strlen("KERNEL ");
        if (isDefinition) continue;
        text += "\nSTANDIN_ENTRY(" + source.substr(at, source.find('(', at) - at) + ")";
    }
    Dl_info self;
    dladdr((void*)&build, &self);
    std::string stem =
        std::filesystem::path(self.dli_fname).parent_path() / std::to_string(std::hash<std::string>()(text));
    if (!std::filesystem::exists(stem + ".so")) {
        std::string own = stem + "-" + std::to_string(getpid());
        std::ofstream(own + ".cpp") << text;
        std::string command =
            "g++ -std=c++17 -O1 -ffp-contract=off -fno-strict-aliasing -fno-gnu-unique -w -shared -fPIC -I'" SOURCES
            "' '" +
            own + ".cpp' -o '" + own + ".so'";
        if (system(command.c_str())) return nullptr;
        std::filesystem::rename(own + ".so", stem + ".so");
    }
    return dlopen((stem + ".so").c_str(), RTLD_NOW | RTLD_LOCAL);
}

}  // namespace

#define NEEDS_INIT \
    if (!initialized) return NOT_INITIALIZED
#define NEEDS_DEVICE(device) \
    NEEDS_INIT;              \
    if (device != 0) return INVALID_DEVICE
#define NEEDS_CONTEXT                                               \
    NEEDS_INIT;                                                     \
    if (!retains || current != &theContext) return INVALID_CONTEXT; \
    if (fault) return fault

extern "C" {

int cuInit(unsigned flags) {
    initialized |= flags == 0;
    return flags == 0 ? SUCCESS : INVALID_VALUE;
}

int cuDriverGetVersion(int* version) {
    *version = setting("STANDIN_DRIVER_VERSION", 13000);
    return SUCCESS;
}

int cuDeviceGetCount(int* count) {
    NEEDS_INIT;
    *count = 1;
    return SUCCESS;
}

int cuDeviceGet(int* device, int ordinal) {
    NEEDS_DEVICE(ordinal);
    *device = 0;
    return SUCCESS;
}

int cuDeviceGetName(char* name, int length, int device) {
    NEEDS_DEVICE(device);
    snprintf(name, length, "Stand-in driver on the CPU");
    return SUCCESS;
}

int cuDeviceTotalMem_v2(size_t* bytes, int device) {
    NEEDS_DEVICE(device);
    *bytes = memoryBytes();
    return SUCCESS;
}

// It knows attributes 75 and 76, the compute capability.
int cuDeviceGetAttribute(int* value, int attribute, int device) {
    NEEDS_DEVICE(device);
    *value = attribute == 75 ? 8 : 0;
    return attribute == 75 || attribute == 76 ? SUCCESS : INVALID_VALUE;
}

int cuDevicePrimaryCtxRetain(void** context, int device) {
    NEEDS_DEVICE(device);
    retains++;
    *context = &theContext;
    return SUCCESS;
}

int cuDevicePrimaryCtxRelease_v2(int device) {
    NEEDS_DEVICE(device);
    if (!retains) return INVALID_CONTEXT;
    if (--retains) return SUCCESS;
    for (Blocks* blocks : {&deviceBlocks, &pinnedBlocks}) {
        while (!blocks->empty()) release(*blocks, blocks->begin()->first);
    }
    for (void* block : freedBlocks) free(block);
    freedBlocks.clear();
    fault = SUCCESS;
    return SUCCESS;
}

int cuCtxSetCurrent(void* context) {
    NEEDS_INIT;
    if (context && context != &theContext) return INVALID_CONTEXT;
    current = context;
    return SUCCESS;
}

int cuMemAlloc_v2(uintptr_t* address, size_t bytes) {
    NEEDS_CONTEXT;
    size_t used = 0;
    for (auto block : deviceBlocks) used += block.second;
    if (bytes == 0) return INVALID_VALUE;
    if (used + bytes > memoryBytes()) return OUT_OF_MEMORY;
    *address = allocate(deviceBlocks, bytes);
    return SUCCESS;
}

int cuMemFree_v2(uintptr_t address) {
    NEEDS_CONTEXT;
    return release(deviceBlocks, address);
}

int cuMemAllocHost_v2(void** address, size_t bytes) {
    NEEDS_CONTEXT;
    *address = (void*)allocate(pinnedBlocks, bytes);
    return SUCCESS;
}

int cuMemFreeHost(void* address) {
    NEEDS_CONTEXT;
    return release(pinnedBlocks, uintptr_t(address));
}

int cuMemcpyHtoDAsync_v2(uintptr_t target, const void* source, size_t bytes, Stream* stream) {
    NEEDS_CONTEXT;
    return copy(stream, &deviceBlocks, target, &pinnedBlocks, uintptr_t(source), bytes);
}

int cuMemcpyDtoHAsync_v2(void* target, uintptr_t source, size_t bytes, Stream* stream) {
    NEEDS_CONTEXT;
    return copy(stream, &pinnedBlocks, uintptr_t(target), &deviceBlocks, source, bytes);
}

int cuMemcpyDtoDAsync_v2(uintptr_t target, uintptr_t source, size_t bytes, Stream* stream) {
    NEEDS_CONTEXT;
    return copy(stream, &deviceBlocks, target, &deviceBlocks, source, bytes);
}

int cuMemsetD32Async(uintptr_t target, unsigned value, size_t count, Stream* stream) {
    NEEDS_CONTEXT;
    return enqueue(
        stream, [=] { return target % 4 == 0 && holds(deviceBlocks, target, 4 * count); },
        [=] { std::fill_n((unsigned*)target, count, value); });
}

int cuStreamCreate(Stream** stream, unsigned flags) {
    NEEDS_CONTEXT;
    if (flags > 1) return INVALID_VALUE;
    streams.insert(*stream = new Stream);
    return SUCCESS;
}

int cuStreamSynchronize(Stream* stream) {
    NEEDS_CONTEXT;
    if (!streams.count(stream)) return INVALID_HANDLE;
    for (auto& work : *stream) work();
    stream->clear();
    return fault;
}

int cuStreamDestroy_v2(Stream* stream) {
    int result = cuStreamSynchronize(stream);
    if (streams.erase(stream)) delete stream;
    return result;
}

int cuEventCreate(Event** event, unsigned) {
    NEEDS_CONTEXT;
    events.insert(*event = new Event);
    return SUCCESS;
}

int cuEventRecord(Event* event, Stream* stream) {
    NEEDS_CONTEXT;
    if (!events.count(event)) return INVALID_HANDLE;
    event->state = Event::QUEUED;
    return enqueue(
        stream, [=] { return events.count(event); },
        [=] {
            *event = {Event::DONE, std::chrono::steady_clock::now()};
        });
}

int cuEventElapsedTime(float* milliseconds, Event* start, Event* end) {
    NEEDS_CONTEXT;
    for (Event* event : {start, end}) {
        if (!events.count(event) || event->state == Event::UNUSED) return INVALID_HANDLE;
        if (event->state == Event::QUEUED) return NOT_READY;
    }
    *milliseconds = std::chrono::duration<float, std::milli>(end->time - start->time).count();
    return SUCCESS;
}

int cuEventDestroy_v2(Event* event) {
    if (!events.erase(event)) return INVALID_HANDLE;
    delete event;
    return SUCCESS;
}

// The stand-in compilers make an image of a line of their options, the source, and a zero.
int cuModuleLoadData(void** module, const char* image) {
    NEEDS_CONTEXT;
    if (strncmp(image, IMAGE_MARK, strlen(IMAGE_MARK))) return INVALID_IMAGE;
    if (std::string(image, strchr(image, '\n')).find("=sm_80") == std::string::npos) return NO_BINARY;
    if (!(*module = build(image))) return INVALID_IMAGE;
    modules.insert(*module);
    return SUCCESS;
}

int cuModuleUnload(void* module) {
    NEEDS_CONTEXT;
    return modules.erase(module) ? SUCCESS : INVALID_HANDLE;
}

int cuModuleGetFunction(const StandInKernel** kernel, void* module, const char* name) {
    NEEDS_CONTEXT;
    if (!modules.count(module)) return INVALID_HANDLE;
    if (!(*kernel = (const StandInKernel*)dlsym(module, (std::string("entry_") + name).c_str()))) return NOT_FOUND;
    moduleOfKernel[*kernel] = module;
    return SUCCESS;
}

// It knows attribute 0, the most threads in a block.
int cuFuncGetAttribute(int* value, int attribute, const StandInKernel* kernel) {
    NEEDS_CONTEXT;
    *value = MOST_THREADS;
    return !moduleOfKernel.count(kernel) ? INVALID_HANDLE : attribute == 0 ? SUCCESS : INVALID_VALUE;
}

// It takes arguments only as a packed buffer, since only then can it check their size.
int cuLaunchKernel(
    const StandInKernel* kernel,
    unsigned blocks,
    unsigned blocksY,
    unsigned blocksZ,
    unsigned threads,
    unsigned threadsY,
    unsigned threadsZ,
    unsigned sharedBytes,
    Stream* stream,
    void** parameters,
    void** extra) {
    NEEDS_CONTEXT;
    if (!moduleOfKernel.count(kernel) || !modules.count(moduleOfKernel[kernel])) return INVALID_HANDLE;
    if (blocks == 0 || threads == 0 || threads > MOST_THREADS || blocksY * blocksZ * threadsY * threadsZ != 1 ||
        sharedBytes)
        return INVALID_VALUE;
    if (parameters || !extra || extra[0] != (void*)1 || extra[2] != (void*)2 || extra[4]) return INVALID_VALUE;
    if (*(size_t*)extra[3] != kernel->argumentBytes) return INVALID_VALUE;
    std::vector<char> packed((char*)extra[1], (char*)extra[1] + kernel->argumentBytes);
    std::vector<uintptr_t> addresses;
    for (int index = 0; index < kernel->arrays; index++)
        addresses.push_back(*(uintptr_t*)&packed[kernel->arrayOffsets[index]]);
    auto live = [=] {
        bool all = true;
        for (uintptr_t address : addresses) all &= deviceBlocks.count(address);
        return all;
    };
    return enqueue(stream, live, [=] {
        kernel->run(packed.data(), blocks, threads);
        for (uintptr_t address : addresses) fault = guardsAreWhole(address) ? fault : ILLEGAL_ADDRESS;
    });
}
}
