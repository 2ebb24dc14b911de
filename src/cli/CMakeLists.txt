# A static libedit needs the libraries beneath it named too.
if(BITLOOM_STATIC AND NOT BITLOOM_SANITIZE)
    set(line_editor edit tinfo bsd md)
else()
    set(line_editor edit)
endif()

bitloom_layer(cli bitloom_running bitloom_booleanfu_proof bitloom_editor ${line_editor})
bitloom_folders(cli debug)
set_source_files_properties(command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# What it takes to run a program is a library of its own, so that the runner links nothing else.
set(running arguments.cpp files.cpp payload.cpp process.cpp program_options.cpp streams.cpp)
list(TRANSFORM running PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
add_library(bitloom_running STATIC ${running})
target_link_libraries(bitloom_running PUBLIC bitloom_api)
get_target_property(rest bitloom_cli SOURCES)
list(REMOVE_ITEM rest ${running})
set_target_properties(bitloom_cli PROPERTIES SOURCES "${rest}")

# The runner is what `bitloom build` puts before a program. It travels inside `bitloom`, so it is never installed.
add_executable(runner runner/runner.cpp)
set_target_properties(runner PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(runner PRIVATE bitloom_running)
target_link_options(runner PRIVATE -s)
bitloom_link_lean(runner)
bitloom_embed(runner cli::notices ${PROJECT_SOURCE_DIR}/LICENSE)
add_library(bitloom_runner_image STATIC)
add_dependencies(bitloom_runner_image runner)
bitloom_embed(bitloom_runner_image cli::runner_image ${CMAKE_CURRENT_BINARY_DIR}/runner)
target_link_libraries(bitloom_cli PRIVATE bitloom_runner_image)

# Every file in main/ is a command.
file(GLOB mains CONFIGURE_DEPENDS main/*.cpp)
foreach(main IN LISTS mains)
    cmake_path(GET main STEM command)
    bitloom_command(${command})
endforeach()
