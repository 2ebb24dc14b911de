bitloom_layer(boolx bitloom_runtime)
