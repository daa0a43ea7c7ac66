// A stand-in for libnvrtc, for tests only. Its image is the source itself, which the stand-in driver compiles.

#include <cstring>
#include <string>

#include "module.h"

struct Program {
    std::string source;
    std::string image;
};

enum Result { SUCCESS = 0, INVALID_PROGRAM = 4, COMPILATION_ERROR = 6 };

static const char LOG[] = "the source holds an #error";

extern "C" {

const char* nvrtcGetErrorString(int) {
    return "an error of the stand-in";
}

int nvrtcVersion(int* major, int* minor) {
    *major = 13;
    *minor = 0;
    return SUCCESS;
}

int nvrtcGetNumSupportedArchs(int* count) {
    *count = 1;
    return SUCCESS;
}

int nvrtcGetSupportedArchs(int* architectures) {
    architectures[0] = 80;
    return SUCCESS;
}

int nvrtcCreateProgram(Program** program, const char* source, const char*, int, const char**, const char**) {
    *program = new Program{source, ""};
    return SUCCESS;
}

int nvrtcCompileProgram(Program* program, int count, const char** options) {
    if (program->source.find("#error") != std::string::npos) return COMPILATION_ERROR;
    program->image = IMAGE_MARK;
    for (int index = 0; index < count; index++) program->image += std::string(" ") + options[index];
    program->image += "\n" + program->source;
    return SUCCESS;
}

int nvrtcGetProgramLogSize(Program* program, size_t* size) {
    *size = program->image.empty() ? sizeof LOG : 1;
    return SUCCESS;
}

int nvrtcGetProgramLog(Program* program, char* log) {
    strcpy(log, program->image.empty() ? LOG : "");
    return SUCCESS;
}

int nvrtcGetCUBINSize(Program* program, size_t* size) {
    *size = program->image.size() + 1;
    return program->image.empty() ? INVALID_PROGRAM : SUCCESS;
}

int nvrtcGetCUBIN(Program* program, char* cubin) {
    strcpy(cubin, program->image.c_str());
    return SUCCESS;
}

int nvrtcDestroyProgram(Program** program) {
    delete *program;
    *program = nullptr;
    return SUCCESS;
}
}
