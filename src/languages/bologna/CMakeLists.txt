bitloom_layer(bologna bitloom_engines)
bitloom_folders(bologna compiler)
