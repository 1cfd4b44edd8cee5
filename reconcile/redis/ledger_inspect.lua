-- Answers the space, whether it is checked, and the totals filled. ARGV[1] is the decisions topic.
local refusal = unfit()
if refusal then
  return refusal
end
local saved = redis.call('HMGET', state, 'topic', 'space', 'server', 'totals')
if saved[1] and saved[1] ~= ARGV[1] then
  return 'it holds the ledger of the topic ' .. saved[1] .. ': give ' .. ARGV[1] .. ' another redis_prefix'
end
return {saved[2] or '', saved[3] == server() and 'checked' or '', saved[4] or ''}
