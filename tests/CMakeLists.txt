find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# The checking mode and the generators of programs, which need no test framework.
file(GLOB sources CONFIGURE_DEPENDS checking/*.cpp generators/*/*.cpp)
add_library(bitloom_checking STATIC ${sources})
target_include_directories(bitloom_checking PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bitloom_checking PUBLIC bitloom_api)
foreach(tool IN ITEMS soak tuned)
    add_executable(${tool} checking/main/${tool}.cpp)
    target_link_libraries(${tool} PRIVATE bitloom_checking)
endforeach()

# Optimising the tests themselves would take longer than running them.
add_compile_options(-O0)

add_library(bitloom_test_support STATIC support/support.cpp support/dice.cpp support/engines.cpp)
target_compile_definitions(bitloom_test_support PRIVATE BITLOOM_ROOT="${PROJECT_SOURCE_DIR}")
target_link_libraries(bitloom_test_support PUBLIC bitloom_checking GTest::gmock rapidcheck)

# The *_test.cpp files of a folder make one program, and one test. The fixed seed makes property tests repeatable.
file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM unit_tests REPLACE "/.*" "")
list(REMOVE_DUPLICATES unit_tests)
foreach(folder IN LISTS unit_tests)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(${folder}_test ${sources})
    target_link_libraries(${folder}_test PRIVATE bitloom_test_support GTest::gtest_main $<TARGET_NAME_IF_EXISTS:bitloom_${folder}>)
    add_test(NAME ${folder} COMMAND ${folder}_test)
    set_tests_properties(${folder} PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
    if(BITLOOM_SANITIZE)  # which is slow, so the properties try fewer programs
        set_tests_properties(${folder} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=30")
    endif()
endforeach()
target_link_libraries(booleanfu_test PRIVATE bitloom_booleanfu_exchange)
target_link_libraries(fuzz_test PRIVATE bitloom_booleanfu_exchange)
target_link_libraries(debugger_test PRIVATE bitloom_tools)
target_sources(tools_test PRIVATE debugger/programs.cpp)

if(BITLOOM_FUZZ)
    add_executable(fuzzer fuzz/main/fuzzer.cpp fuzz/checks.cpp fuzz/imports.cpp)
    target_link_libraries(fuzzer PRIVATE bitloom_checking bitloom_booleanfu_exchange)
    target_compile_options(fuzzer PRIVATE -O1)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()

# Each cli/test_*.py tries the built commands as a user would.
file(GLOB command_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(file IN LISTS command_tests)
    cmake_path(GET file STEM module)
    string(REPLACE test_ cli. name ${module})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(${name} PROPERTIES
                         ENVIRONMENT "BITLOOM_BIN=${PROJECT_BINARY_DIR}/bin;BITLOOM_SANITIZE=${BITLOOM_SANITIZE}")
endforeach()

if(CMAKE_CROSSCOMPILING_EMULATOR MATCHES qemu-aarch64)
    include(aarch64.cmake)
endif()
