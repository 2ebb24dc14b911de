bitloom_layer(boolx bitloom_engines)
bitloom_folders(boolx compiler wide)
