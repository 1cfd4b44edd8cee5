-- Makes changes that belong to no partition: the shadow's. They leave a quarter of the memory to the ledger.
local limit = tonumber(info('memory', 'maxmemory')) or 0
if limit > 0 and tonumber(info('memory', 'used_memory')) > limit * 0.75 then
  return 'what is left of its maxmemory is kept for the live ledger'
end
if not unchanged() then
  return 'conflict'
end
write_changes()
return 'ok'
