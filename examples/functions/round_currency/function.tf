output "dollars" {
  value = provider::rateplan::round_currency(10 / 3, "USD") # 3.33
}

output "yen" {
  value = provider::rateplan::round_currency(1234.5, "JPY") # 1235
}
