-- Edits main.rx as a person would, and writes what Neovim shows to seen.json.
local seen = {}

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 20), "no " .. what)
end

local function go_to(word)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(word) > 0, word)
end

local function lines(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n") .. "\n"
end

local function underlined()
  wait_for("diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  return vim.tbl_map(function(each)
    return vim.fn.getline(each.lnum + 1):sub(each.col + 1, each.end_col)
  end, vim.diagnostic.get(0))
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
  return answer.result
end

local function session()
  vim.cmd("edit main.rx")
  local main = vim.api.nvim_get_current_buf()
  seen.typo = underlined()
  vim.cmd("%s/yeer/year/")
  wait_for("new diagnostic", function() return underlined()[1]:sub(1, 1) == '"' end)
  seen.failure = underlined()

  go_to("year")
  seen.hover = ask("hover").contents.value
  seen.completions = vim.tbl_map(function(item) return item.label end, ask("completion"))
  seen.outline = vim.tbl_map(function(symbol) return symbol.name end, ask("documentSymbol"))
  vim.lsp.buf.definition()
  wait_for("jump", function() return vim.api.nvim_get_current_buf() ~= main end)
  seen.definition = { vim.fn.expand("%:t"), vim.fn.expand("<cword>") }

  vim.lsp.buf.rename("annum")
  wait_for("rename", function() return lines(main):find("annum") and lines(0):find("annum") end)
  seen.parts = lines(0)
  vim.api.nvim_set_current_buf(main)
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format(vim.lsp.buf.format and { timeout_ms = 60000 } or nil, 60000)
  seen.main = lines(0)
end

local done, failure = xpcall(session, debug.traceback)
seen.error = not done and failure or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qall!")
