local sum = 0
for i = 0, 19999999 do sum = sum + i end
print(sum)
