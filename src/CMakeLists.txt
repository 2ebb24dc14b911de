# The layers, from the bottom up. Each may use only those before it.
add_subdirectory(source)
add_subdirectory(runtime)
add_subdirectory(languages)
add_subdirectory(api)
if(NOT EMSCRIPTEN)
    add_subdirectory(cli)
endif()
