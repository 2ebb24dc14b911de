bitloom_layer(bologna bitloom_engines)
bitloom_folders(bologna optimiser compiler)

# The page exports no C.
if(NOT EMSCRIPTEN)
    add_subdirectory(c)
endif()
