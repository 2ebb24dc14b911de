-- Opens a second file, and saves as JSON what the user's own set-up has made of the two.

pcall(vim.cmd, "split second.bx")
vim.wait(30000, function() return #vim.diagnostic.get() == 2 end, 10)
local servers = (vim.lsp.get_clients or vim.lsp.get_active_clients)()
vim.fn.writefile({ vim.json.encode({ errors = #vim.diagnostic.get(), servers = #servers }) }, vim.env.SEEN)
vim.cmd("qall!")
