-- Commits one batch. KEYS[2] is the partition's journal. Only tests are `blind`.
local partition, owner, from, to, sequence, entry, blind = after_changes()
local refusal = fenced(partition, owner, server())
if refusal then
  return refusal
end
local saved = redis.call('HMGET', state, 'position:' .. partition, 'space', 'server')
if owner ~= '*' and (saved[1] or '') ~= from then
  return 'the position of partition ' .. partition .. ' has moved'
end
if not blind and not unchanged() then
  return 'conflict'
end

-- Redis does not undo a script that fails half-way, so the keys are disowned until the last write.
-- The journal comes first: a full Redis refuses only a script's first write.
redis.call('HSET', KEYS[2], sequence, entry)
redis.call('HDEL', state, 'space', 'server')
write_changes()
redis.call('HSET', state, 'position:' .. partition, to, 'space', saved[2] or '', 'server', saved[3] or '')
return 'ok'
