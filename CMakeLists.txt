cmake_minimum_required(VERSION 3.25)
project(bitloom VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Toolchain for BoolX, Bologna, brainfuck, BooleanFu and Boolshit")

option(BITLOOM_TESTS "Build the tests" OFF)
option(BITLOOM_STATIC "Link the commands statically, which halves their start-up time" ON)
option(BITLOOM_NATIVE "Build the native engine, with AsmJit" ON)
option(BITLOOM_CADICAL "Let `equiv` prove large circuits equal, with CaDiCaL" ON)
option(BITLOOM_LIBEDIT "Edit the debugger's lines, with libedit" ON)
option(BITLOOM_WERROR "Treat compiler warnings as errors" OFF)
option(BITLOOM_FUZZ "With the tests and Clang, build the fuzzer too" OFF)
set(BITLOOM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(cmake/settings.cmake)
include(cmake/layers.cmake)
include(cmake/embed.cmake)
if(NOT EMSCRIPTEN)  # which gets its two libraries from web/CMakeLists.txt
    include(cmake/libraries.cmake)
    include(cmake/notices.cmake)
endif()
add_subdirectory(src)
if(NOT EMSCRIPTEN)
    add_subdirectory(packaging)
endif()

if(BITLOOM_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
