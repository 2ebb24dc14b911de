-- Edits the open BoolX file with Neovim's own client, and saves as JSON what it sees and what the server sends.

local seen = { messages = {} }

local function record(method, value)
  table.insert(seen.messages, { method = method, value = value == nil and vim.NIL or value })
end

local function wait_until(what, condition)
  assert(vim.wait(30000, condition, 10), "no " .. what)
end

local function ask(method, params)
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, params, 30000)))
  record(method, vim.deepcopy(response.result)) -- Neovim writes into what it is given
  return response.result
end

local function at_cursor(line, byte)
  vim.api.nvim_win_set_cursor(0, { line, byte })
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function edit()
  local client = vim.lsp.start_client({
    cmd = { "bitloom", "lsp" },
    on_init = function(_, result) record("initialize", result) end,
    on_exit = function(code) seen.exit = code end,
    handlers = {
      ["textDocument/publishDiagnostics"] = function(error, result, context, config)
        record(context.method, vim.deepcopy(result))
        vim.lsp.diagnostic.on_publish_diagnostics(error, result, context, config)
      end,
    },
  })
  vim.lsp.buf_attach_client(0, client)
  wait_until("first diagnostics", function() return #seen.messages == 2 end)

  vim.cmd("normal! ggA’")
  wait_until("warning", function() return #vim.diagnostic.get(0) == 1 end)
  local warning = vim.diagnostic.get(0)[1]
  seen.marked = vim.api.nvim_get_current_line():sub(warning.col + 1, warning.end_col)
  vim.api.nvim_win_set_cursor(0, { 1, warning.col })
  local here = vim.lsp.util.make_range_params(0, "utf-16")
  here.context = { diagnostics = {} }
  for _, action in ipairs(ask("textDocument/codeAction", here)) do
    vim.lsp.util.apply_workspace_edit(action.edit, "utf-16")
  end
  wait_until("end of the warning", function() return #vim.diagnostic.get(0) == 0 end)

  local call = vim.api.nvim_get_current_line():find("@") - 1
  seen.hover = ask("textDocument/hover", at_cursor(1, call)).contents.value
  vim.lsp.util.jump_to_location(ask("textDocument/definition", at_cursor(1, call)), "utf-16")
  seen.definition = vim.api.nvim_win_get_cursor(0)
  seen.outline = vim.tbl_map(function(symbol) return symbol.name end, ask("textDocument/documentSymbol", here))

  local renaming = at_cursor(1, call)
  renaming.newName = "échos"
  vim.lsp.util.apply_workspace_edit(ask("textDocument/rename", renaming), "utf-16")
  vim.cmd("write")

  vim.lsp.stop_client(client)
  wait_until("exit", function() return seen.exit ~= nil end)
end

local finished, failure = pcall(edit)
seen.failure = not finished and failure or nil
vim.fn.writefile({ vim.json.encode(seen) }, vim.env.SEEN)
vim.cmd("qall!")
