local check = 1
for block = 1, 400 do
  for place = 25000, 1, -1 do
    check = (check ~ place) + block
  end
end
print(check & 0x3fff)
