-- For wrk: posts the words of a file in turn, and compares every answer with the expected ones.
-- Arguments: the output of `phifst lookup --format jsonl` for the words, the words per request,
-- and optionally the milliseconds that a connection pauses between requests.

local requests, expected, threads = {}, {}, {}
local position = 0
right, wrong, refused = 0, 0, 0

function setup(thread)
  table.insert(threads, thread)
end

function init(arguments)
  local pause = tonumber(arguments[3])
  if pause then
    delay = function() return pause end
  end
  local batch_size, words, answers = tonumber(arguments[2]), {}, {}
  for line in io.lines(arguments[1]) do
    table.insert(words, (line:match('^{"input":(".-"),"results":')))
    table.insert(answers, line)
    if #words == batch_size then
      local body = '{"k":1,"words":[' .. table.concat(words, ",") .. "]}"
      table.insert(requests, wrk.format("POST", nil, { ["Content-Type"] = "application/json" }, body))
      expected["[" .. table.concat(answers, ",") .. "]"] = true
      words, answers = {}, {}
    end
  end
end

function request()
  position = position % #requests + 1
  return requests[position]
end

function response(status, headers, body)
  if status == 200 and expected[body] then
    right = right + 1
  elseif status == 503 and headers["retry-after"] then
    refused = refused + 1
  else
    wrong = wrong + 1
  end
end

function done(summary)
  local function total(name)
    local sum = 0
    for _, thread in ipairs(threads) do
      sum = sum + thread:get(name)
    end
    return sum
  end
  local errors = summary.errors
  local lost = errors.connect + errors.read + errors.write + errors.timeout
  print(("right %d, refused %d, wrong %d, lost %d"):format(total("right"), total("refused"), total("wrong"), lost))
  if total("right") == 0 or total("wrong") + lost > 0 then
    os.exit(1)
  end
end
