# The layers, from the bottom up. Each may use only those before it.
add_subdirectory(source)
add_subdirectory(runtime)
add_subdirectory(ir)
add_subdirectory(engines)
add_subdirectory(languages)
add_subdirectory(api)
add_subdirectory(debugger)
add_subdirectory(tools)
if(NOT EMSCRIPTEN)
    add_compile_options($<$<CONFIG:Checked>:-O0>)  # tests spend little time in these
    add_subdirectory(editor)
    add_subdirectory(cli)
endif()
