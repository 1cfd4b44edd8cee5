-- Whether ARGV[1] still owns the partitions in the other words.
local refusal, this_server = unfit(), server()
for i = 2, #ARGV do
  refusal = refusal or fenced(ARGV[i], ARGV[1], this_server)
end
return refusal or 'ok'
