bitloom_layer(boolx bitloom_engines)
# Each includes only those before it.
bitloom_folders(boolx runtime graph wide compiler)

if(NOT EMSCRIPTEN)
    add_subdirectory(link)
endif()
