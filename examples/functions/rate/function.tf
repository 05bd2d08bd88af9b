locals {
  storage = {
    charge_model = "Tiered Pricing"
    prices = {
      USD = { tiers = [
        { starting_unit = 0, ending_unit = 100, price = 0 },
        { starting_unit = 101, ending_unit = 200, price = 2 },
      ] }
    }
  }
}

output "cost" {
  value = provider::rateplan::rate(local.storage, "USD", 130) # 60
}
