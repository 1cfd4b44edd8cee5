-- Answers the entry of the journal KEYS[1] that starts at the sequence number ARGV[1], or nothing.
local staged = redis.call('HGET', KEYS[1], ARGV[1])
return staged and redis.call('HGET', KEYS[1], staged) or ''
