bitloom_layer(ir bitloom_runtime)
bitloom_folders(ir passes)
