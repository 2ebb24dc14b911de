bitloom_layer(bologna_c bitloom_bologna)
bitloom_embed(bitloom_bologna_c bologna::c::support_text support.c)
bitloom_embed(bitloom_bologna_c bologna::c::machine_text machine.c)
