bitloom_layer(editor bitloom_api bitloom_debugger bitloom_tools Threads::Threads use::json)
bitloom_folders(editor dap lsp)
