local TOP <const> = 3000
local divisors, found = {}, 0
for _ = 1, 250 do
  for n = 1, TOP do divisors[n] = 0 end
  for n = 1, TOP do
    for multiple = n, TOP, n do divisors[multiple] = divisors[multiple] + 1 end
    if divisors[n] == 4 then found = found + 1 end
  end
end
print(found & 0x3fff)
