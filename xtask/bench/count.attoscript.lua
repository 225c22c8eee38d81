local up, down = 0, 0
repeat
  up = up + 1
  down = down - 1
until up >= 20000000
print(down)
