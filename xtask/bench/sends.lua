local Account = {balance = 0}
Account.__index = Account
function Account:pay(amount) self.balance = self.balance + amount end

local Savings = setmetatable({}, Account)
Savings.__index = Savings
function Savings:pay(amount) Account.pay(self, amount + self.bonus) end

local purse, vault = setmetatable({}, Account), setmetatable({bonus = 3}, Savings)
purse.neighbour, vault.neighbour = vault, purse
local payee = purse
for _ = 1, 5500 do
  for day = 1, 365 do
    payee:pay(day)
    payee = payee.neighbour
  end
end
print((purse.balance + 3 * vault.balance) & 0x3fff)
