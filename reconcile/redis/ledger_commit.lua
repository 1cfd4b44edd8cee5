-- Commits one batch. KEYS[2] is the partition's journal. Only tests are `blind`.
-- The entry is already there under the field `staged`, which no other owner uses, so that its bytes need not
-- pass through Lua. It counts once the field `sequence` names it.
local partition, owner, from, to, sequence, staged, blind = after_changes()
local saved = redis.call('HMGET', state, 'position:' .. partition, 'space', 'server')
local refusal = fenced(partition, owner, server())
  or owner ~= '*' and (saved[1] or '') ~= from and 'the position of partition ' .. partition .. ' has moved'
  or redis.call('HEXISTS', KEYS[2], staged) == 0 and 'the journal has lost the batch'
  or not blind and not unchanged() and 'conflict'
if refusal then
  redis.call('HDEL', KEYS[2], staged)
  return refusal
end

-- Redis does not undo a script that fails half-way, so the keys are disowned until the last write.
-- The journal comes first: a full Redis refuses only a script's first write.
redis.call('HSET', KEYS[2], sequence, staged)
redis.call('HDEL', state, 'space', 'server')
write_changes()
redis.call('HSET', state, 'position:' .. partition, to, 'space', saved[2] or '', 'server', saved[3] or '')
return 'ok'
