local a, b = 0, 0
repeat
  a = a + 1
  b = (b + a) % 10007
until a >= 20000000
print(b)
