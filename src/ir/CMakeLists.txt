bitloom_layer(ir bitloom_runtime)
