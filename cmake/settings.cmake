# Compiler settings for everything in the project.

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
option(CMAKE_UNITY_BUILD "Compile each layer as one file: quicker from scratch, slower after an edit" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# The build type Checked is for sanitizers and emulators: it has assertions, and the least time to build plus to test.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    set(CMAKE_CXX_FLAGS_CHECKED -Og)
else()
    set(CMAKE_CXX_FLAGS_CHECKED -O1)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -ffunction-sections -fdata-sections)
if(BITLOOM_WERROR)
    add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC 12 sees overlaps in std::string's own code (its bug 105329), and has no use for this warning in unity builds.
    add_compile_options(-Wno-restrict -Wno-subobject-linkage)
endif()

if(NOT EMSCRIPTEN)
    # The library may go into a shared object. With its names hidden, that costs the static commands nothing.
    set(CMAKE_POSITION_INDEPENDENT_CODE ON)
    set(CMAKE_CXX_VISIBILITY_PRESET hidden)
    set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

    include(CheckLinkerFlag)
    check_linker_flag(CXX LINKER:--gc-sections BITLOOM_HAS_GC_SECTIONS)
    if(BITLOOM_HAS_GC_SECTIONS)
        add_link_options(LINKER:--gc-sections)
    endif()
endif()

if(BITLOOM_SANITIZE)
    add_compile_options(-fsanitize=${BITLOOM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${BITLOOM_SANITIZE})
    add_compile_definitions(BITLOOM_SANITIZED)
endif()
if(BITLOOM_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()
