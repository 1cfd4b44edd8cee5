-- Makes ARGV[1] the owner of the partitions in the other words. Answers the space, then their positions.
local saved = redis.call('HMGET', state, 'space', 'server')
if saved[2] ~= server() and ARGV[1] ~= '*' then
  return UNCHECKED
end
local answer = {saved[1] or ''}
for i = 2, #ARGV do
  redis.call('HSET', state, 'owner:' .. ARGV[i], ARGV[1])
  answer[i] = redis.call('HGET', state, 'position:' .. ARGV[i]) or ''
end
return answer
