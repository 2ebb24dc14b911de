bitloom_layer(booleanfu bitloom_runtime)

# Proofs need CaDiCaL, which the browser does without.
if(NOT EMSCRIPTEN)
    add_subdirectory(proof)
    add_subdirectory(exchange)
endif()
