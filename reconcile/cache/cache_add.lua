-- Stores each value unless its key has one, and returns for each key the value that it had, or nil.
-- KEYS: the keys. ARGV: a value for each, then the lifetime in milliseconds.
local earlier = {}
for i, key in ipairs(KEYS) do
  earlier[i] = not redis.call('SET', key, ARGV[i], 'NX', 'PX', ARGV[#ARGV]) and redis.call('GET', key)
end
return earlier
