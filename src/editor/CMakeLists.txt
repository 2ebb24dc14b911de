find_package(Threads REQUIRED)
bitloom_layer(editor bitloom_api bitloom_debugger bitloom_tools Threads::Threads)
bitloom_folders(editor dap lsp)
