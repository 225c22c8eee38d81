local sum = 0
for i = 0, 19999999 do sum = (sum + i) & 0xffff end
print(sum)
