-- Makes changes that belong to no partition.
if not unchanged() then
  return 'conflict'
end
write_changes()
return 'ok'
