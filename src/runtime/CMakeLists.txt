bitloom_layer(runtime bitloom_source)
