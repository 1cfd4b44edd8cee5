-- Drops from each journal in KEYS the entries that start before the sequence number in ARGV.
for i = 1, #KEYS do
  for _, sequence in ipairs(redis.call('HKEYS', KEYS[i])) do
    if tonumber(sequence) < tonumber(ARGV[i]) then
      redis.call('HDEL', KEYS[i], sequence)
    end
  end
end
return 'ok'
