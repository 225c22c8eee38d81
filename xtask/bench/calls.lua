local function ways(across, down)
  if across == 0 or down == 0 then return 1 end
  return ways(across - 1, down) + ways(across, down - 1)
end
print(ways(12, 12) & 0x3fff)
