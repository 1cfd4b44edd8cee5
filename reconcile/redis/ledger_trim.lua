-- Drops from each journal in KEYS the entries that start before the sequence number in ARGV.
for i = 1, #KEYS do
  for _, field in ipairs(redis.call('HKEYS', KEYS[i])) do
    if tonumber(string.match(field, '^%d+')) < tonumber(ARGV[i]) then
      redis.call('HDEL', KEYS[i], field)
    end
  end
end
return 'ok'
