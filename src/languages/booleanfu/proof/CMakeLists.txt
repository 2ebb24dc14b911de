find_library(CADICAL_LIBRARY cadical REQUIRED)
bitloom_layer(booleanfu_proof bitloom_booleanfu ${CADICAL_LIBRARY})
