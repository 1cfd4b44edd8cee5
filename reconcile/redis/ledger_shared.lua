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

-- Changes are the keys from KEYS[ARGV[1]] on. From ARGV[3] on, each has three words: what was read,
-- what to write (empty for nothing) and for how many milliseconds. A script's own words follow those.
local function first_change()
  return tonumber(ARGV[1])
end

local function after_changes()
  return unpack(ARGV, 3 + 3 * (#KEYS - first_change() + 1))
end

local function unchanged()
  local word = 3
  for from = first_change(), ARGV[2] == 'compare' and #KEYS or 0, 1000 do
    local values = redis.call('MGET', unpack(KEYS, from, math.min(from + 999, #KEYS)))
    for i = 1, #values do
      if (values[i] or '') ~= ARGV[word] then
        return false
      end
      word = word + 3
    end
  end
  return true
end

local function write_changes(never_shorten)
  local call, keys, words, word = redis.call, KEYS, ARGV, 4
  for i = first_change(), #keys do
    local value, lifetime = words[word], words[word + 1]
    if value ~= '' then
      if never_shorten and call('PTTL', keys[i]) > tonumber(lifetime) then
        call('SET', keys[i], value, 'KEEPTTL')
      else
        call('SET', keys[i], value, 'PX', lifetime)
      end
    end
    word = word + 3
  end
end

