-- Types a wrong word in Neovim, fixes it, and adds another to the project's words.
-- In an empty folder: PHIFST=... nvim --headless --clean -S neovim.lua notes.md

local function messages()
  return table.concat(vim.tbl_map(function(found)
    return ('%d:%d %s'):format(found.lnum, found.col, found.message)
  end, vim.diagnostic.get(0)), '; ')
end

local function expect(wanted)
  assert(vim.wait(60000, function() return messages() == wanted end, 10), messages())
end

local function choose(title, line, column)
  vim.api.nvim_win_set_cursor(0, { line, column })
  vim.ui.select = function(items, options, chosen)
    chosen(vim.tbl_filter(function(item) return options.format_item(item) == title end, items)[1])
  end
  vim.lsp.buf.code_action()
end

local function session()
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { '`teh` zorble', '', '😀 We' })
  local client = vim.lsp.start_client({ name = 'phifst', cmd = { vim.env.PHIFST, 'lsp', 'en' } })
  vim.lsp.buf_attach_client(0, client)
  expect('0:6 Unknown word: zorble')

  vim.cmd('normal! GA *recieve* it')
  expect('0:6 Unknown word: zorble; 2:9 Unknown word: recieve')
  choose('Change to receive', 3, 10)
  expect('0:6 Unknown word: zorble')
  assert(vim.fn.getline(3) == '😀 We *receive* it', vim.fn.getline(3))

  choose("Add zorble to the project's words", 1, 6)
  expect('')
  assert(vim.fn.readfile('.phifst-words.txt')[1] == 'zorble')
end

local has_passed, failure = pcall(session)
print(has_passed and 'Neovim: passed\n' or failure)
vim.cmd(has_passed and 'qall!' or 'cquit!')
