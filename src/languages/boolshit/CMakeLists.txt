bitloom_layer(boolshit bitloom_runtime)

file(GLOB parts CONFIGURE_DEPENDS checker/*.cpp provers/*.cpp)
target_sources(bitloom_boolshit PRIVATE ${parts})
