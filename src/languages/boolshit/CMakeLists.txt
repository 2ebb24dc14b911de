bitloom_layer(boolshit bitloom_runtime)
bitloom_folders(boolshit checker provers)
