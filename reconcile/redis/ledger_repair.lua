-- The steps of a repair, which one node at a time makes under a lease. Every step may carry changes.
local words = {after_changes()}
local step, lease_ms = words[1], tonumber(words[3])
local this_server = server()
local me = this_server .. ' ' .. words[2]
local clock = redis.call('TIME')
local now_ms = clock[1] * 1000 + math.floor(clock[2] / 1000)
local saved = redis.call('HMGET', state, 'repair', 'repair_until', 'space')

local function renew()
  redis.call('HSET', state, 'repair', me, 'repair_until', string.format('%.0f', now_ms + lease_ms))
end

local function delete_fields(pattern)
  for _, field in ipairs(redis.call('HKEYS', state)) do
    if string.find(field, pattern) then
      redis.call('HDEL', state, field)
    end
  end
end

-- Words: topic, partition count. Fences every owner, and answers the space and then each position.
if step == 'begin' then
  if saved[1] and string.sub(saved[1], 1, #this_server) == this_server and tonumber(saved[2]) > now_ms then
    return 'another worker is repairing the ledger'
  end
  renew()
  redis.call('HSET', state, 'format', FORMAT, 'topic', words[4], 'evicted', info('stats', 'evicted_keys'))
  redis.call('HDEL', state, 'server')
  delete_fields('^owner:')
  local answer = {saved[3] or ''}
  for partition = 0, tonumber(words[5]) - 1 do
    answer[partition + 2] = redis.call('HGET', state, 'position:' .. partition) or ''
  end
  return answer
end

-- Words: a space, a pattern for its keys, a cursor. Deletes some keys of a space that is out of use.
if step == 'sweep' then
  if saved[3] == words[4] then
    return '0'
  end
  local found = redis.call('SCAN', words[6], 'MATCH', words[5], 'COUNT', 1000)
  for _, key in ipairs(found[2]) do
    redis.call('UNLINK', key)
  end
  return found[1]
end

if saved[1] ~= me then
  return 'the repair of the ledger was interrupted'
end

if step == 'write' then
  renew()
  write_changes(true)
  return 'ok'
end

if step == 'adopt' then -- Words: the new space, its totals, each position.
  renew()
  delete_fields('^position:')
  for i = 6, #words do
    redis.call('HSET', state, 'position:' .. (i - 6), words[i])
  end
  redis.call('HSET', state, 'space', words[4], 'totals', words[5], 'server', this_server)
elseif step == 'keep' and saved[3] then
  redis.call('HSET', state, 'server', this_server)
end
redis.call('HDEL', state, 'repair', 'repair_until')
return 'ok'
