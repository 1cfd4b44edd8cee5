-- Comes before each of the ledger's scripts. A script answers 'ok', or a line that says why not.
-- Values are opaque here: Lua's numbers are doubles, so all arithmetic on amounts is done in C.

-- KEYS[1] is the state, a hash of these fields:
--   format, topic         the layout's version, and the decisions topic that it is the ledger of
--   space                 names the keys in use; absent when they cannot be trusted
--   server                the Redis on which positions were last compared with Kafka's; absent during a repair
--   evicted               that server's count of evicted keys at the time
--   totals                the definitions that were filled from the topic
--   repair, repair_until  who repairs, and until when
--   owner:N, position:N   for each partition
local state = KEYS[1]
local FORMAT = '1'
local UNCHECKED = 'it was restarted, failed over or flushed, or its ledger is under repair'

local function info(section, field)
  return string.match(redis.call('INFO', section), '\n' .. field .. ':([^\r]*)') or ''
end

-- The replication id is new after every restart and every promotion.
local function server()
  return info('replication', 'master_replid')
end

-- Why this Redis is unfit to hold a ledger, or nil. Also disowns the keys if any may have been evicted.
local function unfit()
  local saved = redis.call('HMGET', state, 'format', 'server', 'evicted')
  if saved[1] and saved[1] ~= FORMAT then
    return 'its ledger has format ' .. saved[1] .. ', and this version reads format ' .. FORMAT
  end
  local evicted = info('stats', 'evicted_keys')
  if saved[3] and evicted ~= '0' and (evicted ~= saved[3] or (saved[2] and saved[2] ~= server())) then
    redis.call('HDEL', state, 'space', 'server', 'evicted')
  end
  local policy = info('memory', 'maxmemory_policy')
  if policy ~= 'noeviction' then
    return 'it may evict totals: set its maxmemory-policy to noeviction, not ' .. policy
  end
end

-- Why `owner` may not write for the partition, or nil. The owner '*' turns the check off, for tests.
local function fenced(partition, owner, this_server)
  local saved = redis.call('HMGET', state, 'server', 'owner:' .. partition)
  if owner == '*' then
    return nil
  elseif saved[1] ~= this_server then
    return UNCHECKED
  elseif saved[2] ~= owner then
    return 'partition ' .. partition .. ' has been taken over'
  end
end

-- A script that takes changes has their keys last, in four runs whose starts are ARGV[1] to ARGV[4]: absent
-- and kept, absent and written, present and written, present and kept. Then come what each present key held,
-- each written key's value and lifetime in milliseconds, and the script's own words.
local absent, written, present, kept = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3]), tonumber(ARGV[4])
local AT_ONCE = 1000 -- unpack has a limit

local function first_value()
  return 5 + #KEYS - present + 1
end

local function after_changes()
  return unpack(ARGV, first_value() + 2 * (kept - written))
end

local function unchanged()
  local keys, words, word = KEYS, ARGV, 5
  for from = absent, present - 1, AT_ONCE do
    if redis.call('EXISTS', unpack(keys, from, math.min(from + AT_ONCE, present) - 1)) > 0 then
      return false
    end
  end
  for from = present, #keys, AT_ONCE do
    local values = redis.call('MGET', unpack(keys, from, math.min(from + AT_ONCE - 1, #keys)))
    for i = 1, #values do
      if values[i] ~= words[word] then
        return false
      end
      word = word + 1
    end
  end
  return true
end

local function write_changes(never_shorten)
  local call, keys, words, word = redis.call, KEYS, ARGV, first_value()
  for i = written, kept - 1 do
    if never_shorten and call('PTTL', keys[i]) > tonumber(words[word + 1]) then
      call('SET', keys[i], words[word], 'KEEPTTL')
    else
      call('SET', keys[i], words[word], 'PX', words[word + 1])
    end
    word = word + 2
  end
end

