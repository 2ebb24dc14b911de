bitloom_layer(bologna bitloom_engines)
bitloom_folders(bologna optimiser compiler)
