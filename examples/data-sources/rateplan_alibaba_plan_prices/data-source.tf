# Every plan of the account's site, for one month.
data "rateplan_alibaba_plan_prices" "monthly" {
  period = 1
  amount = 1
}

# The international site's Pro plan, for a year.
data "rateplan_alibaba_plan_prices" "pro_yearly" {
  plan_name = "basicplan_intl"
  period    = 12
  amount    = 1
}

output "monthly_prices" {
  value = { for plan in data.rateplan_alibaba_plan_prices.monthly.plans : plan.plan_name => plan.price }
}

output "pro_yearly_discount" {
  value = one(data.rateplan_alibaba_plan_prices.pro_yearly.plans).discount_price
}
