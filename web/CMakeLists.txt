# The core as one WebAssembly module, without Emscripten's JavaScript: src/core/core.ts is all its glue.
cmake_minimum_required(VERSION 3.25)
project(bitloom_web LANGUAGES CXX)

# /usr/include would hide Emscripten's own C library, so the two libraries that we use get a folder to themselves.
foreach(header IN ITEMS fmt/core.h nlohmann/json.hpp)
    cmake_path(GET header PARENT_PATH library)
    find_path(${library}_headers ${header} PATHS /usr/include /usr/local/include REQUIRED NO_CMAKE_FIND_ROOT_PATH
              NO_DEFAULT_PATH)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
    file(CREATE_LINK ${${library}_headers}/${library} ${PROJECT_BINARY_DIR}/include/${library} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${PROJECT_BINARY_DIR}/include)

# WebAssembly's own exceptions cost nothing until one is thrown.
add_compile_options(-fwasm-exceptions -mbulk-memory -msign-ext)
add_subdirectory(.. bitloom EXCLUDE_FROM_ALL)

# The page's first load has a budget, so only the layers that programs spend their time in are optimised for speed.
foreach(layer IN ITEMS source languages booleanfu tools)
    target_compile_options(bitloom_${layer} PRIVATE -Oz)
endforeach()
foreach(layer IN ITEMS ir bologna boolx boolshit debugger)
    target_compile_options(bitloom_${layer} PRIVATE -Os)
endforeach()
target_compile_options(bitloom_engines PRIVATE -msimd128)
# After -Os, Emscripten inlines nothing unless it is told to.
set(runtime ../src/languages/boolx/runtime)
set_source_files_properties(${runtime}/strips.cpp ${runtime}/bulk.cpp TARGET_DIRECTORY bitloom_boolx PROPERTIES
                            SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-O2;-sINLINING_LIMIT=0;-msimd128")

include(../cmake/settings.cmake)
set(CMAKE_EXECUTABLE_SUFFIX .wasm)
# Compiled programs join the table of functions. Emscripten takes what the page provides for undefined symbols, so it
# is src/core/imports.ts that refuses an import which it does not list.
add_link_options(-fwasm-exceptions --no-entry -sSTANDALONE_WASM -sERROR_ON_UNDEFINED_SYMBOLS=0
                 -sWARN_ON_UNDEFINED_SYMBOLS=0 -sALLOW_MEMORY_GROWTH -sALLOW_TABLE_GROWTH -sTOTAL_STACK=1MB)

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
add_executable(core ${sources})
target_compile_options(core PRIVATE -Oz -Werror)
target_link_options(core PRIVATE -Oz LINKER:--wrap=_ZSt9terminatev)
target_link_libraries(core PRIVATE bitloom_debugger bitloom_tools)
add_custom_command(TARGET core POST_BUILD COMMAND ${PROJECT_SOURCE_DIR}/pad-handlers $<TARGET_FILE:core>)
set_target_properties(core PROPERTIES LINK_DEPENDS ${PROJECT_SOURCE_DIR}/pad-handlers)

# For tests/engine.test.ts.
set(tests ${PROJECT_SOURCE_DIR}/../tests)
add_executable(random_ir EXCLUDE_FROM_ALL ${tests}/wasm/random_ir.cpp ${tests}/ir/functions.cpp ${tests}/checking/reference.cpp
               ${tests}/checking/dice.cpp)
target_include_directories(random_ir PRIVATE ${tests})
target_compile_options(random_ir PRIVATE -O1)
target_link_options(random_ir PRIVATE -O1)
target_link_libraries(random_ir PRIVATE bitloom_engines)
