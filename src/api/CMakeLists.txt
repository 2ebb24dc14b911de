bitloom_layer(api bitloom_languages)
target_compile_definitions(bitloom_api PRIVATE BITLOOM_VERSION="${PROJECT_VERSION}")
